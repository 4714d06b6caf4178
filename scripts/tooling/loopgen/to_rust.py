"""Writes generated functions as Rust, to be compiled with -Coverflow-checks."""

from collections.abc import Iterator

from tooling.loopgen import tree
from tooling.loopgen.tree import BOOL, Overflow, Type

PRELUDE = """\
#![no_std]
#![allow(warnings, arithmetic_overflow, unconditional_panic)]
extern "C" { fn fail(index: i64, length: i64) -> !; fn trap() -> !; }
extern "C" { fn observe(value: u64) -> u64; fn pure(value: u64) -> u64; }
extern "C" { #[cold] fn report(value: u64) -> u64; }
extern "C-unwind" { fn throw(index: i64, length: i64) -> !; fn may_throw(value: u64) -> u64; }
#[no_mangle] #[inline(never)] pub unsafe fn put(to: *mut u8, value: u64) { *to.cast() = value }
#[no_mangle] #[inline(never)] pub unsafe fn put_pointer(to: *mut u8, p: *mut u8) { *to.cast() = p }
#[no_mangle] #[inline(never)] pub unsafe fn peek(from: *mut u8) -> u64 { *from as u64 }
struct CleanUp(u64);
impl Drop for CleanUp { fn drop(&mut self) { unsafe { observe(self.0); } } }
"""
NAMES = {"+": "add", "-": "sub", "*": "mul"}


def _type(kind: Type) -> str:
    if kind.pointer:
        return "*mut u8"
    return "bool" if kind == BOOL else f"{'i' if kind.signed else 'u'}{kind.width}"


def _binary(node: tree.Binary) -> str:
    left, right = _value(node.left), _value(node.right)
    if node.operator in ("min", "max"):
        return f"{_type(node.type)}::{node.operator}({left}, {right})"
    if node.operator in NAMES and node.overflow is not Overflow.FAILS:
        how = "wrapping" if node.overflow is Overflow.WRAPS else "unchecked"
        return f"{_type(node.type)}::{how}_{NAMES[node.operator]}({left}, {right})"
    return f"({left} {node.operator} {right})"


def _value(node: tree.Expression) -> str:
    match node:
        case tree.Constant(kind, value):
            return str(bool(value)).lower() if kind == BOOL else f"({value}{_type(kind)})"
        case tree.Variable(_, name):
            return name
        case tree.Binary():
            return _binary(node)
        case tree.Compare(operator, left, right):
            return f"({_value(left)} {operator} {_value(right)})"
        case tree.Cast(kind, operand):
            return f"({_value(operand)} as {_type(kind)})"
        case tree.Select(_, condition, yes, no):
            return f"(if {_value(condition)} {{ {_value(yes)} }} else {{ {_value(no)} }})"
        case tree.Address(base, index, size, inbounds):
            method, to = ("offset", "isize") if index.type.signed else ("add", "usize")
            method = method if inbounds else f"wrapping_{method}"
            items = f"({_value(base)} as *mut u{size * 8})"
            return f"({items}.{method}({_value(index)} as {to}) as *mut u8)"
        case tree.Load(kind, address, volatile):
            return f"({_value(address)} as *mut {_type(kind)}).read{'_volatile' * volatile}()"
        case tree.Call(function, arguments):
            return f"{function}({', '.join(map(_value, arguments))})"


def _block(body: tree.Body) -> str:
    return "{\n" + "\n".join(_lines(body)) + "\n}"


def _range_loop(node: tree.RangeLoop) -> str:
    items = (
        f"({_value(node.start)}..{'=' * node.inclusive}{_value(node.end)}){'.rev()' * node.reverse}"
    )
    if node.step:
        items += f".step_by({_value(node.step)} as usize)"
    pattern, take = "item", f"{node.counter.name} = item;"
    if node.position:
        items += ".enumerate()"
        pattern, take = "(count, item)", f"{take} {node.position.name} = count as u64;"
    return f"'{node.label}: for {pattern} in {items} {{ {take} {_block(node.body)} }}"


def _lines(body: tree.Body) -> Iterator[str]:
    for node in body:
        match node:
            case tree.Assign(variable, value):
                yield f"{variable.name} = {_value(value)};"
            case tree.Store(address, value, volatile):
                place = f"({_value(address)} as *mut {_type(value.type)})"
                yield f"{place}.write{'_volatile' * volatile}({_value(value)});"
            case tree.If(condition, then, otherwise):
                yield f"if {_value(condition)} {_block(then)} else {_block(otherwise)}"
            case tree.Block(label, inner, repeats):
                yield f"'{label}: {'loop ' * repeats}{_block(inner)}"
            case tree.RangeLoop():
                yield _range_loop(node)
            case tree.Break(label):
                yield f"break '{label};"
            case tree.Scope(buffer, inner):
                space = "let mut space = [0u64; 4];"
                yield f"{{ {space} {buffer.name} = space.as_mut_ptr().cast(); {_block(inner)} }}"
            case tree.Fail("trap"):
                yield "trap();"
            case tree.Fail("unreachable"):
                yield "core::hint::unreachable_unchecked();"
            case tree.Fail(how, index, length):
                clean_up = "let _guard = CleanUp(result); " * (how == "throw")
                yield f"{{ {clean_up}{how}({_value(index)}, {_value(length)}); }}"
            case tree.Return(value):
                yield f"return {_value(value)};"
            case tree.Call():
                yield f"{_value(node)};"
            case _:
                raise ValueError(f"Rust has no {type(node).__name__}")


def write(function: tree.Function) -> str:
    parameters = ", ".join(
        f"{v.name}: {'&mut u8' if v in function.noalias else _type(v.type)}"
        for v in function.parameters
    )
    declarations = [f"let {v.name} = {v.name} as *mut u8;" for v in function.noalias]
    declarations += [f"let mut {v.name} = 0 as {_type(v.type)};" for v in function.locals]
    head = f"#[no_mangle] pub unsafe fn {function.name}({parameters}) -> u64"
    return f"{head} {{\n{' '.join(declarations)}\n{_block(function.body)}\n}}\n"
