//! Removing the computations whose value some or all paths already have.
//!
//! A *plan* says at which nodes of the data-flow graph the value is held in a register. There it is
//! a phi of what the predecessors hold, and an edge that brings nothing gets a new computation.
//! Each computation at the top of a held node is then replaced by the phi. `tl-cse` holds what is
//! available, and so inserts nothing. `tl-pre` holds more.

use super::numbering::{Reach, number_values};
use super::{fold, tidy};
use crate::analysis::address::Address;
use crate::analysis::dataflow::{ExpressionId, Extent, Graph, OverBudget, STEPS_PER_FUNCTION};
use crate::analysis::expression::{self, Expression};
use crate::analysis::flow::Flow;
use crate::analysis::profit::pressure;
use crate::llvm::{
    Block, Builder, Function, Map, Opcode, OrderedMap, OrderedSet, Set, Sign, Site, Trait, Value,
};
use crate::options::{Declared, Options};

/// The option that sets the data-flow steps for one function.
pub const BUDGET: Declared = Declared::Number("budget", 0..=u32::MAX);

/// The remark for a computation that was fully redundant.
pub const AVAILABLE: (&str, &str) =
    ("Available", "computation removed: every path to it has the value already");

/// Removing `a + b` exposes `(a + b) * c` to the next round. A fourth finds next to nothing.
const MOST_ROUNDS: usize = 3;

/// Alternates value numbering with the plans that `place` makes, until nothing more goes.
/// `place` is told whether this is the first round, which is the one to explain refusals in.
pub fn eliminate(
    function: &mut Function,
    options: &Options,
    place: impl Fn(&Function, &Graph, bool) -> Vec<bool>,
) {
    function.remove_unreachable_blocks();
    for round in 0..=MOST_ROUNDS {
        let flow = Flow::new(function);
        number_values(function, &flow, Reach::Dominators, round == 0);
        if round == MOST_ROUNDS {
            return;
        }
        let budget = options.number("budget").unwrap_or(STEPS_PER_FUNCTION);
        let Ok(graph) = survey(function, &flow, budget, options.forced()) else {
            let message = format_args!(
                "redundancies across joins kept: the search took more than {budget} steps; \
                split the function, or raise the option budget=N"
            );
            let site = Site::instruction(function.entry().terminator());
            return function.missed(site, "OverBudget", message);
        };
        let held = place(function, &graph, round == 0);
        if !apply(function, &graph, &held) {
            return;
        }
    }
}

/// Builds the graph for every computation that is worth a register.
fn survey<'a>(
    function: &'a Function,
    flow: &'a Flow,
    budget: u32,
    forced: bool,
) -> Result<Graph<'a>, OverBudget> {
    let mut graph = Graph::new(function, flow, budget);
    for (inst, id) in graph.catalogue.occurrences.clone() {
        let block = inst.parent();
        let is_test = matches!(inst.opcode(), Some(Opcode::ICmp | Opcode::FCmp));
        let is_candidate = inst.has_users() && graph.catalogue.get(id).exists_at_top_of(block);
        // An address is rebuilt from its scaled terms.
        let is_native = match graph.catalogue.get(id) {
            Expression::Memory(_, address) => address.width <= function.machine().multiplies,
            Expression::Operation(_) => true,
        };
        if is_candidate && is_native && (forced || !is_test && !pressure::folds_into_users(inst)) {
            // A cheap value is not carried round a loop: the phi would cost as much as it saves.
            let carries = forced || !pressure::is_cheap(inst);
            let extent = if carries { Extent::PreviousIteration } else { Extent::SameIteration };
            graph.search(block, (inst, id), extent)?;
        }
    }
    Ok(graph)
}

/// Returns whether anything was redundant.
fn apply(function: &Function, graph: &Graph, held: &[bool]) -> bool {
    let redundant: Vec<(usize, Value)> = (0..held.len())
        .filter_map(|n| Some((n, graph.nodes[n].local.exposed.filter(|_| held[n])?)))
        .collect();
    if redundant.is_empty() {
        return false;
    }
    let mut web = Web::new(graph, held, redundant.iter().map(|&(n, _)| n).collect());
    let mut models = OrderedMap::default();
    for &(n, inst) in &redundant {
        let model = *models.entry(web.class(n)).or_insert_with(|| inst.clone_before(inst));
        weaken(model, inst, true);
        if inst.is(Opcode::Load) {
            model.set_alignment(model.alignment().min(inst.alignment()));
        }
    }
    let (phis, inserted) = web.build(&models);
    let mut unused = Vec::new();
    for &(n, inst) in &redundant {
        unused.extend(inst.operands());
        inst.replace(phis[&n]);
    }
    models.into_values().for_each(Value::erase);
    function.flow_changed();
    fold::fold_values(function, phis.into_values().chain(inserted), &Set::default());
    tidy::erase_unused(unused);
    true
}

fn weaken(survivor: Value, other: Value, moves: bool) {
    assert!(survivor.intersect_with(other, moves), "only calls fail to intersect");
}

/// The phis that carry values from where they are computed to where they are wanted.
struct Web<'a> {
    graph: &'a Graph<'a>,
    held: &'a [bool],
    /// The nodes that get a phi.
    nodes: OrderedSet<usize>,
    /// A union-find forest of the expressions that phis connect. Each class has a *model*: a
    /// scratch instruction with only the flags and metadata that all its redundant members have.
    classes: Map<ExpressionId, ExpressionId>,
}

