//! Derived variables and addresses as additive recurrences.
//!
//! Members that differ by a constant form a group, and share one recurrence. Where several arrays
//! are walked in step, and the target can scale an index, their groups share one index instead:
//! that is one addition in each iteration, not one for each array.

use super::{Refusal, recurrence};
use crate::analysis::family::{Basis, Families, Member};
use crate::analysis::flow::{Flow, Loop};
use crate::analysis::induction::Link;
use crate::analysis::profit::pressure::Registers;
use crate::analysis::profit::thresholds::{RESERVED_REGISTERS, SHARING_FROM};
use crate::analysis::range::{Context, Model, Sealed};
use crate::arith::Poly;
use crate::llvm::{Builder, Function, Map, Opcode, OrderedMap, Set, Type, Value};
use crate::options::Options;
use crate::rewrite::expand::Expander;
use crate::rewrite::{audit, tidy};

/// How far the operands of a member are searched for multiplications.
const DEEPEST: u32 = 8;

/// Members that differ only by constants, and for a varying step by their state.
struct Group {
    members: Vec<Member>,
    /// The type of the arithmetic: the members' own, or for addresses that of an offset.
    ty: Type,
    /// The first member's value in the first iteration, apart from its base.
    start: Poly,
    /// For a varying step, what the group gains at each addition to its basic variable.
    steps: Vec<(Value, Poly)>,
    /// The multiple of the shared index that the group uses, if it does.
    share: Option<i128>,
}

impl Group {
    fn leader(&self) -> &Member {
        &self.members[0]
    }
}

pub struct Plan {
    sealed: Sealed,
    families: Families,
    groups: Vec<Group>,
    /// The step of the shared index.
    unit: i128,
}

pub fn plan(context: Context, l: &Loop, options: &Options) -> Option<Plan> {
    let mut model = Model::new(context, Some(l.id));
    let families = Families::of(&mut model, l);
    report_wrapping(&mut model, l, &families);
    let (groups, unit) = Planner { model: &mut model, l, families: &families, options }.plan();
    (!groups.is_empty()).then(|| Plan { sealed: model.seal(), families, groups, unit })
}

impl Plan {
    pub fn apply(&self, function: &mut Function, flow: &Flow, l: &Loop) {
        // A recurrence is made from the operands of the values that it replaces.
        let mut expander = Expander::new(function, flow, &self.sealed).without_freezing();
        let sharer = self.groups.iter().find(|group| group.share.is_some()).map(|group| group.ty);
        let index = sharer
            .map(|ty| recurrence::stepped(l, ty.constant(0), ty.constant(self.unit), "tl.index"));
        let mut replaced = Vec::new();
        for group in &self.groups {
            let (name, message) = match (group.share, group.leader().base) {
                (Some(_), _) => {
                    ("IndexShared", "address reduced to an index that several arrays share")
                }
                (_, Some(_)) => {
                    ("AddressReduced", "address reduced to a pointer that steps with the loop")
                }
                _ if group.leader().curve != 0.into() => {
                    ("PolynomialReduced", "polynomial reduced to two additions")
                }
                _ => ("Reduced", "multiplication reduced to an addition"),
            };
            group.members.iter().for_each(|m| function.passed(l.site_of(m.value), name, message));
            replaced.extend(apply(group, l, &self.families, &mut expander, index));
        }
        audit::replace_all(
            function,
            &replaced,
            "this value equals the recurrence that replaced it",
        );
        tidy::erase_unused(replaced.into_iter().flat_map(|(old, new)| [new, old]));
    }
}

/// Reports the extensions that keep an index from being reduced.
fn report_wrapping(model: &mut Model, l: &Loop, families: &Families) {
    let function = model.context.function;
    if function.wants_remarks() {
        let members: Set<Value> = families.members.iter().map(|member| member.value).collect();
        let is_linear = |value| members.contains(&value) || families.family_of(value).is_some();
        let stuck = |inst: Value| {
            (inst.is(Opcode::SExt) || inst.is(Opcode::ZExt))
                && is_linear(inst.operand(0))
                && !is_linear(inst)
        };
        for inst in model.context.flow.own_instructions(l).filter(|&inst| stuck(inst)) {
            Refusal::MayWrap.report(function, l.site_of(inst));
        }
    }
}

