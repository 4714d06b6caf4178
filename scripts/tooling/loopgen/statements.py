"""Checks, accesses and the other statements of a loop's body."""

from dataclasses import replace

from tooling.loopgen import expressions as make
from tooling.loopgen.context import Context, Slice
from tooling.loopgen.tree import (
    I64,
    POINTER,
    REPORT,
    U8,
    U64,
    Address,
    Assign,
    Binary,
    Body,
    Break,
    Call,
    Compare,
    Expression,
    Fail,
    Goto,
    If,
    Label,
    Load,
    Overflow,
    Return,
    Scope,
    Statement,
    Store,
    cast,
    constant,
)


def failure(context: Context, index: Expression, length: Expression) -> Body:
    """The path that a failed check takes."""
    index, length = cast(I64, index), cast(I64, length)
    ways = {"fail": 8, "throw": 2, "trap": 1.5, "report": 1, "shared": 1.5, "unreachable": 0.1}
    ways |= {"return": 2.5, "recover": 2.5}
    how = context.weighted({way: weight * context.taste(way) for way, weight in ways.items()})
    if how == "return":
        return [Return(cast(U64, index))]
    if how == "recover":
        return [Call(REPORT, (cast(U64, index),))]
    if how == "report":
        return [Call("observe", (context.result,)), Fail("fail", index, length)]
    if how != "shared":
        return [Fail(how, index, length)]
    if context.language != "rust":
        if not context.epilogue:
            context.epilogue += [Label("failed"), Fail("fail", context.result, constant(I64, 0))]
        return [context.record(index), Goto("failed")]
    return [Fail("fail", constant(I64, 0), constant(I64, 0))]


def fail_unless(context: Context, test: Compare, path: Body) -> Statement:
    test = make.restated(context, test)
    return If(test, (), path) if context.chance(0.5) else If(make.negated(test), path)


def check(context: Context, index: Expression, length: Expression) -> Body:
    """Fails unless the index is below the length, in one of the ways that front ends write it."""
    kind = index.type
    path = failure(context, index, length)
    if context.chance(0.08):
        operator = context.random.choice(["<=", "<=", "<", "!=", ">=", ">"])
        return [fail_unless(context, Compare(operator, index, length), path)]
    if not kind.signed or context.chance(0.4):
        unsigned = kind.with_sign(False)
        return [
            fail_unless(context, Compare("<", cast(unsigned, index), cast(unsigned, length)), path)
        ]
    low, high = Compare(">=", index, constant(kind, 0)), Compare("<", index, length)
    if context.chance(0.4):
        return [fail_unless(context, test, path) for test in context.random.sample([low, high], 2)]
    if context.chance(0.5):
        return [If(make.merged(context, "&", low, high), (), path)]
    return [If(make.merged(context, "|", make.negated(low), make.negated(high)), path)]


def access(context: Context, array: Slice, index: Expression) -> Body:
    """Checks an index, and then usually reads or writes the element."""
    at = context.local(array.length.type, "at")
    body = [Assign(at, cast(at.type, index)), *check(context, at, array.length)]
    # Far from zero there is no element, and the check alone is what can be tested.
    where = at if context.chance(0.8) else Binary(at.type, "&", at, constant(at.type, 3))
    address = Address(array.data, where, array.element.size, context.chance(0.85))
    loaded = Load(array.element, address)
    match context.weighted({"nothing": 2, "read": 4, "write": 4, "update": 2}):
        case "read":
            context.seen.append(loaded)
            body.append(context.record(loaded))
        case "write":
            body.append(Store(address, make.datum(context, array.element)))
        case "update":
            body.append(
                Store(address, Binary(array.element, "+", loaded, constant(array.element, 1)))
            )
    return body


def checked_access(context: Context) -> Body:
    return access(context, context.slice(), make.index(context, context.index_type))


