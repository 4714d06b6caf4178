//! Basic induction variables, by their shape alone: header phis that come back to themselves
//! with something added. `range` gives them their arithmetic.

use super::conditions::{self, CheckedArithmetic, Condition, Conditions};
use super::flow::{Flow, Loop};
use crate::llvm::{Block, Flag, Map, Opcode, OrderedMap, Sign, Value};
use either::Either;

/// The most instructions that a variable may pass through in one iteration.
const LARGEST_WEB: usize = 48;

/// How one instruction makes a later state of a variable from earlier ones.
#[derive(Clone, Copy)]
pub enum Link {
    /// `from + amount`, or `from - amount`.
    Add { from: Value, amount: Value, negated: bool },
    /// A GEP on `from`.
    Offset { from: Value },
    /// A phi whose entries are all states.
    Join,
    /// A select between two states.
    Choice,
}

/// A header phi whose next value is, on every path, the phi plus some amounts.
#[derive(Clone)]
pub struct Variable {
    pub phi: Value,
    pub start: Value,
    pub next: Value,
    /// The states between `phi` and `next`, each after those that it is made from.
    pub web: OrderedMap<Value, Link>,
}

impl Variable {
    pub fn recognise(flow: &Flow, l: &Loop, phi: Value) -> Option<Variable> {
        let (preheader, latch) = l.ends()?;
        if !phi.ty().is_int() && !phi.ty().is_pointer() {
            return None;
        }
        let (start, next) = (phi.incoming_from(preheader)?, phi.incoming_from(latch)?);
        let mut search = Search { flow, l, links: Map::default(), phi };
        search.is_state(next).then(|| {
            let mut variable = Variable { phi, start, next, web: OrderedMap::default() };
            variable.collect(next, &search.links);
            variable
        })
    }

    fn collect(&mut self, state: Value, links: &Map<Value, Option<Link>>) {
        if let Some(&Some(link)) = links.get(&state).filter(|_| !self.web.contains_key(&state)) {
            sources(state, link).for_each(|source| self.collect(source, links));
            self.web.insert(state, link);
        }
    }

    /// Whether flags promise that no step wraps under `sign`, so that a state that is not poison
    /// is the start plus the true sum of the steps.
    pub fn never_wraps(&self, sign: Sign) -> bool {
        self.web.iter().all(|(&state, link)| match link {
            Link::Add { .. } => state.has(sign.no_wrap()) || state.has(Flag::Disjoint),
            Link::Offset { .. } => sign == Sign::Unsigned && state.has(Flag::InBounds),
            Link::Join | Link::Choice => true,
        })
    }

    /// Whether a step is an addition only by virtue of a flag, as `or disjoint` is, or has a
    /// source of poison that is no flag of its own.
    pub fn needs_flags(&self) -> bool {
        let is_ranged =
            |state: &Value| state.is(Opcode::ExtractValue) && state.operand(0).may_make_poison();
        self.web.keys().any(|state| state.is(Opcode::Or) || is_ranged(state))
    }

    /// What the steps depend on besides the variable: amounts, indices and selects' conditions.
    pub fn amounts(&self) -> impl Iterator<Item = Value> {
        self.web.iter().flat_map(|(&state, &link)| match link {
            Link::Add { amount, .. } => vec![amount],
            Link::Offset { .. } => state.operands().skip(1).collect(),
            Link::Choice => vec![state.operand(0)],
            Link::Join => Vec::new(),
        })
    }

    /// The number of additions in one iteration, over all paths.
    pub fn updates(&self) -> usize {
        self.web.values().filter(|link| !matches!(link, Link::Join | Link::Choice)).count()
    }
}

/// The states that `state` is made from.
pub fn sources(state: Value, link: Link) -> impl Iterator<Item = Value> {
    match link {
        Link::Add { from, .. } | Link::Offset { from } => Either::Left(std::iter::once(from)),
        // A select's first operand is its condition.
        Link::Join | Link::Choice => {
            Either::Right(state.operands().skip(state.is(Opcode::Select).into()))
        }
    }
}

struct Search<'a> {
    flow: &'a Flow,
    l: &'a Loop,
    phi: Value,
    /// `None` for a value that is no state, or whose search is under way.
    links: Map<Value, Option<Link>>,
}

impl Search<'_> {
    fn is_state(&mut self, value: Value) -> bool {
        if value == self.phi {
            return true;
        }
        if let Some(known) = self.links.get(&value) {
            return known.is_some();
        }
        // An inner loop, or an irreducible cycle, could add any number of times.
        let own = |block| self.flow.loop_of(block) == Some(self.l.id);
        if self.links.len() >= LARGEST_WEB || !value.block().is_some_and(own) {
            return false;
        }
        self.links.insert(value, None);
        let link = self
            .candidates(value)
            .into_iter()
            .find(|&link| sources(value, link).all(|source| self.is_state(source)));
        self.links.insert(value, link);
        link.is_some()
    }

    fn candidates(&self, value: Value) -> Vec<Link> {
        let checked = CheckedArithmetic::behind(value, 0);
        let operand = |n: usize| checked.map_or_else(|| value.operand(n), |c| c.operands[n]);
        let add =
            |n: usize, negated| Link::Add { from: operand(n), amount: operand(1 - n), negated };
        match checked.map(|c| c.opcode).or(value.opcode()) {
            Some(Opcode::Add) => vec![add(0, false), add(1, false)],
            Some(Opcode::Or) if value.has(Flag::Disjoint) => vec![add(0, false), add(1, false)],
            Some(Opcode::Sub) => vec![add(0, true)],
            Some(Opcode::GetElementPtr) => vec![Link::Offset { from: operand(0) }],
            Some(Opcode::Select) => vec![Link::Choice],
            Some(Opcode::Phi) if value.parent() != self.l.header => vec![Link::Join],
            _ => Vec::new(),
        }
    }
}

/// The conditions tested in the loop that have held whenever its back edge is taken, the last
/// tested first. Before the latch, only tests in `wanted` blocks count.
pub fn on_back_edge(flow: &Flow, l: &Loop, wanted: impl Fn(Block) -> bool) -> Conditions {
    /// How far up the dominator tree to look.
    const REACH: usize = 32;
    let Some((_, latch)) = l.ends() else { return Conditions::new() };
    let chain = std::iter::successors(Some(latch), |&block| flow.immediate_dominator(block));
    let earlier = chain
        .take_while(|&block| block != l.header)
        .take(REACH)
        .filter_map(|block| conditions::on_entry(flow, block))
        .filter(|&(from, _)| flow.loop_of(from) == Some(l.id) && wanted(from))
        .map(|(_, condition)| condition);
    conditions::on_edge(latch, l.header)
        .into_iter()
        .chain(earlier)
        .flat_map(|c| c.parts())
        .collect()
}

/// The value of a widened truth value that the loop's own test decides, as in
/// `i += (i < last)` in a loop that goes on only while `i < last`. It holds on the back edge, so
/// it describes the phi, and not the sum in the same iteration.
pub fn settled_amount(flow: &Flow, l: &Loop, amount: Value) -> Option<i128> {
    let (widened, one) =
        if amount.is(Opcode::SExt) { (amount.operand(0), -1) } else { (amount, 1) };
    let value = conditions::truth_value(widened)
        .filter(|&value| value != amount && (one == 1 || value == widened))?;
    let known = on_back_edge(flow, l, |_| true);
    let holds = |is| Condition { value, is }.parts().iter().all(|part| known.contains(part));
    [true, false].into_iter().find(|&is| holds(is)).map(|is| one * i128::from(is))
}
