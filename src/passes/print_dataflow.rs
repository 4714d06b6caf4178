//! `print<tl-dataflow>`: the expressions that are available, partially available and anticipated
//! at the top of each block, after its phis, as `tl-cse` and `tl-pre` see them. It changes nothing.

use super::Pass;
use crate::analysis::dataflow::{Extent, Graph, OverBudget, STEPS_PER_FUNCTION};
use crate::analysis::expression::Expression;
use crate::analysis::flow::Flow;
use crate::llvm::{Block, Function, Names, Opcode, OrderedMap, Sign, Value};
use crate::options::Options;

pub const PASS: Pass = Pass { name: c"print<tl-dataflow>", options: &[], run };

fn run(function: &mut Function, _: &Options) {
    let (flow, names) = (Flow::new(function), Names::new(function));
    let mut graph = Graph::new(function, &flow, STEPS_PER_FUNCTION);
    function.print_line(&format!("data flow of {}:", function.name()));
    let Ok(rows) = search_everything(&mut graph) else {
        return function.print_line("  too large to print");
    };
    let properties = [
        ("available", graph.available()),
        ("partially available", graph.partially_available(|_| true)),
        ("anticipated", graph.anticipated(|_| true)),
    ];
    for (&block, nodes) in flow.blocks().iter().zip(&rows) {
        function.print_line(&format!("  block {}:", names.block(block)));
        for (label, bits) in &properties {
            let holding = nodes.iter().filter(|&&n| bits[n]);
            let items: Vec<_> = holding.map(|&n| spell(graph.expression(n), &names)).collect();
            let list = if items.is_empty() { "none".to_owned() } else { items.join(", ") };
            function.print_line(&format!("    {label}: {list}"));
        }
    }
}

/// For each block, the nodes of the function's expressions whose leaves exist at its top.
fn search_everything(graph: &mut Graph) -> Result<Vec<Vec<usize>>, OverBudget> {
    let (flow, mut firsts) = (graph.flow, OrderedMap::default());
    for &(inst, id) in graph.catalogue.occurrences.iter().filter(|(i, _)| !i.is(Opcode::Store)) {
        firsts.entry(id).or_insert(inst);
    }
    if firsts.len() * flow.blocks().len() > STEPS_PER_FUNCTION as usize {
        return Err(OverBudget);
    }
    let row = |&block: &Block| {
        let exists = |leaf: Value| {
            leaf.block().is_none_or(|parent| match parent == block {
                true => leaf.is(Opcode::Phi),
                false => flow.dominates(parent, block),
            })
        };
        let mut nodes = Vec::new();
        for (&id, &inst) in &firsts {
            if graph.catalogue.get(id).leaves().all(exists) {
                nodes.push(graph.search(block, (inst, id), Extent::Whole)?);
            }
        }
        Ok(nodes)
    };
    flow.blocks().iter().map(row).collect()
}

fn spell(expression: &Expression, names: &Names) -> String {
    match expression {
        Expression::Operation(operation) => {
            let operands: Vec<_> = operation.operands.iter().map(|&v| names.value(v)).collect();
            let opcode = operation.model.opcode().expect("a model is an instruction");
            format!("{}({})", format!("{opcode:?}").to_lowercase(), operands.join(", "))
        }
        Expression::Memory(_, address) => {
            let terms = address.terms.iter().map(|term| {
                let (scale, value) = (term.scale, names.value(term.value));
                match term.extension {
                    Some(Sign::Signed) => format!(" + {scale} * sext({value})"),
                    Some(Sign::Unsigned) => format!(" + {scale} * zext({value})"),
                    None => format!(" + {scale} * {value}"),
                }
            });
            let offset = (address.offset != 0).then(|| format!(" + {}", address.offset));
            format!(
                "load({}{})",
                names.value(address.base),
                terms.chain(offset).collect::<String>()
            )
        }
    }
}