def _unchecked_access(context: Context) -> Body:
    array = context.slice()
    address = Address(
        array.data, make.index(context, context.index_type), array.element.size, context.chance(0.8)
    )
    if context.chance(0.4):
        return [Store(address, make.datum(context, array.element), context.chance(0.05))]
    context.seen.append(Load(array.element, address))
    return [context.record(context.seen[-1])]


def _neighbours(context: Context) -> Body:
    """Reads a[i] and a[i + 1]: one is the other's value from the previous iteration."""
    array, here = context.slice(), make.moving(context, context.index_type)
    places = context.random.sample([here, context.arithmetic(here, "+", 1)], 2)
    return [
        context.record(Load(array.element, Address(array.data, at, array.element.size)))
        for at in places
    ]


def _merged_checks(context: Context) -> Body:
    index = make.index(context, context.index_type)
    first = Compare("<", index, context.slice().length)
    second: Expression = Compare(
        "<", make.index(context, context.index_type), context.slice().length
    )
    if context.chance(0.3):
        second = make.condition(context)
    test = make.merged(context, context.random.choice("&&&|"), first, second)
    return [If(test, (), failure(context, index, first.right))]


def _protected_access(context: Context) -> Body:
    """An access under a test that implies its check, or nearly does: `if i >= w { a[i - w] }`."""
    kind, array = context.index_type, context.slice()
    here = make.moving(context, kind)
    operator = context.random.choice(make.COMPARISONS)
    if context.chance(0.5):
        distance = make.invariant(context, kind)
        test = Compare(context.random.choice([">=", ">=", ">", operator]), here, distance)
        index = context.arithmetic(here, "-", distance)
    else:
        index = make.index(context, kind)
        near = context.arithmetic(index, "+", context.random.choice([0, 0, 1, -1]))
        test = Compare(context.random.choice(["<", "<", "<=", operator]), near, array.length)
    return [If(make.restated(context, test), access(context, array, index))]


def _assertion(context: Context) -> Body:
    counter = make.moving(context, context.counter_type)
    return [If(make.condition(context), (), failure(context, counter, counter))]


def _compute(context: Context) -> Body:
    value = make.datum(context, context.any_type())
    if context.chance(0.6):
        return [context.record(value)]
    # Only the last value is used, after the loop.
    if context.chance(0.5):
        return [Assign(context.local(value.type, "last"), value)]
    read = context.cell() if context.chance(0.6) else make.element(context, value.type)
    return [Assign(context.local(read.type, "last"), read), *_accumulate(context)]


def _recompute(context: Context) -> Body:
    return [context.record(make.again(context))] if context.seen else _compute(context)


def _accumulate(context: Context) -> Body:
    cell = context.cell()
    value = make.datum(context, cell.type)
    return [
        Store(cell.address, value if context.chance(0.25) else Binary(cell.type, "+", cell, value))
    ]


def _append(context: Context) -> Body:
    """Advances a cursor that lives in memory: `out->bytes[out->used++] = x`."""
    cell = replace(context.cell(), type=context.index_type)
    used = context.local(cell.type, "used")
    step = Store(cell.address, context.arithmetic(used, "+", context.random.choice([1, 1, 2, -1])))
    parts = [access(context, context.slice(), used), [step]]
    context.random.shuffle(parts)
    return [Assign(used, cell), *parts[0], *parts[1]]


def _push(context: Context) -> Body:
    """Appends to a buffer that grows when it is full. Its length and capacity are in memory."""
    kind, array = context.index_type, context.slice()
    length = replace(context.cell(), type=kind)
    capacity = Load(kind, Address(length.address, constant(I64, 1), 8))
    used = context.local(kind, "used")
    grow = Call("put", (capacity.address, cast(U64, context.arithmetic(used, "+", 3))))
    is_full = Compare(context.random.choice(["==", "==", ">="]), used, capacity)
    return [
        Assign(used, length),
        If(is_full, [grow]),
        Store(Address(array.data, used, array.element.size), make.datum(context, array.element)),
        Store(length.address, context.arithmetic(used, "+", 1)),
    ]


