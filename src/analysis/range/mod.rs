//! The range engine: it turns IR into problems for `arith`. docs/architecture.md has the argument
//! for its soundness.
//!
//! - `terms`: the atoms, and the value that each stands for.
//! - `levels`: the loop in which a value varies.
//! - `forms`: each value as a polynomial, which is right unless the value is poison.
//! - `poison`: the values that are not poison at a place.
//! - `facts`, `trips`, `carried` and `running`: what branches, trip counts and induction add.
//! - `place`: all that holds at one place. `goals` asks whether a condition does.
//!
//! Forms are private to this module. The only way to a value's polynomial, or to anything about an
//! atom beyond its type's range, is a [`Place`]. A [`Model`] borrows the function, and an edit needs
//! it mutably, so a plan can keep only the [`Sealed`] terms.

mod carried;
mod facts;
mod forms;
mod goals;
mod levels;
mod place;
mod poison;
mod running;
mod terms;
mod trips;

pub use place::Place;
pub use terms::{Leaf, Sealed, Terms};
pub use trips::ExitCount;

use super::failures::Failures;
use super::flow::{Flow, Loop, LoopId};
use super::induction::{self, Variable};
use super::profit::thresholds::FEWEST_BITS;
use crate::arith::{AtomId, Interval, Limits, Poly, Sign, Symbols};
use crate::llvm::{Function, Names, Value};
use forms::Forms;
use poison::Poison;
use std::rc::Rc;

/// The analyses of a function that a model reads.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub function: &'a Function,
    pub flow: &'a Flow,
    pub failures: &'a Failures,
    /// Whether proofs list the facts that they use.
    pub cites: bool,
}

impl<'a> Context<'a> {
    pub fn new(function: &'a Function, flow: &'a Flow, failures: &'a Failures) -> Context<'a> {
        Context { function, flow, failures, cites: function.is_audited() }
    }
}

/// Describes the values of a function whose loops are in LCSSA form, on demand.
pub struct Model<'a> {
    pub context: Context<'a>,
    forms: Forms<'a>,
    poison: Rc<Poison<'a>>,
    summaries: facts::Summaries,
    /// The interval of each atom where the scope is entered, as far as it has been asked for.
    on_entry: Rc<Vec<Interval>>,
}

impl<'a> Model<'a> {
    /// `scope` is the outermost loop whose variables are spelt out. Those of the loops around it
    /// are atoms, so that whatever is invariant in the scope can be computed before it.
    pub fn new(context: Context<'a>, scope: Option<LoopId>) -> Model<'a> {
        let poison = Rc::new(Poison::new(context.flow));
        let forms = Forms::new(context, scope, poison.clone());
        Model { context, forms, poison, summaries: Default::default(), on_entry: Rc::default() }
    }

    /// Takes `load` to be an invariant of the scope that gives the same value as `first`, which
    /// may be itself. The caller has to make it so, and says so before asking about the load.
    pub fn assume_steady(&mut self, load: Value, first: Value) {
        self.forms.levels.assume_steady(load, first);
    }

    /// Takes `load` to read a cursor in memory, which `first` would read before the scope. The
    /// cursor only rises: by at most `step` in an iteration, and by at most `ahead` before this
    /// load. `is_usual` says that it normally does rise that much. The caller has to make it so.
    pub fn assume_cursor(&mut self, load: Value, first: Value, rise: [i128; 2], is_usual: bool) {
        self.forms.assume_cursor(load, first, rise, is_usual);
    }

    pub fn terms(&self) -> &Terms {
        &self.forms.terms
    }

    pub fn symbols(&self) -> &Symbols {
        &self.forms.terms.symbols
    }

    pub fn symbols_mut(&mut self) -> &mut Symbols {
        &mut self.forms.terms.symbols
    }

    /// The width of a value that the model can describe: an integer or address of up to 64 bits.
    pub fn width(&self, value: Value) -> Option<u32> {
        self.forms.width(value)
    }

    pub fn iteration(&mut self, l: LoopId) -> AtomId {
        self.forms.iteration(l)
    }

    /// `(a, b)` with `poly = a * iteration + b`, where both are invariant in the loop.
    pub fn linear(&mut self, poly: &Poly, l: LoopId) -> Option<(Poly, Poly)> {
        let k = self.iteration(l);
        self.symbols().linear(poly, k)
    }

    pub fn varies_in(&self, atom: AtomId, l: LoopId) -> bool {
        self.symbols().level(atom) >= self.context.flow[l].depth
    }

    /// Whether the value can be computed before the loop, by copying instructions that cannot trap.
    pub fn is_invariant_value(&mut self, value: Value, l: LoopId) -> bool {
        self.forms.levels.is_invariant(value, l)
    }

    /// The basic variable that `phi` is, and its loop.
    pub fn variable(&self, phi: Value) -> Option<(&'a Loop, Variable)> {
        self.forms.variable(phi)
    }

    /// How the program seems to think of a variable. Either answer is sound.
    pub fn variable_sign(&self, variable: &Variable) -> Sign {
        forms::variable_sign(variable)
    }

    /// Whether a variable gains the same invariant whenever the loop goes round.
    pub fn is_linear(&mut self, l: &Loop, variable: &Variable) -> bool {
        self.forms.stepping(l, variable, None).constant().is_some()
    }

    /// What a variable's next value is beyond its phi, modulo its size, in every iteration, the
    /// last included, and even if its instructions lose their flags.
    pub fn plain_step(&mut self, l: &Loop, variable: &Variable) -> Option<Poly> {
        let is_plain = |amount: Value| {
            amount.is_well_defined()
                && (self.is_invariant_value(amount, l.id)
                    || induction::settled_amount(self.context.flow, l, amount).is_none())
        };
        (variable.amounts().all(is_plain) && !variable.needs_flags()).then_some(())?;
        let step = self.forms.stepping(l, variable, None).constant()?.clone();
        Some(step.modulo(self.width(variable.phi)?))
    }

    /// The least and the greatest step of a variable, as text.
    pub fn show_steps(&mut self, l: &Loop, variable: &Variable, names: &Names) -> [String; 2] {
        let steps = self.forms.stepping(l, variable, None);
        [steps.least, steps.greatest].map(|step| self.show(&step, names))
    }

    pub fn show(&self, poly: &Poly, names: &Names) -> String {
        self.terms().spell(self.context.flow, names, |printer| printer.poly(poly))
    }

    /// What code before the scope may rely on when it computes atoms.
    pub fn limits(&mut self) -> Limits {
        let (flow, known) = (self.context.flow, self.on_entry.len());
        let new: Vec<AtomId> = self.symbols().ids().skip(known).collect();
        let entry = self.forms.scope.and_then(|scope| flow[scope].preheader);
        if let Some(entry) = entry.filter(|_| !new.is_empty()) {
            let new = self.before(entry.terminator()).intervals(&new);
            Rc::make_mut(&mut self.on_entry).extend(new);
        }
        Limits::new(self.on_entry.clone(), self.context.function.machine(), FEWEST_BITS)
    }

    /// Whether `poly` can be computed before the scope, with no guard to help.
    pub fn can_expand(&mut self, poly: &Poly) -> bool {
        let level = self.forms.levels.of_scope();
        self.symbols().is_invariant(poly, level) && self.limits().can_compute(self.symbols(), poly)
    }

    /// Ends the analysis, and keeps what it takes to carry out a plan.
    pub fn seal(mut self) -> Sealed {
        Sealed { limits: self.limits(), scope: self.forms.scope, terms: self.forms.terms }
    }
}
