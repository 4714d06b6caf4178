//! The atoms of one model, and what each stands for in the function.

use crate::analysis::flow::{Flow, LoopId};
use crate::arith::{AtomId, Limits, Printer, Sign, Symbols};
use crate::llvm::{Map, Names, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Leaf {
    /// An integer or an address, with its bits read one way. If it is poison, the atom is any
    /// number of its type, as `freeze` would give.
    Read(Value, Sign),
    /// What a load would read, unsigned, before the loop.
    Start(Value),
    /// How often the loop has taken its back edge since it was entered.
    Iteration(LoopId),
    /// The sum of a header phi's steps so far, read as `sign` says. `is_small` says that each step
    /// is the signed difference between the phi's next value and the phi.
    Travel { phi: Value, sign: Option<Sign>, is_small: bool },
    /// How far the cursor in memory that `load` reads has risen beyond `Start(first)`.
    Rise { load: Value, first: Value },
}

impl Leaf {
    /// The value that the leaf speaks of.
    pub fn value(self) -> Option<Value> {
        match self {
            Leaf::Read(value, _) | Leaf::Start(value) => Some(value),
            Leaf::Travel { phi: value, .. } | Leaf::Rise { load: value, .. } => Some(value),
            Leaf::Iteration(_) => None,
        }
    }
}

#[derive(Default)]
pub struct Terms {
    pub symbols: Symbols,
    leaves: Map<AtomId, Leaf>,
    atoms: Map<Leaf, AtomId>,
}

/// What is left of a model once a plan is made. It holds decisions, and can ask LLVM nothing.
pub struct Sealed {
    pub terms: Terms,
    pub limits: Limits,
    pub scope: Option<LoopId>,
}

impl Terms {
    /// What an atom stands for, unless it is computed from others.
    pub fn leaf(&self, atom: AtomId) -> Option<Leaf> {
        self.leaves.get(&atom).copied()
    }

    /// The bits of the value that a leaf reads. A counted number has 64.
    pub fn width(&self, atom: AtomId) -> u32 {
        let range = self.symbols.total(atom).interval;
        range.high.checked_sub(range.low).map_or(64, |span| span.ilog2() + 1).min(64)
    }

    /// The atom for a leaf, which `make` makes the first time.
    pub(super) fn intern(
        &mut self,
        leaf: Leaf,
        make: impl FnOnce(&mut Symbols) -> AtomId,
    ) -> AtomId {
        *self.atoms.entry(leaf).or_insert_with(|| {
            let atom = make(&mut self.symbols);
            self.leaves.insert(atom, leaf);
            atom
        })
    }

    /// Gives `write` a printer. `u(%n)` is the unsigned reading of `%n`, and `#%header` the
    /// iteration of a loop.
    pub fn spell(&self, flow: &Flow, names: &Names, write: impl Fn(&Printer) -> String) -> String {
        let leaf = |atom| match self.leaves[&atom] {
            Leaf::Read(value, Sign::Unsigned) if !value.ty().is_pointer() => {
                format!("u({})", names.value(value))
            }
            Leaf::Read(value, _) => names.value(value),
            Leaf::Start(load) => format!("start({})", names.value(load)),
            Leaf::Iteration(l) => format!("#{}", names.block(flow[l].header)),
            Leaf::Travel { phi: value, .. } | Leaf::Rise { load: value, .. } => {
                format!("travel({})", names.value(value))
            }
        };
        write(&Printer { symbols: &self.symbols, leaf: &leaf })
    }
}
