//! The source files that remarks point into: finding them, decoding them, and telling the user's
//! own from a library's.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::process::setting;

pub struct Source {
    /// The path as it is shown: relative, if the file lies below the current folder.
    pub name: String,
    /// Not a system header, the standard library or a downloaded crate.
    pub is_users: bool,
    /// Empty if the file cannot be read.
    pub lines: Vec<Line>,
    /// rustc counts columns in characters, and clang in bytes.
    counts_characters: bool,
    /// clang counts a byte-order mark among the columns of the first line.
    mark_length: usize,
}

/// One line, without its ending.
pub struct Line {
    pub text: String,
    latin1: bool,
}

impl Source {
    fn decode(name: String, is_users: bool, bytes: &[u8]) -> Self {
        let body = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let counts_characters = name.ends_with(".rs");
        let mut lines = Vec::new();
        for line in body.split_inclusive(|&byte| byte == b'\n') {
            let line = line.strip_suffix(b"\n").unwrap_or(line);
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            // To clang, but not to rustc, a carriage return ends a line by itself.
            lines.extend(line.split(|&byte| byte == b'\r' && !counts_characters).map(Line::decode));
        }
        let mark_length = if counts_characters { 0 } else { bytes.len() - body.len() };
        Self { name, is_users, lines, counts_characters, mark_length }
    }

    pub fn line(&self, number: usize) -> Option<&Line> {
        self.lines.get(number.checked_sub(1)?)
    }

    /// Turns a compiler's column into a count of characters, from 1. An unknown column becomes
    /// that of the line's first word.
    pub fn character_column(&self, number: usize, column: usize) -> usize {
        let Some(line) = self.line(number) else { return column };
        if column == 0 {
            return line.text.chars().take_while(|c| c.is_whitespace()).count() + 1;
        }
        let before = (column - 1).saturating_sub(if number == 1 { self.mark_length } else { 0 });
        if self.counts_characters || line.latin1 {
            return before + 1;
        }
        line.text.char_indices().take_while(|&(offset, _)| offset < before).count() + 1
    }
}

impl Line {
    /// A line that is not UTF-8 is read as Latin-1, which gives each byte one character.
    fn decode(bytes: &[u8]) -> Self {
        match std::str::from_utf8(bytes) {
            Ok(text) => Self { text: text.to_owned(), latin1: false },
            Err(_) => Self { text: bytes.iter().copied().map(char::from).collect(), latin1: true },
        }
    }

    /// The bytes of `text` to underline for a column: a name with its fields and subscripts, as
    /// in `self.rows[y][x]`, or else one character.
    pub fn span_at(&self, column: usize) -> Range<usize> {
        let start = self
            .text
            .char_indices()
            .nth(column.saturating_sub(1))
            .map_or(self.text.len(), |(at, _)| at);
        let rest = &self.text[start..];
        let (mut depth, mut length) = (0_usize, 0);
        for (at, c) in rest.char_indices() {
            let arrow = rest[at..].starts_with("->") || c == '>' && rest[..at].ends_with('-');
            match c {
                '[' | '(' => depth += 1,
                ']' | ')' if depth > 0 => depth -= 1,
                _ if depth > 0 || c.is_alphanumeric() || c == '_' => {}
                _ if c == '.' || arrow || rest[at..].starts_with("!(") => continue,
                _ => break,
            }
            if depth == 0 {
                length = at + c.len_utf8();
            }
        }
        start..start + length.max(rest.chars().next().map_or(0, char::len_utf8))
    }
}

/// Opens each file once.
pub struct Sources {
    /// Where relative paths start.
    root: PathBuf,
    /// Files that the user named, and so owns wherever they are.
    named: Vec<PathBuf>,
    by_spelling: HashMap<String, Rc<Source>>,
}

impl Sources {
    pub fn new(root: &Path, named: &[PathBuf]) -> Self {
        let named = named.iter().filter_map(|file| file.canonicalize().ok()).collect();
        Self { root: root.to_owned(), named, by_spelling: HashMap::new() }
    }

