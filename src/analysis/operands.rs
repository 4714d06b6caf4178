//! Following operands for a few steps.

use crate::llvm::{Set, Value};

/// `roots`, and what they are computed from within `steps`, through the values that `follows`
/// accepts. Each value is looked at once, however many paths lead to it.
pub fn within(
    roots: impl IntoIterator<Item = Value>,
    steps: u32,
    follows: impl Fn(Value) -> bool,
) -> Set<Value> {
    let mut layer = Vec::from_iter(roots);
    let mut found = Set::from_iter(layer.iter().copied());
    for _ in 0..steps {
        let operands = layer.into_iter().filter(|&value| follows(value)).flat_map(Value::operands);
        layer = operands.filter(|&operand| found.insert(operand)).collect();
    }
    found
}
