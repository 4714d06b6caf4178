//! The phrases that the terminal and the page share.

use std::fmt;

use super::report::{Check, Loop, Outcome, Summary, Tally};

impl Outcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Guarded => "guarded",
            Self::Removed => "removed",
        }
    }
}

impl Loop {
    pub fn title(&self) -> String {
        let speaks_for_nest =
            self.checks.is_empty() && self.notes.iter().any(|note| note.name.starts_with("Loop"));
        format!(
            "loop in `{}`: {}{}",
            short_name(&self.function),
            self.tally(),
            if speaks_for_nest { " of its own" } else { "" }
        )
    }
}

impl Check {
    /// As in ``2 kept in `at`: <why>``. What became of the others needs no reason.
    pub fn label(&self) -> String {
        let mut label = self.outcome.word().to_owned();
        if self.count > 1 {
            label = format!("{} {label}", self.count);
        }
        if let Some(function) = &self.inlined_from {
            label += &format!(" in `{}`", short_name(function));
        }
        if self.outcome == Outcome::Kept {
            label += self.message.trim_start_matches("check kept");
        }
        label
    }
}

/// The last two parts of a path, without type arguments or traits: `vector::operator[]`.
pub fn short_name(function: &str) -> String {
    let (path, operator) = function.split_at(function.find("::operator").unwrap_or(function.len()));
    // Rust writes a method as `<Type>::method` or `<Type as Trait>::method`.
    let path = match path.strip_prefix('<') {
        Some(qualified) => qualified.replacen(" as ", "<", 1),
        None => path.to_owned(),
    };
    let path = path.replace("->", "");
    let mut depth = 0_usize;
    let outside_brackets = |&c: &char| {
        depth += usize::from(c == '<');
        let outside = depth == 0 && c != '>';
        depth = depth.saturating_sub(usize::from(c == '>'));
        outside
    };
    let plain: String = path.chars().filter(outside_brackets).chain(operator.chars()).collect();
    let parts: Vec<&str> = plain.split("::").filter(|part| !part.is_empty()).collect();
    parts[parts.len().saturating_sub(2)..].join("::")
}

/// As in `2 checks removed, 1 kept`.
impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = self.parts().into_iter().filter(|&(count, _)| count > 0);
        let Some((count, outcome)) = parts.next() else {
            return write!(out, "no checks");
        };
        write!(out, "{} {}", counted(count, "check"), outcome.word())?;
        parts.try_for_each(|(count, outcome)| write!(out, ", {count} {}", outcome.word()))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.loops {
            0 => write!(
                out,
                "no loops to report: LLVM left none, or they are in code that is unoptimised, \
                 unused or never instantiated"
            ),
            loops => write!(out, "{}: {}", counted(loops, "loop"), self.checks),
        }
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::short_name;

    #[test]
    fn names_lose_their_modules_arguments_and_traits() {
        assert_eq!(
            short_name("std::vector<int, std::allocator<int> >::operator[]"),
            "vector::operator[]"
        );
        assert_eq!(short_name("Grid::operator<<"), "Grid::operator<<");
        assert_eq!(
            short_name("<alloc::vec::Vec<u8> as core::ops::Index<usize>>::index"),
            "Vec::index"
        );
        assert_eq!(short_name("<a::b::Table>::fill::<fn() -> c::D>"), "Table::fill");
    }
}