struct Planner<'p, 'a> {
    model: &'p mut Model<'a>,
    l: &'p Loop,
    families: &'p Families,
    options: &'p Options,
}

impl Planner<'_, '_> {
    /// The groups to reduce, and the step of the shared index.
    fn plan(&mut self) -> (Vec<Group>, i128) {
        let (l, function) = (self.l, self.model.context.function);
        let values: Set<Value> = self.families.members.iter().map(|member| member.value).collect();
        let mut by_key = OrderedMap::<_, Vec<Member>>::default();
        for member in
            self.families.members.iter().filter(|member| self.is_candidate(member, &values))
        {
            let family = match member.basis {
                Basis::Iteration => None,
                Basis::State { family, sign, .. } => Some((family, sign)),
            };
            let Member { curve, scale, offset, base, value, .. } = member;
            let key = (family, value.ty(), *base, curve, scale, offset.without_constant());
            by_key.entry(key).or_default().push(member.clone());
        }
        let mut room = Registers::available(function).general.saturating_sub(RESERVED_REGISTERS);
        let mut groups = Vec::new();
        for members in by_key.into_values() {
            let site = l.site_of(members[0].value);
            let group = self.group(members, &values).and_then(|group| {
                let registers = 1 + usize::from(group.leader().scale.as_constant().is_none());
                let left = room.checked_sub(registers).or(self.options.forced().then_some(0));
                room = left.ok_or(Refusal::RegisterPressure)?;
                Ok(group)
            });
            match group {
                Ok(group) => groups.push(group),
                Err(refusal) => refusal.report(function, site),
            }
        }
        let unit = self.share_index(&mut groups);
        (groups, unit)
    }

    /// Whether the loop uses the member for more than other members, and it takes real work.
    fn is_candidate(&self, member: &Member, values: &Set<Value>) -> bool {
        let (flow, value) = (self.model.context.flow, member.value);
        let is_root = value
            .users()
            .iter()
            .any(|&user| flow.defines(self.l.id, user) && !values.contains(&user));
        let is_field = |gep: Value| {
            let mut chain =
                std::iter::successors(Some(gep), |p| values.contains(p).then(|| p.operand(0)));
            chain.all(|p| !values.contains(&p) || p.operands().skip(1).all(Value::is_constant))
        };
        // The vectorizer takes a variable that steps evenly, and no other.
        let is_even = member.basis == Basis::Iteration && member.curve == 0.into();
        is_root
            && (is_even || !self.l.asks_for_vectors())
            && if member.base.is_some() {
                !is_field(value)
            } else {
                multiplies(value, values, DEEPEST) > 0
            }
    }

    fn group(&mut self, members: Vec<Member>, values: &Set<Value>) -> Result<Group, Refusal> {
        let (leader, forced) = (&members[0], self.options.forced());
        let width = self.model.width(leader.value).expect("a member has a width");
        if leader.curve != 0.into() {
            let pays = forced || multiplies(leader.value, values, DEEPEST) > 1;
            (pays && self.options.is_on("polynomial"))
                .then_some(())
                .ok_or(Refusal::CheapMultiply)?;
        } else if !forced && members.iter().all(|member| self.is_free(member, values)) {
            return Err(Refusal::AddressingMode);
        }
        let (mut start, mut steps) = (leader.offset.clone(), Vec::new());
        if let Basis::State { family, sign, .. } = leader.basis {
            let variable = &self.families.variables[family];
            start = start
                + &leader.scale * self.model.at_result(variable.phi).describe(variable.start, sign);
            for (&state, &link) in &variable.web {
                if let Link::Add { amount, negated, .. } = link {
                    let step = &leader.scale * self.model.at_result(state).describe(amount, sign);
                    steps.push((state, if negated { -step } else { step }));
                }
            }
        }
        let gains = leader.gains();
        let polys = std::iter::once(&start).chain(&gains).chain(steps.iter().map(|(_, step)| step));
        if !polys.into_iter().all(|poly| self.model.can_expand(poly)) {
            return Err(Refusal::VaryingStep);
        }
        Ok(Group { ty: leader.value.ty().sibling_int(width), members, start, steps, share: None })
    }

