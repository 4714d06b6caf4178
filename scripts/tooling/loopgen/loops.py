"""The shapes of loop, and whole functions made of them."""

from collections.abc import Callable, Sequence
from random import Random

from tooling.loopgen import expressions as make
from tooling.loopgen import statements
from tooling.loopgen.context import Context
from tooling.loopgen.counters import any_step, cursor_step, high_end, low_end
from tooling.loopgen.tree import (
    BOOL,
    I64,
    POINTER,
    U8,
    U64,
    Address,
    Assign,
    Binary,
    Block,
    Body,
    Break,
    Compare,
    Expression,
    Function,
    Goto,
    If,
    Label,
    Load,
    RangeLoop,
    Return,
    Statement,
    Store,
    Switch,
    Variable,
    cast,
    constant,
)

# The chance that a loop at each depth holds another.
NESTING = (0.4, 0.25, 0.0)


def _body(context: Context, label: str, counters: Sequence[Variable]) -> Body:
    """The statements of one iteration, in a block of their own for `continue` to leave."""
    next_one = context.name("next")
    depth, outer = len(context.exits) // 2, context.counters
    context.counters = [*outer, *counters]
    context.exits += [label, next_one]
    nests = context.chance(NESTING[depth])
    count = context.weighted({0: 5, 1: 4, 2: 1} if nests else {1: 5, 2: 4, 3: 2, 5: 0.4})
    parts = [statements.statement(context) for _ in range(count)]
    if nests:
        inner = loop(context)
        if context.chance(0.12):
            inner = [If(make.condition(context), inner)]
        parts.insert(context.random.randint(0, count), inner)
    elif context.chance(0.4):
        parts.insert(context.random.randint(0, count), statements.checked_access(context))
    context.counters = outer
    del context.exits[-2:]
    return [Block(next_one, [statement for part in parts for statement in part])]


def _arrange(context: Context, label: str, test: Compare, body: Body, advance: Body) -> Body:
    """Puts the exit test at the top, at the bottom, or between the body and the step."""
    test = make.restated(context, test)
    goes_on: Expression = test
    if context.chance(0.06):
        goes_on = make.merged(context, context.random.choice("&&&|"), test, make.condition(context))
    leave = If(goes_on, (), [Break(label)])
    if goes_on is test and context.chance(0.4):
        leave = If(make.negated(test), [Break(label)])
    places = {
        "top": 5,
        "rotated": 5,
        "bottom": 2,
        "middle": 1.5,
        "step first": 1,
        "two latches": 0.3,
    }
    match context.weighted(places | {"two entries": 0 if context.language == "rust" else 0.15}):
        case "top":
            return [Block(label, [leave, *body, *advance], repeats=True)]
        case "rotated":
            return [If(test, [Block(label, [*body, *advance, leave], repeats=True)])]
        case "bottom":
            return [Block(label, [*body, *advance, leave], repeats=True)]
        case "middle":
            return [Block(label, [*body, leave, *advance], repeats=True)]
        case "step first":
            return [Block(label, [leave, *advance, *body], repeats=True)]
        case "two latches" if context.language != "rust":
            top = context.name("top")
            early = If(
                make.condition(context), [*advance[: context.random.choice([1, 9])], Goto(top)]
            )
            return [Label(top), Block(label, [leave, early, *body, *advance], repeats=True)]
        case "two entries":
            side = context.name("side")
            enter = If(make.condition(context), [Goto(side)])
            return [enter, Block(label, [leave, *body, Label(side), *advance], repeats=True)]
    return [Block(label, [*advance, leave, *body], repeats=True)]


def _counted(context: Context, label: str, also: Body) -> Body:
    kind = context.counter_type if context.chance(0.9) else context.any_type()
    counter = context.local(kind, "i")
    start, end = low_end(context, kind), high_end(context, kind)
    operator, sign = context.weighted({"<": 6, "<=": 2, "!=": 2.5}), "+"
    if context.chance(0.3):
        start, end, operator, sign = end, start, make.MIRRORED[operator], "-"
    if context.chance(0.03):
        operator = context.random.choice(make.COMPARISONS)
    tested: Expression = counter
    if context.chance(0.12):
        other = counter if context.chance(0.15) else make.invariant(context, kind)
        tested = context.arithmetic(counter, context.random.choice("+++-*"), other)
    if context.chance(0.12):
        other_type = context.random.choice(
            [context.index_type, context.any_type(), kind.with_sign(not kind.signed)]
        )
        tested, end = (
            cast(other_type, tested),
            cast(other_type, end) if sign == "-" else high_end(context, other_type),
        )
    step, test = any_step(context, kind), Compare(operator, tested, end)
    begin, counters = [Assign(counter, start)], [counter]
    advance = [Assign(counter, context.arithmetic(counter, sign, step)), *also]
    if context.chance(0.06):
        # A variable that lags one iteration behind, and usually starts as if it always had.
        counters.append(context.local(kind, "previous"))
        before = context.arithmetic(counter, "-" if sign == "+" else "+", step)
        begin.append(Assign(counters[1], before if context.chance(0.8) else counter))
        advance.insert(0, Assign(counters[1], counter))
    return [*begin, *_arrange(context, label, test, _body(context, label, counters), advance)]


