//! Which values are known not to be poison at a place.
//!
//! To branch on poison is undefined. So past a branch its condition is not poison, and nor is
//! anything whose poison would have spread to it: its *cone*. From there the knowledge goes
//! forwards, through operations that make no poison of their own.
//!
//! A value here means its latest instance. For an invariant that has not been computed yet, it
//! means what it will be.

use crate::analysis::flow::Flow;
use crate::analysis::induction::Variable;
use crate::analysis::{conditions, effects};
use crate::llvm::{Block, Flag, Map, Opcode, OrderedSet, Set, Sign, Value};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

/// The most values in one cone.
const LARGEST_CONE: usize = 96;
/// The values that one question may look at.
const FUEL: u32 = 48;
/// The most entries of a phi that are looked at, and the most phis behind one another.
const MOST_ENTRIES: usize = 4;
const MOST_PHIS: usize = 3;
/// The dominators in which the test before a subtraction is looked for.
const NEAREST: usize = 4;

pub type Cone = Rc<OrderedSet<Value>>;

/// The operands that make `value` poison if they are.
fn spreading(flow: &Flow, value: Value) -> Vec<Value> {
    use Opcode::*;
    match value.opcode() {
        Some(
            Add | Sub | Mul | Shl | LShr | AShr | UDiv | SDiv | URem | SRem | And | Or | Xor | ICmp
            | Trunc | ZExt | SExt | PtrToInt | GetElementPtr,
        ) => value.operands().collect(),
        Some(Select) => value.operands().take(1).collect(),
        Some(ExtractValue) if effects::is_arithmetic_call(value.operand(0)) => {
            vec![value.operand(0)]
        }
        Some(Call) if effects::is_arithmetic_call(value) => value.operands().collect(),
        // Every state of a variable is computed from the one before.
        Some(Phi) => {
            let own = flow.loop_of(value.parent()).map(|id| &flow[id]);
            let headed = own.filter(|l| l.header == value.parent());
            headed
                .and_then(|l| Variable::recognise(flow, l, value))
                .map(|v| v.start)
                .into_iter()
                .collect()
        }
        _ => Vec::new(),
    }
}

pub struct Poison<'a> {
    flow: &'a Flow,
    cones: RefCell<Map<Value, Cone>>,
    /// What the branches on the way to a block have shown.
    branched: RefCell<Map<Block, Rc<Set<Value>>>>,
    /// Whether a phi is never poison once it has run.
    phis: RefCell<Map<Value, bool>>,
}

impl<'a> Poison<'a> {
    pub fn new(flow: &'a Flow) -> Self {
        let (cones, branched, phis) = Default::default();
        Poison { flow, cones, branched, phis }
    }

    /// `value`, and values that are not poison if it is not.
    pub fn cone(&self, value: Value) -> Cone {
        let search = || {
            let mut cone = OrderedSet::from_iter([value]);
            for n in 0..LARGEST_CONE {
                let Some(&next) = cone.get_index(n) else { break };
                let scalars =
                    spreading(self.flow, next).into_iter().filter(|v| !v.ty().is_vector());
                cone.extend(scalars.filter(|operand| operand.as_int().is_none()));
            }
            Rc::new(cone)
        };
        self.cones.borrow_mut().entry(value).or_insert_with(search).clone()
    }

    /// The cones of what has been branched on when `from` goes to `to`, or anywhere.
    fn on_leaving(&self, from: Block, to: Option<Block>) -> impl Iterator<Item = Cone> {
        let parts = to.and_then(|to| conditions::on_edge(from, to)).map(|taken| taken.parts());
        let parts = parts.into_iter().flatten().map(|part| part.value);
        from.terminator().selector().into_iter().chain(parts).map(|value| self.cone(value))
    }

    /// Whether `value` is a `sub nuw` whose flag a branch on the way to it has made sure of.
    fn is_safe_difference(&self, value: Value) -> bool {
        let is_plain = value.is(Opcode::Sub) && !value.has(Flag::NoSignedWrap);
        let chain = std::iter::successors(value.block(), |&b| self.flow.immediate_dominator(b));
        let edges = chain.take(NEAREST).filter_map(|block| conditions::on_entry(self.flow, block));
        let mut tests =
            edges.flat_map(|(_, taken)| taken.parts()).filter_map(|part| part.inequality());
        is_plain
            && tests.any(|test| {
                test.sign == Sign::Unsigned && value.operands().eq([test.greater, test.lesser])
            })
    }

