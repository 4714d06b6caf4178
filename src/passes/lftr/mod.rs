//! `tl-lftr`: linear-function test replacement, and the removal of the counter that it frees.
//!
//! ```text
//! for (i = 0, p = a; i < n; i++, p++)      for (p = a, end = a + max(n, 0); p != end; p++)
//!   *p = 0;                                  *p = 0;
//! ```
//!
//! A counter that only the loop's test and the code after the loop use is replaced by another
//! linear variable, tested for equality with `start + step * count`. That needs the exact count of
//! the exit, and a variable that cannot come back to a value within it (`plan`). After the loop,
//! the counter is recomputed from the count or from the other variable (`apply`). Variables that
//! are always a constant apart are merged first (`merge`).

mod apply;
mod merge;
mod plan;

use super::Pass;
use crate::analysis::failures::Failures;
use crate::analysis::range::{Context, Model};
use crate::llvm::Function;
use crate::options::Options;
use crate::rewrite::form_loops;

pub const PASS: Pass = Pass { name: c"tl-lftr", options: &[], run };

/// Loops with more levels inside them are left alone. Each level costs a pass over the function.
const TALLEST_NEST: usize = 8;

fn run(function: &mut Function, _: &Options) {
    // Recomputing a counter may add a block to the loops around, so those wait for a new snapshot.
    for height in 1..=TALLEST_NEST {
        let flow = form_loops(function);
        let loops: Vec<_> =
            flow.loops().iter().filter(|l| l.height == height && l.ends().is_some()).collect();
        if flow.loops().iter().all(|l| l.height < height) {
            return;
        }
        let failures = Failures::new(&flow);
        let mut split_edges = false;
        for l in loops {
            let classes = merge::plan(Context::new(function, &flow, &failures), l);
            classes.iter().for_each(|class| merge::apply(function, l, class));
            let mut model = Model::new(Context::new(function, &flow, &failures), Some(l.id));
            match plan::plan(&mut model, l) {
                Ok(Some(plan)) => {
                    let sealed = model.seal();
                    split_edges |= apply::apply(function, &flow, &sealed, l, &plan);
                }
                Ok(None) => {}
                Err(refusal) => function.missed(l.site(), &format!("{refusal:?}"), refusal),
            }
        }
        if split_edges {
            function.flow_changed();
        }
    }
}