def _push_local(context: Context) -> Body:
    """The same, with a capacity in a variable, which the loop's own counter is held to."""
    here = make.moving(context, context.index_type)
    spare = context.local(here.type, "spare")
    capacity = context.arithmetic(context.slice().length, "+", spare)
    grow = Assign(spare, cast(here.type, Call("observe", (cast(U64, here),))))
    return [If(Compare(context.random.choice(["==", ">="]), here, capacity), [grow])]


def _run(context: Context) -> Body:
    """Accesses at constant offsets from one index, mostly in rising order."""
    kind, array = context.index_type, context.slice()
    base = context.local(kind, "base")
    first = make.index(context, kind) if context.chance(0.5) else make.element(context, kind)
    offsets = list(range(context.random.randint(2, 5)))
    if context.chance(0.3):
        context.random.shuffle(offsets)
    body: list[Statement] = [Assign(base, first if context.chance(0.8) else constant(kind, 0))]
    for offset in offsets:
        body += access(context, array, context.arithmetic(base, "+", offset))
    return body


def _total(context: Context) -> Body:
    """A running total whose overflow is checked."""
    kind = context.index_type
    total, amount = context.local(kind, "total"), cast(kind, make.element(context, U8))
    return [Assign(total, Binary(kind, "+", total, amount, Overflow.FAILS))]


def _call(context: Context) -> Body:
    value = cast(U64, make.datum(context, context.counter_type))
    if context.chance(0.25):
        return [Call("put", (context.cell().address, value))]
    # Only IR can say that a call which may not return leaves the program's memory alone.
    if context.language in ("ir", "odd") and context.chance(0.5):
        return [Call("may_leave", (value,)), *_accumulate(context)]
    return [Call(context.random.choice(["observe", "observe", "may_throw"]), (value,))]


def _leave(context: Context) -> Body:
    way: Statement = Return(cast(U64, make.index(context, context.counter_type)))
    if context.exits and context.chance(0.75):
        way = Break(context.random.choice(context.exits))
    return [If(make.condition(context), [way])]


def _move_cursor(context: Context) -> Body:
    movable = context.cursors + (context.counters if context.chance(0.3) else [])
    if not movable:
        return checked_access(context)
    cursor = context.random.choice(movable)
    step = context.arithmetic(
        cursor, context.random.choice("+++-"), make.invariant(context, cursor.type)
    )
    if context.chance(0.25):
        return [Assign(cursor, context.arithmetic(cursor, "+", make.condition(context)))]
    used = access(context, context.slice(), cursor) if context.chance(0.5) else []
    return [If(make.condition(context), [*used, Assign(cursor, step)])]


def _scoped_buffer(context: Context) -> Body:
    buffer = context.local(POINTER, "buffer")
    first = Load(U64, buffer)
    some = Address(buffer, Binary(U64, "&", make.moving(context, U64), constant(U64, 1)), 8)
    fill: Statement = Call("put", (buffer, context.result))
    body: Body = [
        Store(buffer, make.datum(context, U64)),
        If(make.condition(context), [fill, context.record(first)]),
        Store(some, make.datum(context, U64)),
        context.record(first),
    ]
    return [Scope(buffer, body[context.random.choice([0, 0, 1]) :])]


STATEMENTS = {
    checked_access: 14,
    _unchecked_access: 3,
    _neighbours: 1,
    _merged_checks: 1.5,
    _protected_access: 2.5,
    _assertion: 1,
    _compute: 4,
    _recompute: 3,
    _accumulate: 3,
    _append: 2,
    _push: 2,
    _push_local: 1,
    _run: 2,
    _total: 1,
    _call: 1.5,
    _leave: 3,
    _move_cursor: 2.5,
    _scoped_buffer: 0.4,
}


def statement(context: Context) -> Body:
    if context.chance(0.1 * context.taste("branch") + 0.05):
        test = make.condition(context)
        return [If(test, statement(context), statement(context) if context.chance(0.4) else ())]
    return context.pick(STATEMENTS)(context)
