//! What follows from a condition that holds, and the cases of a value that conditions choose.

use super::Forms;
use crate::analysis::conditions::{self, CheckedArithmetic, Condition};
use crate::arith::{Bit, Case, Fact, Interval, Poly, Premises, Sign};
use crate::llvm::{Opcode, Predicate, Value};

/// The most entries of a phi that are told apart.
const MOST_ARMS: usize = 4;

impl Forms<'_> {
    pub fn bit(&mut self, condition: Condition) -> Bit {
        Bit { atom: self.atom(condition.value, Sign::Unsigned), is: condition.is }
    }

    /// What follows from one part of a condition that holds, and so is not poison.
    pub fn facts_of(&mut self, condition: Condition) -> Vec<Fact> {
        let mut facts = Vec::new();
        if let Some(test) = condition.inequality() {
            let room = self.difference(test.lesser, test.greater, test.sign) - test.gap;
            facts.push(Fact::plain(room));
            // Between 0 and a bound that is not negative as a signed number, the readings agree.
            if test.sign == Sign::Unsigned && self.is_small(test.greater) {
                let room = self.difference(test.lesser, test.greater, Sign::Signed) - test.gap;
                facts.extend([room, self.reading(test.lesser, Sign::Signed)].map(Fact::plain));
            }
        } else if let Some((predicate, a, b)) = condition.comparison() {
            let Some(width) = self.width(a) else { return facts };
            for sign in Sign::BOTH {
                let difference = self.difference(a, b, sign);
                let [above, below] = [-&difference, difference];
                if predicate == Predicate::Equal {
                    facts.extend([above, below].map(Fact::plain));
                    continue;
                }
                // Unequal and not below is above.
                let constant = self.reading(b, sign).as_constant();
                let range = Interval::of_type(width, sign);
                if constant == Some(range.low) {
                    facts.push(Fact::plain(above - 1));
                } else if constant == Some(range.high) {
                    facts.push(Fact::plain(below - 1));
                } else {
                    facts.extend([above, below].map(|side| Fact::given(&side - 1, vec![side])));
                }
            }
        } else if let Some(checked) = CheckedArithmetic::behind(condition.value, 1)
            && !condition.is
        {
            facts.extend(self.no_overflow(checked).into_iter().map(Fact::plain));
        }
        self.with_unwrapped(facts, &[condition.value])
    }

    /// [`Premises::with_unwrapped`], for facts that hold where no witness is poison.
    pub fn with_unwrapped(&self, facts: Vec<Fact>, witnesses: &[Value]) -> Vec<Fact> {
        if facts.is_empty() {
            return facts;
        }
        let cones: Vec<_> = witnesses.iter().map(|&witness| self.poison.cone(witness)).collect();
        let known =
            &|atom| self.promises.kept(atom, |v| cones.iter().any(|cone| cone.contains(&v)));
        let premises = Premises { symbols: &self.terms.symbols, facts: &[], bits: &[], known };
        premises.with_unwrapped(facts, self.levels.of_scope())
    }

    fn is_small(&self, value: Value) -> bool {
        self.width(value).is_some() && self.known_interval(value, Sign::Signed).low >= 0
    }

    /// Two polynomials, of which neither is negative exactly if the arithmetic does not overflow.
    pub fn no_overflow(&mut self, checked: CheckedArithmetic) -> [Poly; 2] {
        let [a, b] = checked.operands.map(|operand| self.reading(operand, checked.sign));
        let result = match checked.opcode {
            Opcode::Add => a + b,
            Opcode::Sub => a - b,
            _ => a * b,
        };
        // Without a width the result is unknown, and any range will do.
        let range = Interval::of_type(self.width(checked.operands[0]).unwrap_or(1), checked.sign);
        [&result - range.low, -result + range.high]
    }

    /// The values of a truth value, a select or a phi that joins paths of one iteration.
    pub(super) fn cases(&mut self, value: Value, sign: Sign) -> Option<Vec<Case>> {
        let when = |value, is| Condition { value, is }.parts().to_vec();
        let arms = if value.ty().int_width() == Some(1) {
            [true, false].map(|is| (value.ty().constant(is.into()), when(value, is))).into()
        } else if value.is(Opcode::Select) {
            let arm = |n, is| (value.operand(n), when(value.operand(0), is));
            vec![arm(1, true), arm(2, false)]
        } else {
            self.paths(value)?
        };
        Some(arms.into_iter().map(|(arm, given)| self.case(arm, sign, &given)).collect())
    }

    /// The entries of a phi, each with conditions that hold when it is chosen.
    fn paths(&self, phi: Value) -> Option<Vec<(Value, Vec<Condition>)>> {
        let flow = self.context.flow;
        if !phi.is(Opcode::Phi) || phi.operand_count() > MOST_ARMS {
            return None;
        }
        let (join, mut arms) = (phi.parent(), Vec::new());
        let fork = flow.immediate_dominator(join)?;
        for (arm, from) in phi.incoming() {
            if flow.loop_of(from) != flow.loop_of(join) || flow.rank(from)? >= flow.rank(join)? {
                return None;
            }
            let chain = std::iter::successors(Some(from), |&block| flow.immediate_dominator(block));
            let path = chain.take(MOST_ARMS).take_while(|&block| block != fork);
            let earlier = path
                .filter_map(|block| conditions::on_entry(flow, block))
                .filter(|&(tested, _)| flow.loop_of(tested) == flow.loop_of(join))
                .map(|(_, condition)| condition);
            let given = conditions::on_edge(from, join).into_iter().chain(earlier);
            arms.push((arm, given.flat_map(Condition::parts).collect()));
        }
        Some(arms)
    }

    /// Where the chosen arm is not poison, and the conditions that chose it hold.
    fn case(&mut self, arm: Value, sign: Sign, given: &[Condition]) -> Case {
        let value = self.reading(arm, sign);
        let facts = given.iter().flat_map(|&part| self.facts_of(part)).collect();
        let bits = given.iter().map(|&part| self.bit(part)).collect();
        let witnesses = given.iter().map(|part| part.value).chain([arm]);
        let cones: Vec<_> = witnesses.map(|witness| self.poison.cone(witness)).collect();
        let known = cones.iter().flat_map(|cone| cone.iter()).flat_map(|&v| self.promises.of(v));
        Case { value, facts, bits, known: known.collect() }
    }
}
