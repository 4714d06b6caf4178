//! Testing the facts that a proof used, at the place where it was made.
//!
//! An iteration, or the sum of a variable's steps, gets a counter of its own. A fact is left out if
//! it speaks of a number that the program does not have at that place.

use super::{AUDIT, marked, message, test};
use crate::analysis::conditions::Condition;
use crate::analysis::effects;
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::range::{Leaf, Model, Terms};
use crate::arith::{AtomId, Fact, Sign, exact};
use crate::llvm::{Builder, Map, Names, Opcode, OrderedMap, Value};
use crate::rewrite::code::{Code, Leaves};
use crate::rewrite::expand;

/// The tallest expression that is computed for a test.
const TALLEST: u32 = 32;

/// A fact that was believed before an instruction, if some conditions hold there. A later one may be
/// poison where an earlier one fails.
pub struct Claim<'c> {
    pub at: Value,
    pub given: &'c [Condition],
    pub fact: &'c Fact,
}

struct Test {
    place: Value,
    given: Vec<Condition>,
    fact: Fact,
    message: String,
}

/// The tests for the proofs of one model.
#[derive(Default)]
pub struct Claims {
    tests: Vec<Test>,
    /// The atoms that need a counter, and the counter once it is made.
    counters: OrderedMap<AtomId, Option<Value>>,
}

impl Claims {
    /// `is_preloaded` says which of the loop's loads will have a stand-in before it.
    pub fn plan<'c>(
        model: &Model,
        claims: impl IntoIterator<Item = Claim<'c>>,
        is_preloaded: &dyn Fn(Value) -> bool,
    ) -> Claims {
        let (function, flow, terms) = (model.context.function, model.context.flow, model.terms());
        let (mut planned, mut names) = (Claims::default(), None);
        for Claim { at, given, fact } in claims.into_iter().filter(|_| function.is_audited()) {
            let mut counted = Vec::new();
            let mut verdicts = Map::default();
            let mut has = |value| is_at_hand(flow, value, at, is_preloaded, TALLEST, &mut verdicts);
            let is_missing = &mut |atom| match terms.leaf(atom) {
                Some(Leaf::Read(value, _) | Leaf::Start(value)) => !has(value),
                Some(Leaf::Rise { load, first }) => {
                    model.width(load) != Some(64) || !has(load) || !has(first)
                }
                Some(Leaf::Travel { is_small: false, .. }) => true,
                Some(leaf) => {
                    counted.push(atom);
                    let l = loop_of(flow, leaf);
                    l.ends().is_none() || l.header.insertion_point().is_none()
                }
                None => false,
            };
            let mut polys = fact.needs.iter().chain([&fact.poly]);
            if polys.all(|poly| poly.is_known() && !terms.symbols.contains(poly, is_missing)) {
                let names = names.get_or_insert_with(|| Names::new(function));
                let text = terms.spell(flow, names, |printer| printer.fact(fact));
                let (given, message) = (given.to_vec(), message(function, at, &text));
                planned.tests.push(Test { place: at, given, fact: fact.clone(), message });
                planned.counters.extend(counted.into_iter().map(|atom| (atom, None)));
            }
        }
        planned
    }

    /// Adds the counters. Call it before any loop is copied, so that the copies have them too.
    pub fn add_counters(&mut self, flow: &Flow, terms: &Terms) {
        for (&atom, counter) in &mut self.counters {
            let leaf = terms.leaf(atom).expect("only leaves are counted");
            let l = loop_of(flow, leaf);
            let (preheader, latch) = l.ends().expect("the plan checked the loop's shape");
            // A variable may travel further than its own type reaches.
            let width = if leaf.value().is_some() { 128 } else { 64 };
            let word = l.header.terminator().ty().sibling_int(width);
            let phi = Builder::phi(l.header, word).named("tl.audit.count");
            phi.mark(AUDIT);
            let next = marked(latch.terminator(), |builder| {
                let Some(variable) = leaf.value() else {
                    return builder.add(phi, word.constant(1));
                };
                let next = variable.incoming_from(latch).expect("a phi of the header");
                let [now, next] = [variable, next].map(|value| match value.ty().is_pointer() {
                    true => builder.cast(Opcode::PtrToInt, value, builder.int_type(64)),
                    false => value,
                });
                builder.add(phi, builder.resize(builder.sub(next, now), word, Sign::Signed))
            });
            for from in l.header.predecessors() {
                phi.add_incoming(if from == preheader { word.constant(0) } else { next }, from);
            }
            *counter = Some(phi);
        }
    }

    /// Emits the tests, in the copy of the code that `copy` leads to. `preloaded` gives a load's
    /// stand-in.
    pub fn apply(
        &self,
        flow: &Flow,
        terms: &Terms,
        copy: &dyn Fn(Value) -> Value,
        preloaded: &dyn Fn(Value) -> Option<Value>,
    ) {
        for Test { place, given, fact, message } in &self.tests {
            let (values, frozen) = Default::default();
            let (place, claims) = (*place, self);
            let leaves = AtPlace { flow, terms, claims, place, copy, preloaded, values, frozen };
            let code = &mut Code { at: copy(place), leaves };
            test(copy(place), message, |builder| {
                let (holds, excused) =
                    (exact::evaluate(code, &terms.symbols, fact), builder.boolean(true));
                given.iter().rev().fold(holds, |holds, part| match part.is {
                    true => builder.select(copy(part.value), holds, excused),
                    false => builder.select(copy(part.value), excused, holds),
                })
            });
        }
    }
}