    /// Whether the address is a base plus a scaled counter, and the loop needs that counter as
    /// data.
    fn is_free(&self, member: &Member, values: &Set<Value>) -> bool {
        let Context { function, flow, .. } = self.model.context;
        let Some((_, indices)) = function.gep_offset(member.value) else { return false };
        let [(counter, scale)] = indices[..] else { return false };
        let is_data = |user: &Value| {
            flow.defines(self.l.id, *user)
                && !values.contains(user)
                && self.families.family_of(*user).is_none()
                && !user.is(Opcode::ICmp)
        };
        self.families.family_of(counter).is_some()
            && self.model.width(counter) == self.model.width(member.value)
            && member.base == Some(member.value.operand(0))
            && function.is_legal_address(counter.ty(), 0, scale as i64)
            && counter.users().iter().any(is_data)
    }

    /// Lets the largest set of groups that can use one index do so, and returns its step.
    fn share_index(&self, groups: &mut [Group]) -> i128 {
        let function = self.model.context.function;
        let stride = |group: &Group| {
            let Member { basis, curve, scale, base, .. } = group.leader();
            scale
                .as_constant()
                .filter(|_| base.is_some() && *basis == Basis::Iteration && *curve == 0.into())
        };
        let Some(ty) = groups.iter().find(|group| stride(group).is_some()).map(|group| group.ty)
        else {
            return 1;
        };
        let multiple = |group: &Group, unit: i128| {
            let times = stride(group).filter(|stride| stride % unit == 0 && group.ty == ty)? / unit;
            (times > 0
                && times <= 8
                && function.is_legal_address(ty, 0, times as i64)
                && times.count_ones() == 1)
                .then_some(times)
        };
        let sharers =
            |&unit: &i128| groups.iter().filter(|group| multiple(group, unit).is_some()).count();
        // Of equals the last wins, and a step of 1 suits the loop's test best.
        let unit = groups.iter().filter_map(stride).chain([-1, 1]).max_by_key(sharers).unwrap_or(1);
        if sharers(&unit) >= SHARING_FROM {
            groups.iter_mut().for_each(|group| group.share = multiple(group, unit));
        }
        unit
    }
}

/// The multiplications that go into a member.
fn multiplies(value: Value, members: &Set<Value>, depth: u32) -> usize {
    if depth == 0 || !members.contains(&value) {
        return 0;
    }
    let own = usize::from(value.is(Opcode::Mul) || value.is(Opcode::Shl));
    own + value.operands().map(|operand| multiplies(operand, members, depth - 1)).sum::<usize>()
}

/// Builds a group's recurrence, and returns each member with what is to replace it.
fn apply(
    group: &Group,
    l: &Loop,
    families: &Families,
    expander: &mut Expander,
    index: Option<Value>,
) -> Vec<(Value, Value)> {
    let (leader, ty) = (group.leader(), group.ty);
    let mut start = expander.poly(&group.start, ty);
    let mut name = "tl.sum";
    if let Some(base) = leader.base {
        (start, name) = (expander.builder().offset(expander.value(base), start), "tl.pointer");
    }
    let (mut states, mut current) = (Map::default(), start);
    if let Basis::State { family, .. } = leader.basis {
        let steps =
            group.steps.iter().map(|(state, step)| (*state, expander.poly(step, ty))).collect();
        states = recurrence::mirror(l, &families.variables[family], start, &steps, name);
    } else if group.share.is_none() {
        let [first, growth] = leader.gains();
        let mut step = expander.poly(&first, ty);
        if growth != 0.into() {
            step = recurrence::stepped(l, step, expander.poly(&growth, ty), "tl.step");
        }
        current = recurrence::stepped(l, start, step, name);
    }
    let replacement = |member: &Member| {
        let builder = Builder::before(member.value);
        let value = match (member.basis, group.share.zip(index)) {
            (Basis::State { state, .. }, _) => states[&state],
            (_, Some((times, index))) => {
                builder.offset(start, builder.mul(index, ty.constant(times)))
            }
            _ => current,
        };
        let distance = member.offset.constant_term() - leader.offset.constant_term();
        (member.value, builder.advance(value, ty.constant(distance)))
    };
    group.members.iter().map(replacement).collect()
}
