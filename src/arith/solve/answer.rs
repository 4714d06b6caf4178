//! What the solver is asked for, and what it answers.

use crate::arith::{AtomId, Fact, Guard, Interval, Level};

/// The most ways of meeting one goal that a guard tries.
const MOST_OPTIONS: usize = 3;

/// What an answer may depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Reach {
    /// Nothing: the answer is a proof.
    Proof,
    /// The invariants of the loop at this level.
    Invariants(Level),
    /// This iteration, and the invariants of its loop.
    Iteration(AtomId),
}

/// The goal holds wherever the guard is true and the premises are.
#[derive(Clone)]
pub struct Proof {
    pub guard: Guard,
    /// Whether the advice called any of its bounds hopeful.
    pub hopeful: bool,
    /// The premises that it rests on, if they were asked for, except those of single cases.
    pub used: Vec<Fact>,
}

/// Why there is no answer.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Obstacle {
    /// This atom varies, and nothing bounds it.
    Unbounded(AtomId),
    /// Nothing bounds the iterations of a loop.
    NoTripCount,
    /// The guard would never be true.
    NeverTrue,
    /// The search ran out of steps, or the arithmetic out of bits.
    TooComplex,
}

pub type Answer = Result<Proof, Obstacle>;

impl Proof {
    pub const ALWAYS: Proof = Proof { guard: Guard::TRUE, hopeful: false, used: Vec::new() };

    pub fn firm(guard: Guard) -> Proof {
        Proof { guard, hopeful: false, used: Vec::new() }
    }

    pub fn and(mut self, other: Proof) -> Proof {
        self.cite(other.used);
        let guard = Guard::all([self.guard, other.guard]);
        Proof { guard, hopeful: self.hopeful || other.hopeful, used: self.used }
    }

    fn cite(&mut self, facts: Vec<Fact>) {
        for fact in facts {
            if !self.used.contains(&fact) {
                self.used.push(fact);
            }
        }
    }

    /// Joins several ways of meeting one goal. The first obstacle speaks for all.
    pub fn best(
        answers: impl IntoIterator<Item = Answer>,
        of: &impl Fn(AtomId) -> Interval,
    ) -> Answer {
        let (mut proofs, mut obstacle) = (Vec::new(), None);
        for answer in answers {
            match answer {
                Ok(proof) if proof.guard.is_true() => return Ok(Proof { hopeful: false, ..proof }),
                Ok(proof) => proofs.push(proof),
                Err(found) if obstacle.is_none_or(|o| o == Obstacle::TooComplex) => {
                    obstacle = Some(found)
                }
                Err(_) => {}
            }
        }
        let hopeful = proofs.iter().all(|proof| proof.hopeful);
        let mut options: Vec<Proof> = Vec::new();
        for proof in proofs.into_iter().filter(|proof| proof.hopeful == hopeful) {
            if !options.iter().any(|option| proof.guard.implies(&option.guard, of)) {
                options.retain(|option| !option.guard.implies(&proof.guard, of));
                options.push(proof);
            }
        }
        let joined = options.into_iter().take(MOST_OPTIONS).reduce(|mut joined, option| {
            joined.cite(option.used);
            Proof { guard: Guard::any([joined.guard, option.guard]), ..joined }
        });
        joined.ok_or(obstacle.unwrap_or(Obstacle::TooComplex))
    }
}
