//! The data-flow solver: monotone equations over one bit for each node of a graph.

/// Which solution is wanted, where a cycle allows more than one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixpoint {
    /// A bit is set only if that follows in finitely many steps.
    Least,
    /// A bit is set unless something refutes it.
    Greatest,
}

/// Solves `bits[n] = equation(n, bits)`. `readers(n)` are the nodes whose equations read `bits[n]`.
/// A bit flips at most once, so an equation is evaluated at most once more than it has inputs.
pub fn solve<'a>(
    count: usize,
    fixpoint: Fixpoint,
    readers: impl Fn(usize) -> &'a [usize],
    equation: impl Fn(usize, &[bool]) -> bool,
) -> Vec<bool> {
    let start = fixpoint == Fixpoint::Greatest;
    let mut bits = vec![start; count];
    let mut work: Vec<usize> = (0..count).collect();
    while let Some(node) = work.pop() {
        if bits[node] == start && equation(node, &bits) != start {
            bits[node] = !start;
            work.extend(readers(node));
        }
    }
    bits
}

#[test]
fn the_fixpoints_differ_only_on_cycles() {
    // 0 is true, 1 = 0 and 2, 2 = 1, 3 = 2 and false, 4 = 0 or 3.
    const READERS: [&[usize]; 5] = [&[1, 4], &[2], &[1, 3], &[4], &[]];
    let equation = |n: usize, b: &[bool]| [true, b[0] && b[2], b[1], false, b[0] || b[3]][n];
    let solution = |fixpoint| solve(5, fixpoint, |n| READERS[n], equation);
    assert_eq!(solution(Fixpoint::Least), [true, false, false, false, true]);
    assert_eq!(solution(Fixpoint::Greatest), [true, true, true, false, true]);
}