impl<'a> Web<'a> {
    fn class(&mut self, n: usize) -> ExpressionId {
        let mut id = self.graph.nodes[n].expression;
        while let Some(&parent) = self.classes.get(&id) {
            let next = self.classes.get(&parent).copied().unwrap_or(parent);
            self.classes.insert(id, next);
            id = next;
        }
        id
    }

    /// Gathers the nodes in `work`, and the held nodes that their values pass.
    fn new(graph: &'a Graph<'a>, held: &'a [bool], mut work: Vec<usize>) -> Web<'a> {
        let mut web = Web { graph, held, nodes: OrderedSet::default(), classes: Map::default() };
        while let Some(n) = work.pop() {
            if !web.nodes.insert(n) {
                continue;
            }
            for &earlier in &graph.nodes[n].before {
                let (ours, theirs) = (web.class(n), web.class(earlier));
                if ours != theirs {
                    web.classes.insert(theirs, ours);
                }
                if graph.nodes[earlier].local.transparent && held[earlier] {
                    work.push(earlier);
                }
            }
        }
        web
    }

    /// Returns each node's phi, and the computations inserted for them.
    fn build(
        &mut self,
        models: &OrderedMap<ExpressionId, Value>,
    ) -> (OrderedMap<usize, Value>, Vec<Value>) {
        let (graph, nodes) = (self.graph, self.nodes.clone());
        let edges =
            || nodes.iter().flat_map(|&n| graph.nodes[n].before.iter().map(move |&e| (e, n)));
        let blocks =
            |(earlier, n): (usize, usize)| (graph.nodes[earlier].block, graph.nodes[n].block);
        // The block that holds an edge's new code, which is its source unless it is critical.
        let mut landings = Map::default();
        for (from, to) in edges().filter(|&(e, _)| !graph.at_bottom(e, self.held)).map(blocks) {
            landings.entry((from, to)).or_insert_with(|| landing(graph.flow, from, to));
        }
        let phi =
            |n: usize| Builder::phi(graph.nodes[n].block, graph.nodes[n].like.ty()).named("held");
        let phis: OrderedMap<usize, Value> = nodes.iter().map(|&n| (n, phi(n))).collect();
        let (mut inserted, mut filled) = (OrderedMap::default(), Set::default());
        for (earlier, n) in edges() {
            let (from, to) = blocks((earlier, n));
            let source = landings.get(&(from, to)).copied().unwrap_or(from);
            // Splitting makes one edge of a switch's many.
            if source != from && !filled.insert((n, source)) {
                continue;
            }
            let model = models[&self.class(n)];
            let value = if let Some(provider) = graph.nodes[earlier].local.provider {
                if !provider.is(Opcode::Store) {
                    weaken(provider, model, false);
                }
                expression::provided_by(provider)
            } else if graph.at_bottom(earlier, self.held) {
                phis[&earlier]
            } else {
                let compute = || compute(graph.expression(earlier), model, source.terminator());
                *inserted.entry((earlier, source)).or_insert_with(compute)
            };
            phis[&n].add_incoming(value, source);
        }
        (phis, inserted.into_values().collect())
    }
}

/// Whether code can be put on the edges from `from` to `to`.
pub fn may_insert_on(from: Block, to: Block) -> bool {
    matches!(from.terminator().opcode(), Some(Opcode::Br | Opcode::Switch | Opcode::Invoke))
        && !to
            .instructions()
            .find(|inst| !inst.is(Opcode::Phi))
            .is_some_and(|i| i.may(&[Trait::ExceptionPad]))
}

fn landing(flow: &Flow, from: Block, to: Block) -> Block {
    if from.successors().count() == 1 {
        return from;
    }
    let block = from.split_edges_to(to).expect("the plan inserts only on edges that can be split");
    if flow.dominates(to, from) {
        block.terminator().copy_metadata("llvm.loop", Some(from.terminator()));
    }
    block
}

/// Computes `expression` before `at`, promising no more than `model` does.
fn compute(expression: &Expression, model: Value, at: Value) -> Value {
    let inst = match expression {
        Expression::Operation(operation) => {
            let copy = operation.model.clone_before(at);
            operation.operands.iter().enumerate().for_each(|(n, &v)| copy.set_operand(n, v));
            weaken(copy, model, true);
            copy
        }
        // Only the type tag is kept: a noalias scope may not hold in another iteration.
        Expression::Memory(ty, address) => {
            let builder = Builder::before(at);
            let load = builder.load(*ty, pointer_to(&builder, address), model.alignment());
            load.copy_metadata("tbaa", Some(model));
            load.named("early")
        }
    };
    inst.copy_line_from(model);
    inst
}

fn pointer_to(builder: &Builder, address: &Address) -> Value {
    if address.width == 0 {
        return address.base;
    }
    let ty = builder.int_type(address.width);
    let sum = address.terms.iter().fold(ty.constant(0), |sum, term| {
        let index = builder.resize(term.value, ty, term.extension.unwrap_or(Sign::Signed));
        builder.add(sum, builder.mul(index, ty.constant(term.scale.into())))
    });
    builder.offset(address.base, builder.add(sum, ty.constant(address.offset.into())))
}
