//! Which hopeful guards share a copy. Those that can be false apart are tested apart, in later
//! rounds: one in the copy that the first has chosen, and one in the original.

use super::survey::{Question, Survey};
use crate::analysis::conditions::Condition;
use crate::analysis::flow::Loop;
use crate::analysis::range::{Leaf, Model};
use crate::arith::{Guard, Poly, Proof};
use crate::llvm::{Opcode, Value};

/// Hopes of one kind tend to be true together.
#[derive(PartialEq)]
enum Kind {
    /// That checks under this condition would pass.
    Dormant(Value),
    /// That tables cover the values which the program has masked or shifted into a range.
    Computed,
    /// That tables cover the elements of the array that this address, less a constant, walks.
    Stream(Poly),
    /// That a table covers the type of a state, or of what another table gives. That is a long shot.
    Alone(Guard),
}

/// For each part of each question, whether it has one of the hopes to try first.
pub fn first(survey: &mut Survey) -> Vec<Vec<bool>> {
    let (questions, answers) = (survey.questions.clone(), survey.answers.clone());
    let mut kinds: Vec<Vec<Option<(Kind, &Guard)>>> = Vec::new();
    for (question, answers) in questions.iter().zip(&answers) {
        let hopes = question.parts.iter().zip(answers).map(|(&part, answer)| {
            let proof = answer.as_ref().ok().filter(|proof| proof.hopeful)?;
            Some((kind(survey, question, part, proof), &proof.guard))
        });
        kinds.push(hopes.collect());
    }
    let hopes = kinds.iter().flatten().flatten();
    let best = hopes.min_by_key(|(kind, _)| matches!(kind, Kind::Alone(_)));
    let joins = |hope: &Option<(Kind, &Guard)>| {
        hope.as_ref().zip(best).is_some_and(|(hope, best)| hope.0 == best.0 || hope.1 == best.1)
    };
    kinds.iter().map(|parts| parts.iter().map(joins).collect()).collect()
}

fn kind(survey: &mut Survey, question: &Question, part: Condition, proof: &Proof) -> Kind {
    if let Some(condition) = survey.dormancy(question.block()).0 {
        return Kind::Dormant(condition);
    }
    let (model, l) = (&mut survey.model, survey.l);
    let index = part.inequality().map(|test| form(model, l, test.lesser)).unwrap_or_default();
    match data_in(model, l, &index)[..] {
        [load] if load.is(Opcode::Load) => {
            let address = form(model, l, load.operand(0));
            if data_in(model, l, &address).is_empty() {
                return Kind::Stream(address.without_constant());
            }
        }
        [value] if !value.is(Opcode::Phi) => return Kind::Computed,
        _ => {}
    }
    Kind::Alone(proof.guard.clone())
}

/// The values that a polynomial reads and that vary in the loop.
fn data_in(model: &Model, l: &Loop, poly: &Poly) -> Vec<Value> {
    let read = |atom| match model.terms().leaf(atom) {
        Some(Leaf::Read(value, _)) if model.varies_in(atom, l.id) => Some(value),
        _ => None,
    };
    poly.atoms().filter_map(read).collect()
}

fn form(model: &mut Model, l: &Loop, value: Value) -> Poly {
    if !value.is_instruction() {
        return Poly::default();
    }
    let mut place = model.at_result(value);
    let residue = place.residue(value);
    place.unwrap(&residue, l.id).0
}
