"""Indices, invariants, data and conditions."""

from dataclasses import replace

from tooling.loopgen.context import Context
from tooling.loopgen.tree import (
    BOOL,
    U8,
    U64,
    Address,
    Binary,
    Call,
    Compare,
    Expression,
    Load,
    Select,
    Type,
    cast,
    constant,
)

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}


def small(context: Context, kind: Type) -> Expression:
    """A constant that is not zero: usually small, sometimes negative or at the end of its type."""
    random = context.random
    if context.chance(0.06):
        half = 1 << kind.width - 1
        return constant(
            kind, random.choice([half - 1, half, half + 1, half // 2, -1, half // 3 + 1])
        )
    value = random.choice([1, 1, 1, 2, 2, 3, 4, 5, 6, 7])
    return constant(kind, -value if context.chance(0.12) else value)


def invariant(context: Context, kind: Type) -> Expression:
    match context.weighted(
        {"constant": 4, "parameter": 6, "compound": 1.5, "length": 1, "cell": 0.3}
    ):
        case "constant":
            return small(context, kind)
        case "parameter":
            return context.parameter(kind, "k")
        case "length":
            return cast(kind, context.slice().length)
        case "cell":
            return cast(kind, context.cell())
    left = context.parameter(kind, "k", reuse=0.7)
    operator = context.random.choice(["+", "-", "*", "*", "/", "%", "min", "max", "&"])
    return context.arithmetic(left, operator, invariant(context, kind))


def moving(context: Context, kind: Type) -> Expression:
    """A counter or a cursor, most often of the innermost loop."""
    if context.cursors and context.chance(0.4):
        return cast(kind, context.random.choice(context.cursors))
    if not context.counters:
        return invariant(context, kind)
    return cast(
        kind,
        context.counters[-1] if context.chance(0.7) else context.random.choice(context.counters),
    )


def element(context: Context, kind: Type) -> Expression:
    """Data that no analysis can know: an element read without a check."""
    array = context.slice()
    return cast(kind, Load(U8, Address(array.data, moving(context, context.index_type), 1)))


def _data_test(context: Context) -> Expression:
    bits = Binary(U8, "&", element(context, U8), constant(U8, context.random.choice([1, 3, 7])))
    return Compare(context.random.choice(["==", "==", "!="]), bits, constant(U8, 0))


def _offset(context: Context, inner: Expression) -> Expression:
    return context.arithmetic(inner, context.random.choice("++-"), invariant(context, inner.type))


def _two_offsets(context: Context, inner: Expression) -> Expression:
    return _offset(context, _offset(context, inner))


def _neighbour(context: Context, inner: Expression) -> Expression:
    return context.arithmetic(inner, context.random.choice("+-"), context.random.choice([1, 1, 2]))


def _mirrored(context: Context, inner: Expression) -> Expression:
    return context.arithmetic(invariant(context, inner.type), "-", inner)


def _scaled(context: Context, inner: Expression) -> Expression:
    return context.arithmetic(inner, "*", invariant(context, inner.type))


def _row_major(context: Context, inner: Expression) -> Expression:
    outer: list[Expression] = [*(context.counters[:-1] or context.counters)] or [inner]
    row = _scaled(context, cast(inner.type, context.random.choice(outer)))
    return context.arithmetic(row, "+", inner)


def _two_counters(context: Context, inner: Expression) -> Expression:
    return context.arithmetic(inner, context.random.choice("++--*"), moving(context, inner.type))


def _divided(context: Context, inner: Expression) -> Expression:
    return context.arithmetic(inner, "/", invariant(context, inner.type))


def _remainder(context: Context, inner: Expression) -> Expression:
    divisor = context.slice().length if context.chance(0.4) else invariant(context, inner.type)
    return context.arithmetic(inner, "%", divisor)


def _shifted(context: Context, inner: Expression) -> Expression:
    kind = inner.type
    amount: Expression = constant(
        kind, context.random.choice([1, 1, 2, kind.width - 1]) % kind.width
    )
    if context.chance(0.25):
        mask = constant(kind, 7 if kind.width >= 8 else 1)
        amount = Binary(kind, "&", context.parameter(kind, "shift"), mask)
    return context.arithmetic(inner, context.random.choice([">>", ">>", "<<"]), amount)


def _masked(context: Context, inner: Expression) -> Expression:
    mask: Expression | int = context.random.choice([1, 3, 7, 15, 127, 255, -2, -4])
    if context.chance(0.4):
        mask = context.arithmetic(
            invariant(context, inner.type), "-", context.random.choice([0, 1])
        )
    return context.arithmetic(inner, context.random.choice("&&&&|^"), mask)


def _clamped(context: Context, inner: Expression) -> Expression:
    limit = invariant(context, inner.type) if context.chance(0.8) else moving(context, inner.type)
    return context.arithmetic(inner, context.random.choice(["min", "max"]), limit)


def _selected(context: Context, inner: Expression) -> Expression:
    other = _offset(context, inner) if context.chance(0.6) else invariant(context, inner.type)
    test = Compare(context.random.choice(COMPARISONS), inner, invariant(context, inner.type))
    sides = [inner, other]
    context.random.shuffle(sides)
    return Select(
        inner.type, test if context.chance(0.8) else _data_test(context), sides[0], sides[1]
    )


def _recast(context: Context, inner: Expression) -> Expression:
    return cast(inner.type, cast(context.any_type(), inner))


def _plus_data(context: Context, inner: Expression) -> Expression:
    data = element(context, inner.type)
    return data if context.chance(0.4) else context.arithmetic(inner, "+", _masked(context, data))


INDEX_STEPS = {
    _offset: 8,
    _two_offsets: 2,
    _neighbour: 5,
    _mirrored: 2,
    _scaled: 5,
    _row_major: 4,
    _two_counters: 3,
    _divided: 2,
    _remainder: 2.5,
    _shifted: 2,
    _masked: 1.5,
    _clamped: 1.5,
    _selected: 1,
    _recast: 1.5,
    _plus_data: 0.7,
}


def again(context: Context) -> Expression:
    """An earlier expression, perhaps commuted, with other flags, or a look-alike."""
    earlier = context.random.choice(context.seen)
    if isinstance(earlier, Binary) and earlier.operator in ("+", "-", "*") and context.chance(0.4):
        earlier = replace(earlier, overflow=context.overflow())
        if context.chance(0.5):
            earlier = replace(earlier, left=earlier.right, right=earlier.left)
    return earlier


def index(context: Context, kind: Type) -> Expression:
    """A function of the counters, widened to `kind` at some point on the way."""
    if context.seen and context.chance(0.12 * context.taste("again")):
        return cast(kind, again(context))
    if context.chance(0.04):
        return invariant(context, kind)
    value = moving(context, context.counter_type if context.chance(0.6) else kind)
    for _ in range(context.weighted({0: 3, 1: 6, 2: 4, 3: 1})):
        value = context.pick(INDEX_STEPS)(context, value)
        context.seen.append(value)
        if context.chance(0.3):
            value = cast(kind, value)
    return cast(kind, value)


def datum(context: Context, kind: Type) -> Expression:
    """A value to store or to add to the result."""
    sources = {"index": 4, "result": 2, "invariant": 2, "quotient": 1.5, "cell": 1, "call": 0.3}
    match context.weighted(
        {name: w * context.taste(f"datum {name}") for name, w in sources.items()}
    ):
        case "index":
            return index(context, kind)
        case "result":
            return cast(kind, context.result)
        case "invariant":
            value = invariant(context, context.any_type())
        case "quotient":
            wide = context.any_type()
            dividend = cast(wide, context.result) if context.chance(0.6) else index(context, wide)
            value = context.arithmetic(
                dividend, context.random.choice("/%"), context.parameter(wide, "divisor")
            )
        case "cell":
            value = replace(context.cell(), volatile=context.chance(0.1))
        case _:
            value = Call("peek", (context.cell().address,))
            if context.chance(0.5):
                value = Call("pure", (cast(U64, invariant(context, kind)),))
    context.seen.append(value)
    return cast(kind, value)


def condition(context: Context) -> Expression:
    if context.chance(0.1):
        return merged(context, context.random.choice("&|"), condition(context), condition(context))
    kind, operator = context.counter_type, context.random.choice(COMPARISONS)
    tests = {"counter": 5, "index": 2, "data": 4, "invariant": 1.5}
    match context.weighted({name: w * context.taste(f"test {name}") for name, w in tests.items()}):
        case "counter":
            limit = constant(kind, 0) if context.chance(0.3) else invariant(context, kind)
            return Compare(operator, moving(context, kind), limit)
        case "index":
            other = index(context, kind) if context.chance(0.3) else invariant(context, kind)
            return Compare(operator, index(context, kind), other)
        case "data":
            return _data_test(context)
    return Compare(operator, context.parameter(kind, "k"), invariant(context, kind))


def merged(context: Context, operator: str, left: Expression, right: Expression) -> Expression:
    """Joins two conditions with & or |, or with the select that stands for && or ||."""
    if context.chance(0.5):
        return Binary(BOOL, operator, left, right)
    if operator == "&":
        return Select(BOOL, left, right, constant(BOOL, 0))
    return Select(BOOL, left, constant(BOOL, 1), right)


def restated(context: Context, test: Compare) -> Compare:
    """The same test, half of the time with its sides exchanged."""
    return test if context.chance(0.6) else Compare(MIRRORED[test.operator], test.right, test.left)


def negated(test: Compare) -> Compare:
    return replace(test, operator=NEGATED[test.operator])
