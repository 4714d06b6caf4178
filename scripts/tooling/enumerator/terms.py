"""The invariant expressions, over the parameters `a` and `b`, in the notation of `ir.Builder`."""

WRAPS = ("", ".nsw", ".nuw", ".nuw.nsw")
# An empty range stands for a load without one.
RANGES = ("", ".range0:2", ".range1:3", ".range0:4", ".range-2:2", ".range1:0")
METADATA = tuple(f"{ends}{defined}" for ends in RANGES for defined in ("", ".noundef"))

_ARITHMETIC = (
    *(
        f"({name}{flags} {operands})"
        for name, choices in (
            ("add", ("a b", "a 1", "a -1")),
            ("sub", ("a b", "b a", "0 a", "2 a")),
            ("mul", ("a b", "a 3")),
            ("shl", ("a 1", "1 a")),
        )
        for flags in WRAPS
        for operands in choices
    ),
    *(f"({name} a {by})" for name in ("or", "or.disjoint", "and", "xor") for by in ("b", "1")),
    *(
        f"({name}{flags} a {by})"
        for name in ("lshr", "ashr", "udiv", "sdiv")
        for flags in ("", ".exact")
        for by in ("b", "1" if name.endswith("shr") else "2")
    ),
    *(f"({name} a {by})" for name in ("urem", "srem") for by in ("b", "3")),
)
_INTRINSICS = (
    *(f"({name} a {by})" for name in ("umin", "umax", "smin", "smax") for by in ("b", "1")),
    *(f"({name} a b)" for name in ("uadd_sat", "usub_sat", "sadd_sat", "ssub_sat")),
    *(
        f"({name}.{poison} {operand})"
        for name in ("abs", "ctlz", "cttz")
        for poison in ("true", "false")
        for operand in (("a", "(sub a b)", "(sub.nsw a b)") if name == "abs" else ("a",))
    ),
    "(ctpop a)",
)
_CASTS = (
    *(
        f"({extension} (half{flags} a))"
        for extension in ("zext", "zext.nneg", "sext")
        for flags in WRAPS
    ),
    *(
        f"(trunc{flags} ({name} ({extension} a) ({extension} b)))"
        for flags in WRAPS[1:]
        for name in ("add", "sub")
        for extension in ("wide.zext", "wide.zext.nneg", "wide.sext")
    ),
)
_CHOICES = (
    *(
        f"(select ({predicate}{flag} a b) {sides})"
        for predicate in ("ult", "slt")
        for flag in ("", ".samesign")
        for sides in ("a b", "(sub.nuw b a) 0")
    ),
    "(zext (ult.samesign a b))",
    "(sext (slt a b))",
)
_LOADS = tuple(f"(load{metadata} q)" for metadata in METADATA)

TERMS = ("a", *_ARITHMETIC, *_INTRINSICS, *_CASTS, *_CHOICES, *_LOADS)
WRAPPERS = (
    *("{}",) * 9,
    *("(add {} 1)", "(add.nuw.nsw {} 1)", "(umin {} c)", "(smin {} c)", "(smax {} 1)"),
    *("(umax {} 1)", "(lshr {} 1)", "(and {} 3)", "(freeze {})"),
)
