//! `print<tl-ranges>`: for each check, the facts that the range engine uses and the guard that it
//! gives, with the check's own loop as the scope. It changes nothing, and asks nothing of profit.

use super::offer::Offer;
use super::refusal::Refusal;
use super::survey::Question;
use crate::analysis::failures::Failures;
use crate::analysis::flow::Loop;
use crate::analysis::range::{Context, Model};
use crate::analysis::suspects::Kinds;
use crate::arith::{Answer, Guard, Printer, Reach};
use crate::llvm::{Function, Names};
use crate::options::Options;
use crate::passes::Pass;
use crate::rewrite::form_loops;

pub const PRINTER: Pass = Pass { name: c"print<tl-ranges>", options: &[], run };

fn run(function: &mut Function, _: &Options) {
    function.print_line(&format!("ranges of {}:", function.name()));
    function.with_copy(|function| {
        let flow = form_loops(function);
        let (failures, names) = (Failures::with_kinds(&flow, Kinds::ALL), Names::new(function));
        let context = Context { cites: true, ..Context::new(function, &flow, &failures) };
        let outside = flow.blocks().iter().filter(|&&block| flow.loop_of(block).is_none());
        let questions = outside.filter_map(|&block| failures.check(block)).map(Question::about);
        print_proofs(&mut Model::new(context, None), &names, questions);
        flow.loops().iter().for_each(|l| print_loop(context, &names, l));
    });
}

fn print_proofs(model: &mut Model, names: &Names, questions: impl Iterator<Item = Question>) {
    for question in questions {
        let answers = question.answer(model, Reach::Proof);
        print_check(model, names, &question, &answers, false);
    }
}

fn print_loop(context: Context, names: &Names, l: &Loop) {
    let (function, questions) = (context.function, Question::own(context, l));
    if questions.is_empty() {
        return;
    }
    function.print_line(&format!("  loop {}:", names.block(l.header)));
    if l.ends().is_none() {
        return print_proofs(&mut Model::new(context, Some(l.id)), names, questions.into_iter());
    }
    let options = Options::defaults(super::PASS.options);
    let mut survey = Offer::new(context, &options, l, &questions, &[]).survey;
    if let Some(hoisting) = &survey.hoisting {
        let guard = spell(&mut survey.model, names, &hoisting.guard, false);
        function.print_line(&format!("    no overlap if: {guard}"));
    }
    for (question, guarded) in survey.questions.iter().zip(&survey.answers) {
        let proved = question.answer(&mut survey.model, Reach::Proof).into_iter().zip(guarded);
        let answers: Vec<_> = proved.map(|(proved, guarded)| proved.or(guarded.clone())).collect();
        print_check(&mut survey.model, names, question, &answers, survey.splits);
    }
}

/// A guard, with the tests that make it fit 64 bits unless it is for a split.
fn spell(model: &mut Model, names: &Names, guard: &Guard, splits: bool) -> String {
    let fitted = (!splits).then(|| model.limits().fit(model.symbols(), guard.clone())).flatten();
    let write = |printer: &Printer| printer.guard(fitted.as_ref().unwrap_or(guard));
    model.terms().spell(model.context.flow, names, write)
}

fn print_check(
    model: &mut Model,
    names: &Names,
    question: &Question,
    answers: &[Answer],
    splits: bool,
) {
    let Context { function, flow, .. } = model.context;
    let indent = if flow.loop_of(question.block()).is_some() { "    " } else { "  " };
    let print = |line: String| function.print_line(&format!("{indent}{line}"));
    for (part, answer) in question.parts.iter().zip(answers) {
        let (block, value) = (names.block(question.block()), names.value(part.value));
        print(format!("check in {block}: {value} is {}", part.is));
        let proof = match answer {
            Ok(proof) => proof,
            Err(_) if flow.loop_of(question.block()).is_none() => {
                print("  kept: not proved".to_owned());
                continue;
            }
            Err(obstacle) => {
                print(format!("  kept: {:?}", Refusal::from_obstacle(model, *obstacle)));
                continue;
            }
        };
        for fact in &proof.used {
            print(format!("  fact: {}", model.terms().spell(flow, names, |p| p.fact(fact))));
        }
        let kind = if splits { "split" } else { "guard" };
        let hope = if proof.hopeful { " (hopeful)" } else { "" };
        print(match proof.guard.is_true() {
            true => "  proved".to_owned(),
            false => format!("  {kind}: {}{hope}", spell(model, names, &proof.guard, splits)),
        });
    }
}
