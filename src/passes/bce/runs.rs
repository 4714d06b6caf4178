//! One test for a run of checks at constant offsets, in a loop or not.
//!
//! ```text
//! if (o + 0 >= len) fail(o + 0);      if (o + 3 > len) { the old chain, whose last check fails }
//! if (o + 1 >= len) fail(o + 1);  =>  ...the chain without those checks
//! if (o + 2 >= len) fail(o + 2);
//! ```
//!
//! The test is exact for one inequality over true integers, `base + reach <= limit`. The engine proves
//! each dropped check from that inequality. It also proves the inequality from the checks, so the
//! old chain cannot get past its last one. That chain keeps its effects in their order, and loses
//! whatever only the code after it needed.

use super::fold::Fold;
use super::survey::Question;
use crate::analysis::conditions::Condition;
use crate::analysis::effects;
use crate::analysis::failures::{Check, Failures, Kind};
use crate::analysis::flow::Flow;
use crate::analysis::profit::{runs, thresholds::LONGEST_RUN};
use crate::analysis::range::{Context, Model, Place};
use crate::analysis::suspects;
use crate::arith::{Fact, Interval, Poly, Reach};
use crate::llvm::{
    Block, Builder, Function, Opcode, Order, OrderedMap, Predicate, Set, Sign, Site, SsaUpdater,
    Value,
};
use crate::options::Options;
use crate::rewrite::clone::CloneMap;
use crate::rewrite::versioning::{CERTAIN, FALLBACK, is_marked};
use crate::rewrite::{audit, fold, tidy};

/// The metadata on the checks of an old chain, which is not worth merging again.
const OLD: &str = "tightloop.bce.old";
/// The most runs, and values joined from two chains, in one sweep. Each may cost a walk of the function.
const MOST_JOINED: usize = 256;
/// The largest constant offset.
const FURTHEST: i128 = 1 << 16;

/// What the checks of a run compare. Without a base, the indices are constants.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    base: Option<Value>,
    limit: Value,
    sign: Sign,
}

/// The test that `base + reach <= limit`.
#[derive(Clone, Copy)]
struct Test {
    pair: Pair,
    reach: i128,
    /// Whether it is made as `reach <= limit - base`, since the sum could wrap and that cannot.
    subtracts: bool,
}

struct Run {
    test: Test,
    /// Each is in the block that the one before it leads to.
    chain: Vec<Check>,
    folds: Vec<Fold>,
}

/// Returns whether it merged any. The conditions of the dropped checks are left constant.
pub fn merge(function: &mut Function, flow: &Flow, failures: &Failures, options: &Options) -> bool {
    if function.optimises_for_size() {
        return false;
    }
    let runs = plan(Context::new(function, flow, failures), options);
    // A run gives its values new phis, which a later one would not know of.
    let unused = runs.iter().rev().flat_map(|run| run.apply(function));
    tidy::erase_unused(Vec::from_iter(unused));
    !runs.is_empty()
}

fn plan(context: Context, options: &Options) -> Vec<Run> {
    let Context { function, flow, .. } = context;
    let (mut model, mut seen, mut found) = (Model::new(context, None), Set::default(), Vec::new());
    let mut joined = 0;
    for &block in flow.blocks() {
        let own = flow.loop_of(block).map(|id| &flow[id]);
        if seen.contains(&block) || own.is_some_and(|l| is_marked(l, FALLBACK)) {
            continue;
        }
        let chain = chain_from(context, block);
        seen.extend(chain.iter().map(|check| check.branch.instruction.parent()));
        let mut rest = &chain[..];
        while let Some((run, end)) = first_run(&mut model, rest, options.forced()) {
            joined += 1 + leaving(&run.blocks()[1..]).len();
            if joined > MOST_JOINED {
                return found;
            }
            for fold in run.folds.iter().filter(|fold| fold.is_whole()) {
                let at = fold.check.branch.instruction;
                let site = own.map_or(Site::instruction(at), |l| l.site_of(at));
                let message = "check merged: one test serves a run of checks at constant offsets";
                function.passed(site, "CheckMerged", message);
            }
            found.push(run);
            rest = &rest[end..];
        }
    }
    found
}

