//! The option `count`: the program records how often its guards, loops and checks run.
//!
//! Passes only label what they leave behind. The counters are added after the last of them, so a
//! counting build makes the same choices as the one that ships. docs/counting.md has the format.

use super::form_loops;
use super::versioning::{self, is_marked};
use crate::analysis::failures::Failures;
use crate::analysis::flow::{Flow, Loop, LoopId};
use crate::analysis::suspects::Kinds;
use crate::llvm::{Block, Branch, Builder, Function, OrderedMap, Row, Set, Site, Trait, Value};
use std::fmt::Write;

const VERSION: u32 = 1;
/// The metadata on a guard and on a kept check, each with fields of its line.
const GUARD: &str = "tightloop.count.guard";
const CHECK: &str = "tightloop.count.check";
/// The metadata on a check, and the property of a loop, that has its counter.
const COUNTED: &str = "tightloop.counted";

/// Labels a branch whose true side leads to a fast copy.
pub fn label_guard(function: &Function, branch: Value, outlook: &str) {
    if function.is_counted() {
        let fields = format!(r#""pass":"{}","outlook":"{outlook}""#, function.pass_name());
        branch.set_label(GUARD, Some(&fields));
    }
}

/// Labels a check with the name of the remark that says why it stays.
pub fn label_check(function: &Function, branch: Value, reason: &str) {
    if function.is_counted() {
        branch.set_label(CHECK, Some(&format!(r#""reason":"{reason}""#)));
    }
}

/// Adds the counters.
pub fn finish(function: &mut Function) {
    let flow = form_loops(function);
    let mut counter = Counter::new(function, &flow);
    counter.guards();
    counter.checks(&Failures::with_kinds(&flow, Kinds::ALL));
    flow.loops().iter().filter(|l| !is_marked(l, COUNTED)).for_each(|l| counter.one_loop(l));
}

struct Counter<'c> {
    function: &'c mut Function,
    flow: &'c Flow,
    /// The fields that name the function.
    names: String,
    rows: usize,
    /// The loops that a false guard leads to.
    originals: Set<LoopId>,
    one: Value,
}

impl<'c> Counter<'c> {
    fn new(function: &'c mut Function, flow: &'c Flow) -> Self {
        let [name, symbol] = [function.demangled_name(), function.name()].map(|text| quoted(&text));
        let one = Builder::before(function.entry().terminator()).boolean(true);
        let names = format!(r#""function":{name},"symbol":{symbol}"#);
        Counter { function, flow, names, rows: 0, originals: Set::default(), one }
    }

    fn row(&mut self, kind: &str, site: Site, fields: &str, counts: &[&str]) -> Row {
        self.rows += 1;
        let place = site.location().map(|(file, line, column)| {
            format!(r#","file":{},"line":{line},"column":{column}"#, quoted(&file))
        });
        let (names, id, place) = (&self.names, self.rows, place.unwrap_or_default());
        let head = format!(r#"{{"version":{VERSION},"kind":"{kind}",{names},"id":{id}{place}"#);
        let mut pieces = Vec::from_iter(counts.iter().map(|name| format!(r#","{name}":"#)));
        pieces[0].insert_str(0, &format!("{head},{fields}"));
        pieces.push("}".to_owned());
        self.function.new_row(&pieces)
    }

    fn checks(&mut self, failures: &Failures) {
        let flow = self.flow;
        for &block in flow.blocks().iter().filter(|&&block| failures.any_check(block).is_some()) {
            let (end, own) = (block.terminator(), flow.loop_of(block).map(|id| &flow[id]));
            if end.label(COUNTED).is_some() {
                continue;
            }
            let fields =
                [Some(own.map_or(r#""depth":0"#.into(), |l| self.describe(l))), end.label(CHECK)];
            let fields = Vec::from_iter(fields.into_iter().flatten()).join(",");
            let site = own.map_or(Site::instruction(end), |l| l.site_of(end));
            self.row("check", site, &fields, &["runs"]).add(0, end, self.one);
            end.set_label(COUNTED, Some(""));
        }
    }

    /// A guard is a chain of branches with one false side.
    fn guards(&mut self) {
        let mut guards = OrderedMap::<_, Vec<Branch>>::default();
        for branch in self.flow.blocks().iter().filter_map(|block| block.terminator().as_branch()) {
            if let Some(fields) = branch.instruction.label(GUARD) {
                guards.entry((branch.if_false, fields)).or_default().push(branch);
            }
        }
        for ((checked, fields), chain) in guards {
            let last = chain[chain.len() - 1];
            let original = loop_behind(self.flow, checked);
            self.originals.extend(original.map(|l| l.id));
            let site = original.map_or(Site::instruction(last.instruction), Loop::site);
            let row = self.row("guard", site, &fields, &["true", "false"]);
            // The options of an `or` join there.
            let passed = last.if_true.insertion_point().filter(|_| self.joins_only(last));
            match passed {
                Some(at) => row.add(0, at, self.one),
                None => row.add(0, last.instruction, last.condition),
            }
            for Branch { instruction, condition, .. } in chain {
                row.add(1, instruction, Builder::before(instruction).not(condition));
                instruction.set_label(GUARD, None);
                instruction.set_label(COUNTED, Some(""));
            }
        }
    }

    /// Whether only branches of guards lead to where this one does.
    fn joins_only(&self, last: Branch) -> bool {
        let is_guard = |from: &Block| from.terminator().may(&[Trait::Guard]);
        self.flow.predecessors(last.if_true).iter().all(is_guard)
    }

    fn describe(&self, l: &Loop) -> String {
        let is_original = self.flow.outwards(Some(l.id)).any(|id| self.originals.contains(&id));
        let copy = match (is_original, is_marked(l, versioning::COPIED)) {
            (true, _) => "original",
            (_, true) => "fast",
            _ => "only",
        };
        format!(r#""depth":{},"copy":"{copy}""#, l.depth)
    }

    fn one_loop(&mut self, l: &Loop) {
        let Some((preheader, top)) = l.preheader.zip(l.header.insertion_point()) else { return };
        let row = self.row("loop", l.site(), &self.describe(l), &["entries", "iterations"]);
        row.add(0, preheader.terminator(), self.one);
        row.add(1, top, self.one);
        versioning::mark_one(l, COUNTED);
    }
}

/// The first loop on a guard's false side, which may lie behind the guard of another pass.
fn loop_behind(flow: &Flow, checked: Block) -> Option<&Loop> {
    const LONGEST_WAY: usize = 8;
    let mut way = std::iter::successors(Some(checked), |b| b.successors().last()).take(LONGEST_WAY);
    way.find_map(|block| flow.loop_of(block).map(|id| &flow[id]).filter(|l| l.header == block))
}

/// A JSON string.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            ..' ' => write!(quoted, "\\u{:04x}", c as u32).expect("a string takes any text"),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
