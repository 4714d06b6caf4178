//! Carrying out a plan: the guard, the copy, and the removal of its checks.

use super::split::Split;
use super::survey::{Question, Survey};
use crate::analysis::conditions::{self, Conditions};
use crate::analysis::failures::Check;
use crate::analysis::flow::Loop;
use crate::analysis::induction::Link;
use crate::analysis::range::{Context, Guard, Model, Reach};
use crate::llvm::{Block, Builder, Opcode, Value};
use crate::rewrite::clone::Twin;
use crate::rewrite::expand::Expander;
use crate::rewrite::fork::{self, Fork};
use crate::rewrite::preload::Preloaded;
use crate::rewrite::tidy;

/// The loop property on every copy, which keeps a second run of the pass from copying it again.
pub const VERSIONED: &str = "tightloop.bce.versioned";

/// A branch without some parts of its condition.
pub struct Fold {
    check: Check,
    kept: Conditions,
}

impl Fold {
    /// Drops the parts for which `gone` is true. `None` if there are none.
    pub fn of(question: &Question, gone: impl Iterator<Item = bool>) -> Option<Fold> {
        let kept: Conditions = question
            .parts
            .iter()
            .zip(gone)
            .filter(|&(_, gone)| !gone)
            .map(|(&part, _)| part)
            .collect();
        (kept.len() < question.parts.len()).then_some(Fold { check: question.check, kept })
    }

    pub fn keeping(check: Check, kept: Conditions) -> Fold {
        Fold { check, kept }
    }

    pub fn is_whole(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn block(&self) -> Block {
        self.check.branch.instruction.home()
    }

    /// Changes the branch, or its twin, and returns its old condition. No edge changes.
    pub fn apply(&self, twin: impl Fn(Value) -> Value) -> Value {
        let branch = twin(self.check.branch.instruction);
        let (builder, old) = (Builder::before(branch), branch.operand(0));
        let passes = self.check.passes;
        // Selects, so that a later part may still be poison where an earlier one fails.
        let parts = self.kept.iter().map(|part| {
            if part.is == passes { twin(part.value) } else { builder.not(twin(part.value)) }
        });
        let join = |a, b| match passes {
            true => builder.select(a, b, builder.boolean(false)),
            false => builder.select(a, builder.boolean(true), b),
        };
        branch.set_operand(0, parts.reduce(join).unwrap_or(builder.boolean(passes)));
        old
    }
}

pub enum Method {
    /// The guard chooses between the copy and the original.
    Version,
    Split(Split),
}

pub struct Plan<'a> {
    pub survey: Survey<'a>,
    /// Fit to be evaluated.
    pub guard: Guard,
    pub method: Method,
    pub folds: Vec<Fold>,
    pub hopeful: bool,
    pub leaves_no_check: bool,
}

/// Returns the header of the fast copy. The conditions of its dropped checks are left constant.
pub fn apply(mut plan: Plan) -> Block {
    report(&plan);
    let (l, context) = (plan.survey.l, plan.survey.model.context);
    let nest: Vec<&Loop> = fork::nest(context.flow, l).collect();
    let inclusive: Vec<_> =
        nest.iter().filter_map(|l| Inclusive::find(&mut plan.survey.model, l)).collect();
    let expects_failure = matches!(plan.method, Method::Version) && plan.is_decisive();

    let mut preloaded = plan.survey.hoisting.as_ref().map(|h| Preloaded::prepare(context, l, h));
    let mut fork = Fork::open(l);
    let mut expander = Expander::new(&plan.survey.model, l.id, fork.end());
    if let Some(preloaded) = &mut preloaded {
        preloaded.run_steps(&mut fork, &mut expander);
    }
    let guard = expander.guard(&plan.guard).named("tl.guard");
    fork::mark(&nest, VERSIONED);
    let (entry, twin) = match &plan.method {
        Method::Version => {
            fork.require(guard, !plan.hopeful);
            fork.finish_in_copy()
        }
        Method::Split(split) => {
            let word = guard.ty().sibling_int(64);
            let skip = split.window.skip.as_ref().map(|skip| expander.poly(skip, word));
            let count = expander.poly(&split.window.count, word).named("tl.count");
            fork.require(guard, !plan.hopeful);
            if let Some(skip) = skip {
                fork.run_copy(skip, ".first", false);
            }
            let (entry, twin) = (fork.end(), fork.run_copy(count, ".fast", split.defers_test));
            fork.finish();
            (entry, twin)
        }
    };

    let mut unused: Vec<Value> = inclusive.iter().flat_map(|range| range.apply(&twin)).collect();
    unused.extend(plan.folds.iter().map(|fold| fold.apply(|value| twin.value(value))));
    if let Method::Split(split) = &plan.method {
        unused.extend(split.exits.iter().map(|fold| fold.apply(|value| twin.value(value))));
        for test in &split.settled {
            twin.value(test.value).replace_all_uses(guard.ty().constant(test.is.into()));
            unused.push(twin.value(test.value));
        }
    }
    if let Some(preloaded) = preloaded {
        preloaded.finish(&twin, entry);
    }
    tidy::erase_unused(unused);
    fork::mark(&nest, fork::FALLBACK);
    if expects_failure {
        for property in ["llvm.loop.unroll.disable", "llvm.loop.disable_nonforced"] {
            fork::mark(&nest, property);
        }
    }
    twin.block(l.header)
}

