//! Deleting the checks, and the parts of checks, that always pass.

use super::flags;
use super::fold::Fold;
use super::survey::Question;
use crate::analysis::failures::Failures;
use crate::analysis::flow::Flow;
use crate::analysis::range::{Context, Model, Sealed};
use crate::arith::Reach;
use crate::llvm::{Function, OrderedMap, Site};
use crate::options::Options;
use crate::rewrite::audit::Claims;
use crate::rewrite::tidy;

/// Makes the conditions of proved checks constant. Returns whether there were any.
pub fn remove_checks(
    function: &mut Function,
    flow: &Flow,
    failures: &Failures,
    options: &Options,
) -> bool {
    // Each proof may rest on checks that others remove, so none goes until all are made.
    let (folds, audits) = plan(Context::new(function, flow, failures), options);
    for (sealed, mut claims) in audits {
        claims.add_counters(flow, &sealed.terms);
        claims.apply(flow, &sealed.terms, &|value| value, &|_| None);
    }
    let flagged: Vec<_> = folds.iter().flat_map(|fold| flags::plan(flow, None, fold)).collect();
    let mut unused: Vec<_> = folds.iter().map(|fold| fold.apply(function, |value| value)).collect();
    unused.extend(flagged.iter().map(|flagged| flagged.apply(|value| value)));
    tidy::erase_unused(unused);
    !folds.is_empty()
}

fn plan(context: Context, options: &Options) -> (Vec<Fold>, Vec<(Sealed, Claims)>) {
    let Context { function, flow, failures, .. } = context;
    let (mut models, mut folds) = (OrderedMap::default(), Vec::new());
    for &block in flow.blocks() {
        let scope = flow.loop_of(block);
        let Some(check) = failures.any_check(block) else { continue };
        if scope.is_none() && !options.is_on("outside-loops")
            || check.branch.condition.is_constant()
        {
            continue;
        }
        let (model, proved) =
            models.entry(scope).or_insert_with(|| (Model::new(context, scope), Vec::new()));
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
        proved.extend(function.is_audited().then_some((question, answers)));
    }
    let audited = models.into_values().filter(|(_, proved)| !proved.is_empty());
    let audits = audited.map(|(model, proved)| {
        let claims =
            proved.iter().flat_map(|(question, answers)| question.claims(answers, |_| true));
        let claims = Claims::plan(&model, claims, &|_| false);
        (model.seal(), claims)
    });
    (folds, audits.collect())
}
