//! Removing an atom by trying each value that it may have.

use super::{Answer, Proof, Reach, Solver};
use crate::arith::{AtomId, Bit, Case, Poly};

impl Solver<'_> {
    pub(super) fn each_case(
        &mut self,
        goal: &Poly,
        x: AtomId,
        cases: &[Case],
        reach: Reach,
        depth: u32,
    ) -> Answer {
        let assumed = self.premises.bits;
        let is_refuted = |bit: &Bit| assumed.contains(&Bit { is: !bit.is, ..*bit });
        let mut possible = cases.iter().filter(|case| !case.bits.iter().any(is_refuted));
        possible.try_fold(Proof::ALWAYS, |proof, case| {
            let memo = std::mem::take(&mut self.memo);
            self.cases.push(case.clone());
            let answer = self.step(goal.substitute(x, &case.value), reach, depth);
            self.cases.pop();
            self.memo = memo;
            Ok(proof.and(answer?))
        })
    }
}
