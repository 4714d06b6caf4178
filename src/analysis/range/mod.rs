//! The range engine: what integers and addresses are, in terms of loop iterations and invariants.
//!
//! A [`Model`] describes each value as a polynomial over *atoms*, in true integers.
//!
//! - `atoms`: the atoms, and what is known of each.
//! - `forms` and `nonlinear`: from an instruction to its polynomial, or to an atom with facts.
//! - `recurrence`: header phis, as a start plus a step times the iteration.
//! - `trips`: the iteration in which an exit is taken.
//! - `facts` and `carried`: the inequalities that hold in a block.
//! - `solve`: from "this is never negative" to a proof, a [`Guard`], or an [`Obstacle`].
//! - `goals`: from a condition in the IR to such inequalities.
//! - `guard` and `fit`: guards, and how to evaluate them in 64 bits without overflow.
//!
//! Every statement about a value means "unless it is poison". That is enough for a check or a
//! loop test, because to branch on poison is undefined.

mod atoms;
mod carried;
mod facts;
mod fit;
mod forms;
mod goals;
mod guard;
mod interval;
mod nonlinear;
mod poly;
mod recurrence;
mod show;
mod solve;
mod trips;

pub use atoms::Atom;
pub use fit::Limits;
pub use guard::Guard;
pub use interval::Interval;
pub use poly::{AtomId, Poly};
pub use solve::{Answer, Obstacle, Proof, Reach, Solver};
pub use trips::ExitCount;

use super::failures::Failures;
use super::flow::{Flow, LoopId};
use crate::llvm::{Block, Function, Map, Sign, Value};
use std::rc::Rc;

/// The analyses of a function that a model reads.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub function: &'a Function,
    pub flow: &'a Flow,
    pub failures: &'a Failures,
}

/// The innermost loop in which something varies, or `None` if it varies in none. Among the loops
/// around one block, a deeper one compares greater.
pub type Level = Option<LoopId>;

/// Describes the values of a function whose loops are in LCSSA form. It is built on demand, and is
/// stale once an instruction that it has seen changes.
pub struct Model<'a> {
    pub context: Context<'a>,
    /// The outermost loop whose variables are spelt out. Those of the loops around it are atoms,
    /// so that whatever is invariant in the scope can be computed before it.
    scope: Level,
    atoms: Vec<atoms::Entry>,
    interned: Map<Atom, AtomId>,
    /// Loads that are taken to be invariant in the scope, each with the first of its equals.
    steady_loads: Map<Value, Value>,
    /// Each value's level, and the height of the expression that makes it invariant.
    levels: Map<Value, (Level, u32)>,
    readings: Map<(Value, Sign), Poly>,
    residues: Map<Value, Poly>,
    counts: Map<LoopId, Rc<[ExitCount]>>,
    edge_facts: Map<Block, Rc<[facts::Fact]>>,
    carried_facts: Map<LoopId, Rc<[facts::Fact]>>,
    /// How deep the description of a value has recursed.
    depth: u32,
    /// How many analyses of a loop are under way, each waiting for one of a loop around it.
    nesting: u32,
}

impl<'a> Model<'a> {
    pub fn new(context: Context<'a>, scope: Level) -> Model<'a> {
        Model {
            context,
            scope,
            atoms: Vec::new(),
            interned: Map::default(),
            steady_loads: Map::default(),
            levels: Map::default(),
            readings: Map::default(),
            residues: Map::default(),
            counts: Map::default(),
            edge_facts: Map::default(),
            carried_facts: Map::default(),
            depth: 0,
            nesting: 0,
        }
    }

    /// Takes `load` to be an invariant of the scope that gives the same value as `first`, which
    /// may be itself. The caller has to make it so, and says so before asking about the load.
    pub fn assume_steady(&mut self, load: Value, first: Value) {
        self.steady_loads.insert(load, first);
    }

    /// Runs an analysis of a loop, unless too many others are waiting on the stack.
    fn nested<T: Default>(&mut self, analyse: impl FnOnce(&mut Self) -> T) -> T {
        const DEEPEST: u32 = 6;
        if self.nesting >= DEEPEST {
            return T::default();
        }
        self.nesting += 1;
        let result = analyse(self);
        self.nesting -= 1;
        result
    }
}