impl Plan<'_> {
    /// Whether a false guard all but means that a check will fail, so that the original loop is
    /// not worth unrolling or vectorizing.
    fn is_decisive(&self) -> bool {
        let Context { flow, failures, .. } = self.survey.model.context;
        let always_runs = |fold: &Fold| {
            let own = &flow[flow.loop_of(fold.block()).expect("the check is in a loop")];
            failures.ordinary_exits(own).count() == 1
                && own.latches.iter().all(|&latch| flow.dominates(fold.block(), latch))
        };
        !self.hopeful && self.survey.hoisting.is_none() && self.folds.iter().all(always_runs)
    }
}

fn report(plan: &Plan) {
    let (l, Context { function, flow, .. }) = (plan.survey.l, plan.survey.model.context);
    let (check, message, name, how) = match &plan.method {
        Method::Version => (
            "CheckGuarded",
            "check removed from the fast copy of the loop: a guard before it shows that it passes",
            "LoopVersioned",
            "versioned behind one guard",
        ),
        Method::Split(_) => (
            "CheckSplit",
            "check removed from the main part of the loop, which runs only while it passes",
            "LoopSplit",
            "split",
        ),
    };
    let whole: Vec<&Fold> = plan.folds.iter().filter(|fold| fold.is_whole()).collect();
    for fold in &whole {
        let own = &flow[flow.loop_of(fold.block()).expect("the check is in a loop")];
        function.passed(own.site_of(fold.check.branch.instruction), check, message);
    }
    let tests = if let Method::Split(split) = &plan.method { split.settled.len() } else { 0 };
    let places = plan.survey.hoisting.as_ref().map_or(0, |hoisting| hoisting.places.len());
    let lost = [
        (whole.len(), "check"),
        (plan.folds.len() - whole.len(), "part check"),
        (tests, "counter test"),
        (places, "reload"),
    ];
    let lost = lost
        .iter()
        .filter(|(n, _)| *n > 0)
        .map(|(n, what)| format!("{n} {what}{}", if *n == 1 { "" } else { "s" }));
    let (what, lost) =
        (if l.height > 1 { "nest" } else { "loop" }, lost.collect::<Vec<_>>().join(", "));
    function.passed(l.site(), name, format_args!("{what} {how}: the fast copy loses {lost}"));
}

/// A counter that stops short of wrapping, `i += (i < last)`, in a loop that goes on only while
/// `i < last`. In the fast copy it becomes a plain counter, which LLVM can count and vectorize.
struct Inclusive {
    phi: Value,
    next: Value,
    step: i128,
    exit: Option<Fold>,
}

impl Inclusive {
    fn find(model: &mut Model, l: &Loop) -> Option<Inclusive> {
        let (phi, next, step) = l.header.phis().find_map(|phi| {
            let (_, variable) = model.variable(phi).filter(|(_, v)| v.web.len() == 1)?;
            let Link::Add { amount, negated, .. } = variable.web[0] else { return None };
            let step = model
                .settled_amount(l, amount)
                .filter(|_| !variable.next.is(Opcode::ExtractValue))?;
            Some((phi, variable.next, if negated { -step } else { step }))
        })?;
        let (_, latch) = l.ends()?;
        let (branch, onward) =
            (latch.terminator().as_branch()?, conditions::on_edge(latch, l.header)?);
        let question = Question::about(Check { branch, passes: onward.is });
        let answers = question.answer(model, Reach::Proof);
        Some(Inclusive {
            phi,
            next,
            step,
            exit: Fold::of(&question, answers.iter().map(Result::is_ok)),
        })
    }

    /// Returns the instructions that may have lost their last use.
    fn apply(&self, twin: &Twin) -> Vec<Value> {
        let (phi, next) = (twin.value(self.phi), twin.value(self.next));
        let plain = Builder::before(next).add(phi, phi.ty().constant(self.step));
        phi.replace_operand(next, plain);
        self.exit.iter().map(|exit| exit.apply(|value| twin.value(value))).chain([next]).collect()
    }
}