def _range(context: Context, label: str, also: Body) -> Body:
    kind = context.counter_type
    counter = context.local(kind, "i")
    position = context.local(U64, "position") if context.chance(0.2) else None
    return [
        RangeLoop(
            label,
            counter,
            low_end(context, kind),
            high_end(context, kind),
            inclusive=context.chance(0.35),
            reverse=context.chance(0.3),
            step=cast(U64, any_step(context, kind)) if context.chance(0.3) else None,
            position=position,
            body=[*_body(context, label, [position, counter] if position else [counter]), *also],
        )
    ]


def _two_cursors(context: Context, label: str, also: Body) -> Body:
    kind = context.counter_type
    low, high = context.local(kind, "low"), context.local(kind, "high")
    begin = [Assign(low, low_end(context, kind)), Assign(high, high_end(context, kind))]
    up = Assign(low, context.arithmetic(low, "+", any_step(context, kind)))
    down = Assign(high, context.arithmetic(high, "-", any_step(context, kind)))
    advance: Body = (
        [up, down] if context.chance(0.6) else [If(make.condition(context), [up], [down])]
    )
    test = Compare(context.weighted({"<": 5, "<=": 2, "!=": 1}), low, high)
    body = _body(context, label, context.random.sample([low, high], 2))
    return [*begin, *_arrange(context, label, test, body, [*advance, *also])]


def _bisection(context: Context, label: str, also: Body) -> Body:
    kind, random = context.counter_type, context.random
    low, high, middle = (context.local(kind, name) for name in ("low", "high", "middle"))
    begin = [Assign(low, low_end(context, kind)), Assign(high, high_end(context, kind))]
    operator, by = random.choice([("/", 2), (">>", 1)])
    midpoint = context.arithmetic(context.arithmetic(low, "+", high), operator, by)
    if context.chance(0.6):
        gap = context.arithmetic(high, "-", low)
        gap = context.arithmetic(gap, "+", 1) if context.chance(0.2) else gap
        midpoint = context.arithmetic(low, "+", context.arithmetic(gap, operator, by))
    up = Assign(low, context.arithmetic(middle, "+", random.choice([1, 1, 1, 1, 0, 2])))
    down = Assign(high, context.arithmetic(middle, "-", random.choice([0, 0, 0, 1, 1, -1])))
    narrow = If(Compare("<", cast(kind, middle), context.parameter(kind, "key")), [up], [down])
    body = [Assign(middle, midpoint), *statements.access(context, context.slice(), middle)]
    if context.chance(0.4):
        body += _body(context, label, [low, high, middle])
    test = Compare(context.weighted({"<": 5, "<=": 2, "!=": 1}), low, high)
    return [*begin, *_arrange(context, label, test, body, [narrow, *also])]


def _pointer_walk(context: Context, label: str, also: Body) -> Body:
    array, kind = context.slice(), context.index_type
    size, inbounds = array.element.size, context.chance(0.8)
    cursor, end, limit = (context.local(POINTER, name) for name in ("cursor", "end", "limit"))
    ends = [
        Address(array.data, pick(context, kind), size, inbounds) for pick in (low_end, high_end)
    ]
    operator, step = context.weighted({"!=": 5, "<": 4, "<=": 1}), any_step(context, I64)
    if context.chance(0.25):
        ends, operator, step = (
            ends[::-1],
            make.MIRRORED[operator],
            Binary(I64, "-", constant(I64, 0), step),
        )
    begin = [
        Assign(cursor, ends[0]),
        Assign(end, ends[1]),
        Assign(limit, Address(array.data, array.length, size, inbounds)),
    ]
    distance = context.local(context.counter_type, "distance")
    bytes_on = Binary(I64, "-", cast(I64, cursor), cast(I64, array.data))
    body: list[Statement] = [
        Assign(distance, cast(distance.type, Binary(I64, "/", bytes_on, constant(I64, size))))
    ]
    if context.chance(0.7):
        ahead = Address(cursor, constant(I64, context.random.choice([0, 0, 1, 2])), size, inbounds)
        inside = Compare(context.random.choice(["<", "<", "<=", "!="]), ahead, limit)
        body.append(
            statements.fail_unless(
                context, inside, statements.failure(context, distance, array.length)
            )
        )
    body.append(
        Store(cursor, make.datum(context, array.element))
        if context.chance(0.4)
        else context.record(Load(array.element, cursor))
    )
    if context.chance(0.7):
        body += _body(context, label, [distance] if context.chance(0.4) else [])
    advance = [Assign(cursor, Address(cursor, step, size, inbounds)), *also]
    return [*begin, *_arrange(context, label, Compare(operator, cursor, end), body, advance)]