/// The checks that follow one another from the end of `first`, with nothing else branching.
fn chain_from(Context { flow, failures, .. }: Context, first: Block) -> Vec<Check> {
    let check_in = |block: Block| {
        block.terminator().label(OLD).is_none().then_some(())?;
        let known = failures.any_check(block);
        let outside = || suspects::outside_loops(flow, failures, block);
        known.or_else(outside).filter(|check| matches!(check.kind, Kind::Stops | Kind::Returns))
    };
    let is_pinned = |inst: Value| {
        effects::resists_cloning(inst)
            || inst.ty().is_token_like()
            || inst.is(Opcode::Alloca)
            || effects::own_tokens(inst).next().is_some()
    };
    let after = |check: &Check| {
        let (block, next) = (check.branch.instruction.parent(), check.branch.target(check.passes));
        let follows = flow.predecessors(next) == [block]
            && flow.loop_of(next) == flow.loop_of(block)
            && next.predecessors() == [block]
            && !next.address_is_taken()
            && !next.instructions().any(is_pinned);
        check_in(next).filter(|_| follows)
    };
    std::iter::successors(check_in(first), after).take(LONGEST_RUN).collect()
}

/// A value as another, if it is no constant, plus a constant.
fn offset_of(value: Value) -> (Option<Value>, i128) {
    let is_sum = value.is(Opcode::Add) || value.is(Opcode::Or);
    match (value.as_int(), is_sum.then(|| value.operand(1).as_int()).flatten()) {
        (Some(constant), _) => (None, constant),
        (_, Some(constant)) => (Some(value.operand(0)), constant),
        _ => (Some(value), 0),
    }
}

/// The inequalities that a part may stand for, each with its reach. These are only guesses.
fn readings(part: Condition) -> Vec<(Pair, i128)> {
    let sides = match (part.inequality(), part.comparison()) {
        (Some(test), _) => vec![(test.lesser, test.greater, test.sign, test.gap)],
        // LLVM makes this of `a < b` once it knows that `a <= b`.
        (_, Some((Predicate::NotEqual, a, b))) => {
            vec![(a, b, Sign::Unsigned, 1), (b, a, Sign::Unsigned, 1)]
        }
        _ => Vec::new(),
    };
    let read = |(lesser, greater, sign, gap): (Value, Value, Sign, i128)| {
        let ((base, ahead), (limit, beyond)) = (offset_of(lesser), offset_of(greater));
        let reach = ahead + gap - beyond;
        let is_plain = greater.ty().is_int() && (0..FURTHEST).contains(&reach);
        is_plain.then_some((Pair { base, limit: limit?, sign }, reach))
    };
    sides.into_iter().filter_map(read).collect()
}

/// The first run in a chain that pays, and the position after it.
fn first_run(model: &mut Model, chain: &[Check], forced: bool) -> Option<(Run, usize)> {
    let mut groups = OrderedMap::<Pair, Vec<(usize, i128)>>::default();
    for (n, check) in chain.iter().enumerate() {
        for (pair, reach) in check.condition().parts().into_iter().flat_map(readings) {
            groups.entry(pair).or_default().push((n, reach));
        }
    }
    groups.into_iter().find_map(|(pair, members)| {
        let &(last, reach) = members.iter().rev().max_by_key(|&&(_, reach)| reach)?;
        // The first check may be what shows that the test cannot wrap.
        members.iter().take(2).filter(|&&(first, _)| first < last).find_map(|&(first, _)| {
            let (chain, within) = (&chain[first..=last], first..=last);
            let merged =
                members.iter().filter(|(n, _)| within.contains(n)).map(|&(n, _)| n - first);
            let merged = Vec::from_iter(merged);
            (forced || runs::pays(model.context, chain, &merged)).then_some(())?;
            let run = Run::prove(model, chain, pair, reach)?;
            let is_gone = |&n: &usize| {
                run.folds.iter().any(|f| f.check.branch.instruction == chain[n].branch.instruction)
            };
            merged.iter().all(is_gone).then_some((run, last + 1))
        })
    })
}

impl Test {
    /// What is not negative exactly if the test is true.
    fn room(self, place: &mut Place) -> Poly {
        let Pair { base, limit, sign } = self.pair;
        let base = base.map(|base| place.reading(base, sign)).unwrap_or_default();
        place.reading(limit, sign) - base - self.reach
    }

    /// The test before a branch, if it can be made there.
    fn before(model: &mut Model, at: Value, pair: Pair, reach: i128) -> Option<Test> {
        let (flow, width) = (model.context.flow, model.width(pair.limit)?);
        let most = Interval::of_type(width, pair.sign).high;
        // If the branch's own condition is poison, the program is undefined at once.
        model.before(at).supposing(at.operand(0), |place| {
            let is_ready = |value| flow.is_available(value, at) && place.is_defined(value);
            (reach <= most && pair.base.into_iter().chain([pair.limit]).all(is_ready))
                .then_some(())?;
            let test = Test { pair, reach, subtracts: false };
            let base = pair.base.map(|base| place.reading(base, pair.sign)).unwrap_or_default();
            if place.proves(&(-base - reach + most)) {
                return Some(test);
            }
            let distance = Test { reach: 0, ..test }.room(place);
            (pair.sign == Sign::Unsigned && place.proves(&distance))
                .then_some(Test { subtracts: true, ..test })
        })
    }