fn loop_of(flow: &Flow, counted: Leaf) -> &Loop {
    &flow[match counted {
        Leaf::Iteration(l) => l,
        _ => counted.value().and_then(|phi| flow.loop_of(phi.parent())).expect("a header's phi"),
    }]
}

/// Whether `value` has been computed before `at`, or can be.
fn is_at_hand(
    flow: &Flow,
    value: Value,
    at: Value,
    is_preloaded: &dyn Fn(Value) -> bool,
    room: u32,
    verdicts: &mut Map<Value, bool>,
) -> bool {
    if let Some(&verdict) = verdicts.get(&value) {
        return verdict;
    }
    let verdict = is_preloaded(value)
        || flow.is_available(value, at)
        || room > 0
            && effects::is_repeatable(value)
            && value.operands().all(|v| is_at_hand(flow, v, at, is_preloaded, room - 1, verdicts));
    verdicts.insert(value, verdict);
    verdict
}

/// The numbers that atoms stand for at one place.
struct AtPlace<'p> {
    flow: &'p Flow,
    terms: &'p Terms,
    claims: &'p Claims,
    /// In the original code.
    place: Value,
    copy: &'p dyn Fn(Value) -> Value,
    preloaded: &'p dyn Fn(Value) -> Option<Value>,
    values: Map<Value, Value>,
    frozen: Map<Value, Value>,
}

impl AtPlace<'_> {
    fn value(&mut self, value: Value, at: Value) -> Value {
        if self.flow.is_available(value, self.place) {
            return (self.copy)(value);
        } else if let Some(known) = (self.preloaded)(value).or(self.values.get(&value).copied()) {
            return known;
        }
        let made = expand::speculate(value, at, |operand| self.value(operand, at));
        self.values.insert(value, made);
        made
    }

    fn freeze(&mut self, atom: AtomId, value: Value, at: Value) -> Value {
        let builder = Builder::before(at);
        let freeze = || builder.freeze(expand::as_integer(self.terms, atom, value, &builder));
        *self.frozen.entry(value).or_insert_with(freeze)
    }
}

impl Leaves for AtPlace<'_> {
    fn bits(&mut self, atom: AtomId, at: Value) -> (Value, Sign) {
        let preloaded = self.preloaded;
        let start = |load| preloaded(load).expect("a cursor is loaded before its loop");
        let (value, sign) = match self.terms.leaf(atom).expect("the atom is a leaf") {
            Leaf::Read(value, sign) => (self.value(value, at), sign),
            Leaf::Start(load) => (start(load), Sign::Unsigned),
            Leaf::Rise { load, first } => {
                let builder = Builder::before(at);
                let ends = [(self.copy)(load), start(first)];
                let [now, before] = ends.map(|value| self.freeze(atom, value, at));
                return (builder.sub(now, before), Sign::Unsigned);
            }
            Leaf::Iteration(_) | Leaf::Travel { .. } => {
                let counter = self.claims.counters[&atom].expect("the counters are made first");
                ((self.copy)(counter), Sign::Signed)
            }
        };
        (self.freeze(atom, value, at), sign)
    }
}