    pub fn get(&mut self, spelling: &str) -> Rc<Source> {
        if !self.by_spelling.contains_key(spelling) {
            self.by_spelling.insert(spelling.to_owned(), Rc::new(self.open(spelling)));
        }
        Rc::clone(&self.by_spelling[spelling])
    }

    fn open(&self, spelling: &str) -> Source {
        let found = self.root.join(spelling).canonicalize().ok();
        // A name that is not UTF-8 does not survive the record, but we may know it.
        let found = found.or_else(|| {
            let readable_start =
                Path::new(spelling.split_once('\u{fffd}')?.0).file_name()?.to_str()?;
            self.named
                .iter()
                .find(|file| {
                    file.file_name()
                        .is_some_and(|name| name.to_string_lossy().starts_with(readable_start))
                })
                .cloned()
        });
        let Some(path) = found.filter(|path| path.is_file()) else {
            let is_users = !is_library(Path::new(spelling)) && !spelling.starts_with("library/");
            return Source::decode(spelling.to_owned(), is_users, &[]);
        };
        let here = std::env::current_dir().unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(&path).to_string_lossy().into_owned();
        let is_users = self.named.contains(&path) || !is_library(&path);
        Source::decode(name, is_users, &std::fs::read(&path).unwrap_or_default())
    }
}

fn is_library(path: &Path) -> bool {
    const SYSTEM: [&str; 6] =
        ["/usr/include", "/usr/lib", "/usr/lib64", "/usr/local/include", "/rustc", "/rust/deps"];
    const TOOLCHAIN: [&str; 3] = ["/lib/rustlib/", "/include/c++/", "/lib/clang/"];
    let cargo_home = setting("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let here = std::env::current_dir().unwrap_or_default();
    // Somebody who works inside a downloaded crate means to see its loops.
    let downloaded = cargo_home.is_some_and(|home| {
        path.starts_with(&home) && !(here.starts_with(&home) && path.starts_with(here))
    });
    downloaded
        || SYSTEM.iter().any(|folder| path.starts_with(folder))
        || TOOLCHAIN.iter().any(|part| path.to_string_lossy().contains(part))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn underlined(name: &str, bytes: &[u8], line: usize, column: usize) -> String {
        let source = Source::decode(name.to_owned(), true, bytes);
        let column = source.character_column(line, column);
        let line = source.line(line).unwrap();
        line.text[line.span_at(column)].to_owned()
    }

    #[test]
    fn columns_are_bytes_for_clang_and_characters_for_rustc() {
        assert_eq!(underlined("a.c", "/*éé*/ a[i] = 0;".as_bytes(), 1, 10), "a[i]");
        assert_eq!(underlined("a.rs", "/*éé*/ a[i] = 0;".as_bytes(), 1, 8), "a[i]");
        assert_eq!(underlined("a.c", b"/*\xe9\xe9*/ a[i] = 0;", 1, 8), "a[i]");
        assert_eq!(underlined("a.c", b"\xef\xbb\xbfx = a[i];", 1, 8), "a[i]");
        assert_eq!(underlined("a.rs", b"\xef\xbb\xbfx = a[i];", 1, 5), "a[i]");
    }

    #[test]
    fn lines_end_as_the_compiler_has_them_end() {
        assert_eq!(underlined("a.c", b"one\r\ntwo\rthree\n", 3, 1), "three");
        assert_eq!(underlined("a.rs", b"one\r\n/*\r*/\nthree\n", 3, 1), "three");
    }

    #[test]
    fn an_underline_covers_one_access() {
        assert_eq!(underlined("a.c", b"s->rows[f(y)][x] += 1", 1, 1), "s->rows[f(y)][x]");
        assert_eq!(underlined("a.c", b"  for (;;)", 1, 0), "for");
        assert_eq!(underlined("a.c", b"at(v,", 1, 1), "at");
        assert_eq!(underlined("a.rs", b"at!(a, i) != 0", 1, 1), "at!(a, i)");
        assert_eq!(underlined("a.c", b"a / b", 1, 3), "/");
        assert_eq!(underlined("a.c", b"short", 1, 99), "");
    }
}