    /// The largest reach for which the test is true once a chain has passed. Each check's own reach
    /// is proved from the one before it, which shows that its sum does not wrap.
    fn shown_by(self, model: &mut Model, chain: &[Check], room: &Poly) -> Option<i128> {
        let (witness, mut shown) = (chain[0].branch.condition, None);
        let room_for = |reach: i128| room + (self.reach - reach);
        for check in chain {
            let mut place = model.before(check.branch.instruction);
            shown.inspect(|&reach| place.given(Fact::plain(room_for(reach)), witness));
            for part in check.condition().parts() {
                place.pass(part);
                for (pair, reach) in readings(part) {
                    if pair == self.pair && Some(reach) > shown && place.proves(&room_for(reach)) {
                        shown = Some(reach);
                    }
                }
            }
        }
        shown
    }

    fn emit(self, at: Value) -> Value {
        let (builder, Pair { base, limit, sign }) = (Builder::before(at), self.pair);
        let reach = limit.ty().constant(self.reach);
        let (greater, lesser) = match base {
            Some(base) if self.subtracts => (builder.sub(limit, base), reach),
            Some(base) => (limit, builder.add(base, reach)),
            None => (limit, reach),
        };
        builder.compare(Predicate::Ordered(sign, Order::GreaterOrEqual), greater, lesser)
    }
}

impl Run {
    fn prove(model: &mut Model, chain: &[Check], pair: Pair, reach: i128) -> Option<Run> {
        let first = chain[0].branch.instruction;
        let test = Test::before(model, first, pair, reach)?;
        let room = model.before(first).supposing(first.operand(0), |place| test.room(place));

        (test.shown_by(model, chain, &room) >= Some(reach)).then_some(())?;
        let mut fold = |&check: &Check| {
            let question = Question::about(check);
            let mut place = model.before(check.branch.instruction);
            place.given(Fact::plain(room.clone()), first.operand(0));
            Fold::of(&question, question.answer_at(place, Reach::Proof).iter().map(Result::is_ok))
        };
        Some(Run {
            test,
            chain: chain.to_vec(),
            folds: chain.iter().filter_map(&mut fold).collect(),
        })
    }

    fn blocks(&self) -> Vec<Block> {
        self.chain.iter().map(|check| check.branch.instruction.parent()).collect()
    }

    /// Returns the old conditions.
    fn apply(&self, function: &Function) -> Vec<Value> {
        let (first, last) = (self.chain[0].branch.instruction, self.chain[self.chain.len() - 1]);
        let holds = self.test.emit(first);
        let (head, start) = (first.parent(), first.split_block_before());
        let blocks = self.blocks();
        let old = CloneMap::of_blocks(&blocks, start, ".checked");
        old.blocks.iter().for_each(|block| block.terminator().set_label(OLD, Some("")));
        let jump = head.terminator();
        let branch = Builder::before(jump).branch(holds.named("tl.run"), start, old.block(start));
        branch.set_branch_weights(CERTAIN);
        jump.erase();

        let (end, rare) = (old.value(last.branch.instruction), last.branch.instruction.as_branch());
        let rare = rare.expect("it is one").target(!last.passes);
        audit::edge(function, end, rare, "this check fails once the test of its run has failed");
        end.copy_metadata("llvm.loop", None);
        fold::keep_only_edge(end, rare);
        join_values(&blocks, &old);
        self.folds.iter().map(|fold| fold.apply(function, |value| value)).collect()
    }
}

/// The values of a chain that are used outside it.
fn leaving(blocks: &[Block]) -> Vec<Value> {
    let is_outside = |user: &Value| user.is(Opcode::Phi) || !blocks.contains(&user.parent());
    let values = blocks.iter().flat_map(|block| block.instructions());
    values.filter(|value| value.users().iter().any(is_outside)).collect()
}

/// Gives the uses of a chain's values outside it the value from whichever chain has run.
fn join_values(blocks: &[Block], copy: &CloneMap) {
    for value in leaving(blocks) {
        let mut variable = SsaUpdater::new(value.ty(), &value.name());
        variable.define(value.parent(), value);
        variable.define(copy.block(value.parent()), copy.value(value));
        tidy::redirect_uses(value, |user, place| match user.is(Opcode::Phi) {
            _ if blocks.contains(&place) => None,
            true => Some(variable.at_end(place)),
            false => Some(variable.at_start(place)),
        });
    }
}
