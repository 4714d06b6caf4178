"""Writes generated functions as C, to be compiled with -fexceptions -fno-strict-aliasing."""

from collections.abc import Iterator

from tooling.loopgen import tree
from tooling.loopgen.tree import Overflow, Type

PRELUDE = """\
typedef signed char i8; typedef short i16; typedef int i32; typedef long i64;
typedef unsigned char u8; typedef unsigned short u16; typedef unsigned u32;
typedef unsigned long u64; typedef _Bool u1; typedef char *pointer;
__attribute__((noreturn, nothrow, cold)) void fail(i64, i64);
__attribute__((noreturn, cold)) void throw(i64, i64);
__attribute__((nothrow)) u64 observe(u64);
__attribute__((nothrow)) u64 report(u64);
u64 may_throw(u64);
__attribute__((const)) u64 pure(u64);
__attribute__((noinline)) u64 put(pointer to, u64 value) { *(u64 *)to = value; return 0; }
__attribute__((noinline)) u64 put_pointer(pointer to, pointer p) { *(pointer *)to = p; return 0; }
__attribute__((noinline)) u64 peek(pointer from) { return *(u8 *)from; }
#define CHECKED(op, T, a, b) ({ T r; if (__builtin_##op##_overflow(a, b, &r)) fail(-1, -1); r; })
"""
NAMES = {"+": "add", "-": "sub", "*": "mul"}


def _type(kind: Type) -> str:
    return "pointer" if kind.pointer else f"{'i' if kind.signed else 'u'}{kind.width}"


def _binary(node: tree.Binary) -> str:
    kind, left, right = _type(node.type), _value(node.left), _value(node.right)
    if node.operator in ("min", "max"):
        return f"({kind})__builtin_elementwise_{node.operator}({left}, {right})"
    if node.overflow is Overflow.FAILS and node.operator in NAMES:
        return f"CHECKED({NAMES[node.operator]}, {kind}, {left}, {right})"
    undefined = node.overflow is Overflow.POISON and node.type.signed
    if node.operator in (*NAMES, "<<") and not undefined:
        wide = f"(u{max(node.type.width, 32)})"
        left, right = wide + left, wide + right
    return f"({kind})({left} {node.operator} {right})"


def _place(kind: Type, address: tree.Expression, volatile: bool) -> str:
    return f"(*({_type(kind)} {'volatile ' * volatile}*){_value(address)})"


def _value(node: tree.Expression) -> str:
    match node:
        case tree.Constant(kind, value):
            return f"({_type(kind)}){value}ul"
        case tree.Variable(_, name):
            return name
        case tree.Binary():
            return _binary(node)
        case tree.Compare(operator, left, right):
            return f"({_value(left)} {operator} {_value(right)})"
        case tree.Cast(kind, operand):
            return f"({_type(kind)}){_value(operand)}"
        case tree.Select(kind, condition, yes, no):
            return f"({_type(kind)})({_value(condition)} ? {_value(yes)} : {_value(no)})"
        case tree.Address(base, index, size):
            return f"(pointer)((u{size * 8} *){_value(base)} + {_value(index)})"
        case tree.Load(kind, address, volatile):
            return _place(kind, address, volatile)
        case tree.Call(function, arguments):
            return f"{function}({', '.join(map(_value, arguments))})"


def _block(body: tree.Body) -> str:
    return "{\n" + "\n".join(_lines(body)) + "\n}"


def _lines(body: tree.Body) -> Iterator[str]:
    for node in body:
        match node:
            case tree.Assign(variable, value):
                yield f"{variable.name} = {_value(value)};"
            case tree.Store(address, value, volatile):
                yield f"{_place(value.type, address, volatile)} = {_value(value)};"
            case tree.If(condition, then, otherwise):
                test = _value(condition)
                if tree.is_rare(then) or tree.is_rare(otherwise):
                    test = f"__builtin_expect({test}, {int(tree.is_rare(otherwise))})"
                yield f"if ({test}) {_block(then)}"
                yield f"else {_block(otherwise)}" if otherwise else ""
            case tree.Block(label, inner, repeats):
                yield f"{'for (;;) ' * repeats}{_block(inner)} {label}:;"
            case tree.Break(label) | tree.Goto(label):
                yield f"goto {label};"
            case tree.Switch(value, labels):
                cases = "".join(f"case {n}: goto {label}; " for n, label in enumerate(labels))
                yield f"switch ({_value(value)}) {{ {cases}}}"
            case tree.Label(name):
                yield f"{name}:;"
            case tree.Scope(buffer, inner):
                yield f"{{ u64 space[4]; {buffer.name} = (pointer)space; {_block(inner)} }}"
            case tree.Fail("trap" | "unreachable" as how):
                yield f"__builtin_{how}();"
            case tree.Fail(how, index, length):
                yield f"{how}({_value(index)}, {_value(length)});"
            case tree.Return(value):
                yield f"return {_value(value)};"
            case tree.Call():
                yield f"{_value(node)};"
            case _:
                raise ValueError(f"C has no {type(node).__name__}")


def write(function: tree.Function) -> str:
    def parameter(variable: tree.Variable) -> str:
        restrict = "restrict " * (variable in function.noalias)
        if variable in function.dereferenceable:
            return f"char {variable.name}[{restrict}static 16]"
        return f"{_type(variable.type)} {restrict}{variable.name}"

    parameters = ", ".join(map(parameter, function.parameters))
    locals_ = " ".join(f"{_type(v.type)} {v.name} = 0;" for v in function.locals)
    return f"u64 {function.name}({parameters}) {{\n{locals_}\n{_block(function.body)}\n}}\n"
