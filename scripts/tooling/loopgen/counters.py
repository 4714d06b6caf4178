"""Where a loop's variables start and end, and how they step."""

from tooling.loopgen import expressions as make
from tooling.loopgen.context import Context
from tooling.loopgen.tree import (
    Assign,
    Body,
    Compare,
    Expression,
    If,
    Type,
    Variable,
    cast,
    constant,
)


def low_end(context: Context, kind: Type) -> Expression:
    match context.weighted({"zero": 6, "one": 1, "any": 4, "outer": 3 if context.counters else 0}):
        case "zero":
            return constant(kind, 0)
        case "one":
            return constant(kind, 1)
        case "outer":
            return context.arithmetic(
                make.moving(context, kind), "+", context.random.choice([0, 1])
            )
    return make.invariant(context, kind)


def high_end(context: Context, kind: Type) -> Expression:
    ends = {
        "count": 7,
        "length": 3,
        "near": 2,
        "any": 2,
        "fixed": 1.5,
        "outer": 3 if context.counters else 0,
    }
    match context.weighted(ends):
        case "count":
            return context.parameter(kind, "n", reuse=0.15)
        case "length":
            return cast(kind, context.slice().length)
        case "near":
            operator = context.random.choice(["-", "-", "-", "/", "min", "+"])
            return cast(
                kind,
                context.arithmetic(context.slice().length, operator, make.invariant(context, kind)),
            )
        case "fixed":
            return constant(kind, context.random.choice([2, 3, 4, 8, 9, 16, 100, kind.greatest]))
        case "outer":
            return make.index(context, kind)
    return make.invariant(context, kind)


def any_step(context: Context, kind: Type) -> Expression:
    match context.weighted({"one": 6, "constant": 2.5, "parameter": 2, "outer": 0.3}):
        case "one":
            return constant(kind, 1)
        case "constant":
            return make.small(context, kind)
        case "outer":
            return make.moving(context, kind)
    return context.parameter(kind, "step", reuse=0.1)


def cursor_step(context: Context, cursor: Variable) -> Body:
    """How a second variable changes at the end of each iteration: linearly, or not quite."""
    kind = cursor.type
    ways = {
        "linear": 8,
        "elsewhere": 4,
        "ring": 1,
        "doubling": 0.5,
        "flipping": 0.4,
        "lagging": 0.7,
        "summing": 0.7,
    }
    match context.weighted(ways):
        case "linear":
            sign = context.random.choice("+++-")
            return [Assign(cursor, context.arithmetic(cursor, sign, any_step(context, kind)))]
        case "ring":
            wrap = If(
                Compare(context.random.choice(["==", ">="]), cursor, make.invariant(context, kind)),
                [Assign(cursor, constant(kind, 0))],
            )
            return [Assign(cursor, context.arithmetic(cursor, "+", 1)), wrap]
        case "doubling":
            return [
                Assign(
                    cursor, context.arithmetic(cursor, context.random.choice(["*", "/", ">>"]), 2)
                )
            ]
        case "flipping":
            return [Assign(cursor, context.arithmetic(make.invariant(context, kind), "-", cursor))]
        case "lagging":
            return [Assign(cursor, make.moving(context, kind))]
        case "summing":
            return [Assign(cursor, context.arithmetic(cursor, "+", make.moving(context, kind)))]
    return [
        If(
            make.condition(context),
            [Assign(cursor, context.arithmetic(cursor, "+", any_step(context, kind)))],
        )
    ]
