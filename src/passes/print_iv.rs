//! `print<tl-iv>`: each loop's basic induction variables, their families, and its trip counts.
//!
//! A derived variable `<i, a, b>` has the value `a*i + b`, modulo the size of its type. An
//! extension of `i` is in the family only if `i` cannot wrap. It shows the loops in canonical
//! form, as the passes see them, and changes nothing.

use super::Pass;
use crate::analysis::failures::Failures;
use crate::analysis::family::{Basis, Families, Member};
use crate::analysis::flow::Loop;
use crate::analysis::induction::Variable;
use crate::analysis::range::{Context, Model};
use crate::arith::Poly;
use crate::llvm::{Function, Names, OrderedSet, Sign};
use crate::options::Options;
use crate::rewrite::form_loops;

pub const PASS: Pass = Pass { name: c"print<tl-iv>", options: &[], run };

fn run(function: &mut Function, _: &Options) {
    function.print_line(&format!("induction variables of {}:", function.name()));
    function.with_copy(print);
}

fn print(function: &mut Function) {
    let flow = form_loops(function);
    let (failures, names) = (Failures::new(&flow), Names::new(function));
    for l in flow.loops() {
        let mut model = Model::new(Context::new(function, &flow, &failures), Some(l.id));
        function.print_line(&format!("  loop {}:", names.block(l.header)));
        let families = Families::of(&mut model, l);
        let derived: Vec<_> =
            families.members.iter().map(|m| derived(&mut model, l, &families, m, &names)).collect();
        for family in (0..families.variables.len()).map(Some).chain([None]) {
            if let Some(variable) = family.map(|family| &families.variables[family]) {
                function.print_line(&format!("    {}", basic(&mut model, l, variable, &names)));
            }
            for (_, line) in derived.iter().filter(|(own, _)| *own == family) {
                function
                    .print_line(&format!("    {}{line}", if family.is_some() { "  " } else { "" }));
            }
        }
        for line in counts(&mut model, l, &names) {
            function.print_line(&format!("    {line}"));
        }
    }
}

fn basic(model: &mut Model, l: &Loop, variable: &Variable, names: &Names) -> String {
    let [least, greatest] = model.show_steps(l, variable, names);
    let (kind, step) = match model.is_linear(l, variable) {
        true if variable.updates() > 1 => ("stepped several times", least),
        true => ("linear", least),
        false => ("conditional", format!("{least} to {greatest}")),
    };
    let mut text = format!(
        "basic {}: {kind}, {}, start {}, step {step}",
        names.value(variable.phi),
        if variable.phi.ty().is_pointer() { "pointer" } else { "integer" },
        names.value(variable.start),
    );
    for (sign, name) in [(Sign::Signed, ", nsw"), (Sign::Unsigned, ", nuw")] {
        let mut place = model.at_result(variable.phi);
        let reading = place.reading(variable.phi, sign);
        let unwrapped = place.without_wrap(&reading, l.id);
        if unwrapped.is_some() && (sign == Sign::Unsigned || variable.phi.ty().is_int()) {
            text += name;
        }
    }
    text
}

/// The family of a member and its line. One that is no whole multiple of a single basic variable
/// is given in terms of the iteration, and has no family.
fn derived(
    model: &mut Model,
    l: &Loop,
    families: &Families,
    member: &Member,
    names: &Names,
) -> (Option<usize>, String) {
    let offset = member.base.map_or(0.into(), |base| model.at_result(member.value).residue(base))
        + &member.offset;
    let (family, basis, scale, offset) = match member.basis {
        Basis::State { family, state, .. } => {
            (Some(family), names.value(state), member.scale.clone(), offset)
        }
        Basis::Iteration => match multiple(model, l, families, member) {
            Some((family, scale, start)) => {
                let offset = offset - &scale * start;
                (Some(family), names.value(families.variables[family].phi), scale, offset)
            }
            None => (None, format!("#{}", names.block(l.header)), member.scale.clone(), offset),
        },
    };
    let iteration = Poly::from(model.iteration(l.id));
    let scale = model.show(&(scale + &member.curve * iteration), names);
    (
        family,
        format!(
            "derived {}: <{basis}, {scale}, {}>",
            names.value(member.value),
            model.show(&offset, names)
        ),
    )
}

/// The basic variable that a member is computed from, the member's multiple of it, and its start.
fn multiple(
    model: &mut Model,
    l: &Loop,
    families: &Families,
    member: &Member,
) -> Option<(usize, Poly, Poly)> {
    const MOST_OPERANDS: usize = 64;
    let mut sources = OrderedSet::from_iter([member.value]);
    for n in 0..MOST_OPERANDS {
        let Some(&value) = sources.get_index(n) else { break };
        if families.family_of(value).is_none() {
            sources.extend(
                value.operands().filter(|&operand| model.context.flow.defines(l.id, operand)),
            );
        }
    }
    let mut owners = sources.iter().filter_map(|&value| families.family_of(value));
    let family = owners
        .next()
        .filter(|&first| owners.all(|other| other == first) && member.curve == 0.into())?;
    let variable = &families.variables[family];
    let sign = model.variable_sign(variable);
    let mut place = model.at_result(variable.phi);
    let reading = place.reading(variable.phi, sign);
    let (unwrapped, _) = place.unwrap(&reading, l.id);
    let (step, start) = model.linear(&unwrapped, l.id)?;
    let scale = match (step.as_constant(), step.as_atom()) {
        (Some(step), _) => member.scale.divided_by(step)?,
        (_, Some(step)) => Some(member.scale.split(step)).filter(|(_, rest)| *rest == 0.into())?.0,
        _ => member.scale.ratio_to(&step)?.into(),
    };
    Some((family, scale, start))
}

fn counts(model: &mut Model, l: &Loop, names: &Names) -> Vec<String> {
    let counts = model.exit_counts(l.id);
    let mut lines = Vec::new();
    for exit in counts.iter().rev() {
        let mut line = format!(
            "exit {}: after {} {} back edges",
            names.block(exit.block),
            if exit.decides { "exactly" } else { "at most" },
            model.show(&exit.count, names)
        );
        for (n, need) in exit.needs.iter().enumerate() {
            line += &format!(
                "{} {} >= 0",
                if n == 0 { ", if" } else { " and" },
                model.show(need, names)
            );
        }
        lines.push(line);
    }
    // The body runs once more than the back edge, unless the test comes before it.
    let trips = counts.iter().find(|exit| exit.needs.is_empty()).map(|exit| {
        let bottom = exit.block != l.header || exit.onward == l.header;
        let exact = exit.decides && l.exits.len() == 1;
        let trips = model.show(&(&exit.count + i128::from(bottom)), names);
        if exact { trips } else { format!("at most {trips}") }
    });
    lines.push(format!("trip count: {}", trips.as_deref().unwrap_or("unknown")));
    lines
}
