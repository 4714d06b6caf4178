//! How the program seems to think of a value: as signed, or as unsigned.
//!
//! Either answer is sound, but a guard on an unsigned reading is false for a small negative number,
//! and facts about the two readings do not meet.

use crate::analysis::induction::Variable;
use crate::arith::Sign;
use crate::llvm::{Opcode, Predicate, Value};

pub fn natural_sign(value: Value) -> Sign {
    let narrow = value.ty().int_width().is_none_or(|width| width < 32);
    sign_of_users(value).unwrap_or(if narrow { Sign::Unsigned } else { Sign::Signed })
}

pub fn variable_sign(variable: &Variable) -> Sign {
    let flagged = [Sign::Unsigned, Sign::Signed].into_iter().find(|&s| variable.never_wraps(s));
    let compared = || sign_of_users(variable.next).or(sign_of_users(variable.phi));
    flagged.or_else(compared).unwrap_or_else(|| natural_sign(variable.start))
}

fn sign_of_users(value: Value) -> Option<Sign> {
    const MOST_USERS: usize = 12;
    if value.is_constant() || value.ty().is_pointer() {
        return None;
    }
    let opinion = |user: Value| match (user.as_comparison(), user.opcode()?) {
        (Some((Predicate::Ordered(sign, _), ..)), _) => Some(sign),
        (_, Opcode::SExt | Opcode::SDiv | Opcode::SRem) => Some(Sign::Signed),
        (_, Opcode::ZExt | Opcode::UDiv | Opcode::URem) => Some(Sign::Unsigned),
        _ => None,
    };
    let opinions = value.some_users(MOST_USERS).into_iter().filter_map(opinion);
    opinions.min_by_key(|&sign| sign == Sign::Unsigned)
}
