//! Fusing `i < 0 || i >= n` into `i >=u n`.
//!
//! A negative `i`, read as unsigned, is above every `n` that is not negative, so `n >= 0` has to be
//! known. The two tests may be parts of one condition, or two branches to the same failure.

use super::fold::Fold;
use super::survey::Question;
use crate::analysis::conditions::{Condition, Inequality};
use crate::analysis::effects;
use crate::analysis::failures::{Check, Failures};
use crate::analysis::flow::Flow;
use crate::analysis::range::{Context, Model};
use crate::llvm::{Builder, Function, Map, Order, Predicate, Set, Sign, Site, Value};
use crate::options::Options;
use crate::rewrite::{audit, tidy};

/// Two parts of checks, by their positions, of which the first runs first.
struct Fusion {
    first: (Question, usize),
    second: (Question, usize),
    upper: Inequality,
}

/// The index, if `part` says that it is not negative.
fn lower_test(part: Condition) -> Option<Value> {
    let test = part.inequality().filter(|test| test.sign == Sign::Signed)?;
    (test.lesser.as_int()? + test.gap == 0).then_some(test.greater)
}

fn upper_test(part: Condition, index: Value) -> Option<Inequality> {
    part.inequality().filter(|test| test.sign == Sign::Signed && test.lesser == index)
}

/// The check after `check`, if nothing happens between them and both fail alike.
fn follower(context: Context, check: Check) -> Option<Check> {
    let (block, next) = (check.branch.instruction.parent(), check.branch.target(check.passes));
    let second =
        context.failures.check(next).filter(|_| context.flow.predecessors(next) == [block])?;
    let failure = check.branch.target(!check.passes);
    let alike = failure == second.branch.target(!second.passes)
        && failure.phis().all(|phi| phi.incoming_from(block) == phi.incoming_from(next));
    let idle = next.instructions().all(|inst| inst == next.terminator() || effects::is_total(inst));
    (alike && idle).then_some(second)
}

fn find(context: Context, check: Check) -> Option<Fusion> {
    let questions =
        [Some(check), follower(context, check)].into_iter().flatten().map(Question::about);
    let parts: Vec<_> =
        questions.flat_map(|q| (0..q.parts.len()).map(move |n| (q.clone(), n))).collect();
    let own =
        parts.iter().take_while(|(q, _)| q.block() == check.branch.instruction.parent()).count();
    // Neighbours only: a part between them could be what keeps the second from being poison.
    parts.windows(2).take(own).find_map(|pair| {
        let in_order = |a: Condition, b: Condition| upper_test(b, lower_test(a)?);
        let [a, b] = [&pair[0], &pair[1]].map(|(question, n)| question.parts[*n]);
        let upper = in_order(a, b).or_else(|| in_order(b, a))?;
        Some(Fusion { first: pair[0].clone(), second: pair[1].clone(), upper })
    })
}

/// Returns whether anything changed. A second branch is left with a constant condition.
pub fn fuse_checks(
    function: &mut Function,
    flow: &Flow,
    failures: &Failures,
    options: &Options,
) -> bool {
    let fusions = plan(Context::new(function, flow, failures), options);
    tidy::erase_unused(
        fusions.iter().flat_map(|fusion| fusion.apply(function)).collect::<Vec<_>>(),
    );
    !fusions.is_empty()
}

fn plan(context: Context, options: &Options) -> Vec<Fusion> {
    let Context { function, flow, failures, .. } = context;
    let (mut models, mut fusions) = (Map::default(), Vec::<Fusion>::new());
    let mut taken = Set::default();
    for &block in flow.blocks() {
        let scope = flow.loop_of(block);
        let check =
            failures.check(block).filter(|_| scope.is_some() || options.is_on("outside-loops"));
        let Some(fusion) = check.filter(|_| !taken.contains(&block)).and_then(|c| find(context, c))
        else {
            continue;
        };
        let (at, length) = (block.terminator(), fusion.upper.greater);
        let model = models.entry(scope).or_insert_with(|| Model::new(context, scope));
        // A negative index used to fail before the length was looked at, so that may be poison.
        let mut place = model.before(at);
        let reading = place.reading(length, Sign::Signed);
        if flow.is_available(length, at) && place.is_defined(length) && place.proves(&reading) {
            let site = scope.map_or(Site::instruction(at), |l| flow[l].site_of(at));
            function.passed(site, "ChecksFused", "two signed tests fused into one unsigned test");
            taken.insert(fusion.second.0.block());
            fusions.push(fusion);
        }
    }
    fusions
}

impl Fusion {
    fn apply(&self, function: &Function) -> Vec<Value> {
        let ((first, replaced), (second, dropped)) = (&self.first, &self.second);
        let Inequality { lesser, greater, gap, .. } = self.upper;
        let passing = Predicate::Ordered(
            Sign::Unsigned,
            if gap == 1 { Order::Less } else { Order::LessOrEqual },
        );
        let is = first.check.passes;
        let at = first.check.branch.instruction;
        audit::require(function, at, "the length is not negative", |builder| {
            let at_least = Predicate::Ordered(Sign::Signed, Order::GreaterOrEqual);
            builder.compare(at_least, greater, greater.ty().constant(0))
        });
        let builder = Builder::before(at);
        let value = builder.compare(if is { passing } else { passing.inverse() }, lesser, greater);

        let mut fused = first.parts.clone();
        fused[*replaced] = Condition { value, is };
        if second.block() == first.block() {
            fused.remove(*dropped);
        }
        let mut unused = vec![Fold::keeping(first.check, fused).rewrite(|value| value)];
        if second.block() != first.block() {
            let rest = Fold::of(second, (0..second.parts.len()).map(|n| n == *dropped));
            unused.extend(rest.map(|fold| fold.rewrite(|value| value)));
        }
        unused
    }
}