    fn branched_before(&self, block: Block) -> Rc<Set<Value>> {
        let gather = || {
            let mut found = Set::default();
            for passed in super::facts::dominators(self.flow, block).flat_map(|(_, chain)| chain) {
                let Some(from) = self.flow.immediate_dominator(passed) else { continue };
                let is_edge = self.flow.predecessors(passed) == [from];
                for cone in self.on_leaving(from, is_edge.then_some(passed)) {
                    found.extend(cone.iter().copied());
                }
            }
            Rc::new(found)
        };
        self.branched.borrow_mut().entry(block).or_insert_with(gather).clone()
    }
}

/// The values that are not poison just before one instruction.
pub struct Defined<'a> {
    poison: Rc<Poison<'a>>,
    at: Value,
    supposed: Vec<Cone>,
    branched: OnceCell<Rc<Set<Value>>>,
    verdicts: RefCell<Map<Value, bool>>,
}

/// One question: its fuel, and the phis that are taken to have been defined the time before.
struct Search<'s> {
    fuel: &'s Cell<u32>,
    open_phis: &'s [Value],
}

impl<'a> Defined<'a> {
    pub fn before(poison: Rc<Poison<'a>>, at: Value) -> Self {
        let (supposed, branched, verdicts) = Default::default();
        Defined { poison, at, supposed, branched, verdicts }
    }

    pub fn suppose(&mut self, value: Value) {
        self.supposed.push(self.poison.cone(value));
        self.verdicts.get_mut().retain(|_, is_defined| *is_defined);
    }

    /// Takes back the last supposition.
    pub fn retract(&mut self) {
        self.supposed.pop();
        self.verdicts.get_mut().retain(|_, is_defined| !*is_defined);
    }

    pub fn contains(&self, value: Value) -> bool {
        if let Some(&verdict) = self.verdicts.borrow().get(&value) {
            return verdict;
        }
        let verdict = self.search(value, &Search { fuel: &Cell::new(FUEL), open_phis: &[] });
        self.verdicts.borrow_mut().insert(value, verdict);
        verdict
    }

    fn search(&self, value: Value, search: &Search) -> bool {
        if value.as_int().is_some() || self.supposed.iter().any(|cone| cone.contains(&value)) {
            return true;
        }
        // What LLVM knows of an instruction, such as `!noundef` on a load, holds once it has run.
        let has_run = self.poison.flow.is_available(value, self.at);
        let branched =
            || self.branched.get_or_init(|| self.poison.branched_before(self.at.parent()));
        if has_run && (value.is_well_defined() || branched().contains(&value)) {
            return true;
        }
        let Some(fuel) = search.fuel.get().checked_sub(1) else { return false };
        search.fuel.set(fuel);
        if value.is(Opcode::Phi) {
            return has_run && !value.has_flags() && self.is_defined_phi(value, search);
        }
        let is_function = if has_run { effects::is_pure } else { effects::is_repeatable };
        is_function(value)
            && (!value.may_make_poison() || has_run && self.poison.is_safe_difference(value))
            && value.operands().all(|operand| self.search(operand, search))
    }

    /// By induction over the times that a phi runs: no entry is poison, if the phi was not before.
    fn is_defined_phi(&self, phi: Value, search: &Search) -> bool {
        if let Some(&known) = self.poison.phis.borrow().get(&phi) {
            return known;
        } else if search.open_phis.contains(&phi) {
            return true;
        } else if phi.operand_count() > MOST_ENTRIES || search.open_phis.len() >= MOST_PHIS {
            return false;
        }
        let (is_first, fuel) = (search.open_phis.is_empty(), Cell::new(FUEL));
        let open_phis = &[search.open_phis, &[phi]].concat();
        let inner = Search { fuel: if is_first { &fuel } else { search.fuel }, open_phis };
        let is_defined = phi.incoming().all(|(entry, from)| {
            let mut edge = Defined::before(self.poison.clone(), from.terminator());
            edge.supposed.extend(self.poison.on_leaving(from, Some(phi.parent())));
            edge.search(entry, &inner)
        });
        if is_first {
            self.poison.phis.borrow_mut().insert(phi, is_defined);
        }
        is_defined
    }
}
