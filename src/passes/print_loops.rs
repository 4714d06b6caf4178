//! `print<tl-loops>`: each loop's header, preheader, back edges, exits, nesting and dominators,
//! as LLVM's LoopInfo and dominator tree have them. It changes nothing.

use super::Pass;
use crate::analysis::flow::Flow;
use crate::llvm::{Block, Function, Names};
use crate::options::Options;

pub const PASS: Pass = Pass { name: c"print<tl-loops>", options: &[], run };

fn run(function: &mut Function, _: &Options) {
    let (flow, names) = (Flow::new(function), Names::new(function));
    let name = |block: Option<Block>| block.map_or("none".to_owned(), |block| names.block(block));
    let edge = |from, to| format!("{} -> {}", names.block(from), names.block(to));
    let list = |items: Vec<String>| if items.is_empty() { "none".into() } else { items.join(", ") };

    function.print_line(&format!("loops of {}:", function.name()));
    for l in flow.loops() {
        let dominators = l.blocks.iter().map(|&block| {
            format!("idom({}) = {}", names.block(block), name(flow.immediate_dominator(block)))
        });
        function.print_line(&format!("  loop {}: depth {}", names.block(l.header), l.depth));
        for (label, text) in [
            ("parent", name(l.parent.map(|parent| flow[parent].header))),
            ("header", names.block(l.header)),
            ("preheader", name(l.preheader)),
            ("blocks", list(l.blocks.iter().map(|&block| names.block(block)).collect())),
            ("back edges", list(l.latches.iter().map(|&latch| edge(latch, l.header)).collect())),
            ("exits", list(l.exits.iter().map(|&(from, to)| edge(from, to)).collect())),
            (
                "inner loops",
                list(l.children.iter().map(|&c| names.block(flow[c].header)).collect()),
            ),
            ("dominators", list(dominators.collect())),
        ] {
            function.print_line(&format!("    {label}: {text}"));
        }
    }
}
