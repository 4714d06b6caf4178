//! Deleting the checks, and the parts of checks, that always pass.

use super::fold::Fold;
use super::survey::Question;
use crate::analysis::range::{Context, Model, Reach};
use crate::llvm::{Map, Site};
use crate::options::Options;
use crate::rewrite::tidy;

/// Makes the conditions of proved checks constant. Returns whether there were any.
pub fn remove_checks(context: Context, options: &Options) -> bool {
    let Context { function, flow, failures } = context;
    let (mut models, mut folds) = (Map::default(), Vec::new());
    for &block in flow.blocks() {
        let scope = flow.loop_of(block);
        let Some(check) = failures.check(block) else { continue };
        if scope.is_none() && !options.is_on("outside-loops")
            || check.branch.condition.is_constant()
        {
            continue;
        }
        let model = models.entry(scope).or_insert_with(|| Model::new(context, scope));
        let question = Question::about(check);
        let answers = question.answer(model, Reach::Proof);
        let Some(fold) = Fold::of(&question, answers.iter().map(Result::is_ok)) else { continue };
        if fold.is_whole() {
            let at = check.branch.instruction;
            let site = scope.map_or(Site::instruction(at), |l| flow[l].site_of(at));
            function.passed(
                site,
                "CheckRemoved",
                "check removed: earlier tests show that it always passes",
            );
        }
        folds.push(fold);
    }
    // Each proof may rest on checks that others remove, so none goes until all are made.
    let unused: Vec<_> = folds.iter().map(|fold| fold.apply(|value| value)).collect();
    tidy::erase_unused(unused);
    !folds.is_empty()
}