def _until_found(context: Context, label: str, also: Body) -> Body:
    """A loop that only its data, or a failed check, ends."""
    kind = context.counter_type
    counter = context.local(kind, "i")
    begin = Assign(counter, low_end(context, kind))
    body = _body(context, label, [counter])
    byte = Load(U8, Address(context.slice().data, counter, 1))
    test = Compare(
        "!=", Binary(byte.type, "&", byte, constant(byte.type, 7)), constant(byte.type, 0)
    )
    advance = [Assign(counter, context.arithmetic(counter, "+", any_step(context, kind))), *also]
    return [begin, *_arrange(context, label, test, body, advance)]


def _tangle(context: Context, label: str, also: Body) -> Body:
    """Blocks that jump to each other at random, until a counter that some of them step runs out."""
    kind, random = context.counter_type, context.random
    counter, flag = context.local(kind, "i"), context.local(BOOL, "flag")
    more = Compare("<", counter, high_end(context, kind))
    advance: Body = [
        Assign(counter, context.arithmetic(counter, "+", 1)),
        If(more, also, [Break(label)]),
    ]
    places = [context.name("place") for _ in range(random.randint(2, 6))]
    body: list[Statement] = [Assign(counter, low_end(context, kind))]
    context.counters.append(counter)
    for number, place in enumerate(places):
        body.append(Label(place))
        if context.chance(0.7):
            body += statements.statement(context)
        targets = [*places[number + 1 :], label]
        if context.chance(0.5):
            body, targets = [*body, *advance], places
        match context.weighted({"test": 4, "flag": 2, "switch": 1.5}):
            case "test":
                value = (
                    constant(BOOL, random.choice([0, 1]))
                    if context.chance(0.7)
                    else make.condition(context)
                )
                body.append(
                    If(make.condition(context), [Assign(flag, value), Goto(random.choice(targets))])
                )
            case "flag":
                body.append(If(flag, [Goto(random.choice(targets))]))
            case _:
                choice = Binary(U8, "&", make.datum(context, U8), constant(U8, 3))
                body.append(Switch(choice, tuple(random.choices(targets, k=3))))
    context.counters.pop()
    return [Block(label, [*body, *advance, Goto(random.choice(places))])]


def loop(context: Context) -> Body:
    begin: list[Statement] = []
    also: list[Statement] = []
    outer = list(context.cursors)
    for _ in range(context.weighted({0: 6, 1: 3, 2: 1})):
        if outer and context.chance(0.4):
            # A cursor that runs on through the whole nest.
            cursor = context.random.choice(outer)
        else:
            cursor = context.local(
                context.random.choice([context.counter_type, context.index_type]), "j"
            )
            begin.append(Assign(cursor, low_end(context, cursor.type)))
            context.cursors.append(cursor)
        also += cursor_step(context, cursor)
    shapes: dict[Callable[[Context, str, Body], Body], float] = {
        _counted: 12,
        _range: 20 if context.language == "rust" else 0,
        _two_cursors: 1.3,
        _bisection: 0.8,
        _pointer_walk: 1.8,
        _until_found: 0.7,
        _tangle: 0 if context.language == "rust" else 0.8,
    }
    made = context.weighted(shapes)(context, context.name("loop"), also)
    context.cursors = outer
    return [*begin, *made]


def function(name: str, language: str, random: Random) -> Function:
    """Generates one function of one or two loop nests."""
    context = Context(name, language, random)
    body: list[Statement] = []
    if context.chance(0.3):
        # A fact about the parameters, from which a check may follow.
        kind = context.index_type
        fact = Compare(
            random.choice(["<", "<=", "<=", ">="]),
            make.invariant(context, kind),
            context.slice().length,
        )
        if context.chance(0.4):
            fact = Compare(
                random.choice([">", ">="]),
                context.parameter(kind, "k", reuse=0.8),
                constant(kind, 0),
            )
        body.append(If(fact, (), [Return(constant(U64, 0))]))
    for part, chance in (
        (statements.statement, 0.15),
        (loop, 1),
        (statements.statement, 0.2),
        (loop, 0.12),
    ):
        if context.chance(chance):
            body += part(context)
    for variable in context.function.locals[1:]:
        if not variable.type.pointer and context.chance(
            0.9 if variable.name.startswith("last") else 0.2
        ):
            body.append(context.record(variable))
    seed = Assign(context.result, context.parameter(U64, "seed", reuse=0.8))
    context.function.body = [
        *context.prologue,
        seed,
        *body,
        Return(context.result),
        *context.epilogue,
    ]
    return context.function
