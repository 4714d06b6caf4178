//! The counters of a counting build.

use super::{Function, Value, ffi};

/// The environment variable that names the file of counts, and the name without it.
const FILE_VARIABLE: &str = "TIGHTLOOP_COUNTS";
const DEFAULT_FILE: &str = "tightloop.counts";

/// Two counts, which the program prints when it ends, unless both are zero.
#[derive(Clone, Copy)]
pub struct Row(Value);

impl Function {
    /// Whether the pass is to label what it leaves behind, for counting.
    pub fn is_counted(&self) -> bool {
        self.is_counted
    }

    pub fn set_counted(&mut self, is_counted: bool) {
        self.is_counted = is_counted;
    }

    /// A row whose line is `pieces`, with the counts between them. Two pieces show only the first.
    pub fn new_row(&mut self, pieces: &[String]) -> Row {
        assert!(matches!(pieces.len(), 2 | 3) && !pieces.concat().contains('\0'));
        self.changed();
        let pieces: Vec<_> = pieces.iter().map(|piece| piece.replace('%', "%%")).collect();
        let format = pieces.join("%llu") + "\n";
        let [format, variable, default] = [&format, FILE_VARIABLE, DEFAULT_FILE].map(Into::into);
        Row(Value::new(unsafe { ffi::tl_count_row(self.session, format, variable, default) }))
    }
}

impl Row {
    /// Adds an `i1`, before `at`, to count 0 or 1.
    pub fn add(self, column: u32, at: Value, bit: Value) {
        assert!(column < 2 && at.block().is_some() && bit.ty().int_width() == Some(1));
        unsafe { ffi::tl_count_add(at.raw(), self.0.raw(), column, bit.raw()) }
    }
}
