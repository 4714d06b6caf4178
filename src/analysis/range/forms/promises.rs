//! What is known of an atom only where some value, its *witness*, is not poison: flags, metadata,
//! known bits, and the operation that computes it.

use crate::arith::{AtomId, Known};
use crate::llvm::{Map, Value};
use smallvec::SmallVec;
use std::rc::Rc;

struct Promise {
    atom: AtomId,
    witness: Value,
    known: Rc<Known>,
}

#[derive(Default)]
pub struct Promises {
    all: Vec<Promise>,
    /// Only loads that are taken for equal share an atom.
    by_atom: Map<AtomId, SmallVec<[usize; 1]>>,
    by_witness: Map<Value, SmallVec<[usize; 2]>>,
}

impl Promises {
    pub(super) fn add(&mut self, atom: AtomId, witness: Value, known: Known) {
        self.by_atom.entry(atom).or_default().push(self.all.len());
        self.by_witness.entry(witness).or_default().push(self.all.len());
        self.all.push(Promise { atom, witness, known: Rc::new(known) });
    }

    /// What is known of an atom, given which values are not poison.
    pub fn kept(&self, atom: AtomId, is_defined: impl Fn(Value) -> bool) -> Option<Rc<Known>> {
        let mut promises = self.by_atom.get(&atom)?.iter().map(|&n| &self.all[n]);
        promises.find(|promise| is_defined(promise.witness)).map(|promise| promise.known.clone())
    }

    /// What is known where `witness` is not poison.
    pub(super) fn of(&self, witness: Value) -> impl Iterator<Item = (AtomId, Rc<Known>)> {
        let promises = self.by_witness.get(&witness).into_iter().flatten().map(|&n| &self.all[n]);
        promises.map(|promise| (promise.atom, promise.known.clone()))
    }
}

impl Drop for Promises {
    /// The cases of a promise hold earlier ones. In any other order, a long chain of selects would
    /// be freed by a recursion as deep.
    fn drop(&mut self) {
        while self.all.pop().is_some() {}
    }
}
