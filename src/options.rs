//! Pass options in LLVM's syntax: `tl-bce<no-version;growth=50>`.

use anyhow::{Context, Result, bail};
use std::ops::RangeInclusive;

/// An option that a pass takes.
pub enum Declared {
    /// `name` or `no-name`, and the default.
    Switch(&'static str, bool),
    /// `name=N`, and the values that N may take.
    Number(&'static str, RangeInclusive<u32>),
}

/// What every pass takes: `off` skips it, `force` makes it ignore profit, `audit` makes the
/// program test what the pass relied on, and `count` makes it count its guards, loops and checks.
const COMMON: [Declared; 4] = [
    Declared::Switch("off", false),
    Declared::Switch("force", false),
    Declared::Switch("audit", false),
    Declared::Switch("count", false),
];

/// The options of one instance of a pass.
#[derive(Clone)]
pub struct Options {
    declared: &'static [Declared],
    /// In the order given. The last setting of a name counts.
    given: Vec<(&'static str, u32)>,
}

impl Options {
    pub fn defaults(declared: &'static [Declared]) -> Options {
        Options { declared, given: Vec::new() }
    }

    fn all(&self) -> impl Iterator<Item = &'static Declared> + use<> {
        const ALWAYS: &[Declared] = &COMMON;
        self.declared.iter().chain(ALWAYS)
    }

    /// Applies a list such as `no-version;growth=50` on top of the options so far.
    pub fn apply(&mut self, pass: &str, list: &str) -> Result<()> {
        for word in list.split(';').map(str::trim).filter(|word| !word.is_empty()) {
            let setting =
                self.read(word).with_context(|| format!("bad option '{word}' for {pass}"))?;
            self.given.push(setting);
        }
        Ok(())
    }

    fn read(&self, word: &str) -> Result<(&'static str, u32)> {
        let (key, value) = word.split_once('=').unwrap_or((word, ""));
        for option in self.all() {
            match *option {
                Declared::Switch(name, _) if word == name => return Ok((name, 1)),
                Declared::Switch(name, _) if word.strip_prefix("no-") == Some(name) => {
                    return Ok((name, 0));
                }
                Declared::Number(name, ref range) if key == name => {
                    let number = value.parse().ok().filter(|number| range.contains(number));
                    return number.map(|number| (name, number)).with_context(|| {
                        format!("{name}=N takes a number from {} to {}", range.start(), range.end())
                    });
                }
                _ => {}
            }
        }
        let valid = self.all().map(|option| match option {
            Declared::Switch(name, true) => format!("no-{name}"),
            Declared::Switch(name, false) => name.to_string(),
            Declared::Number(name, _) => format!("{name}=N"),
        });
        bail!("the valid options are {}", valid.collect::<Vec<_>>().join(", "))
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.given.iter().rev().find(|(given, _)| *given == name).map(|&(_, value)| value)
    }

    pub fn is_on(&self, name: &str) -> bool {
        let default = self.all().find_map(|option| match *option {
            Declared::Switch(declared, default) if declared == name => Some(default),
            _ => None,
        });
        self.number(name).map_or(default.expect("an undeclared switch"), |value| value != 0)
    }

    /// Whether every legal rewrite is to be made, whatever it costs.
    pub fn forced(&self) -> bool {
        self.is_on("force")
    }
}

/// Splits `name<options>` into its two parts.
pub fn split(spelling: &str) -> Result<(&str, &str)> {
    let Some((name, rest)) = spelling.split_once('<') else { return Ok((spelling, "")) };
    let list = rest.strip_suffix('>').with_context(|| format!("'{spelling}' lacks its '>'"))?;
    Ok((name, list))
}

#[cfg(test)]
mod tests {
    use super::*;

    const DECLARED: &[Declared] =
        &[Declared::Switch("version", true), Declared::Number("factor", 1..=64)];

    fn read(list: &str) -> Result<Options, String> {
        let mut options = Options::defaults(DECLARED);
        options.apply("tl-x", list).map(|()| options).map_err(|error| format!("{error:#}"))
    }

    #[test]
    fn the_last_setting_counts() {
        let options = read("no-version;factor=2;force;factor=8;no-force").unwrap();
        assert!(!options.is_on("version") && !options.forced());
        assert_eq!(options.number("factor"), Some(8));
        assert!(read("").unwrap().is_on("version"));
    }

    #[test]
    fn errors_name_the_cause() {
        assert_eq!(
            read("verson").err().unwrap(),
            "bad option 'verson' for tl-x: the valid options are \
             no-version, factor=N, off, force, audit, count"
        );
        for word in ["factor", "factor=0", "factor=-1", "factor=x"] {
            assert!(read(word).err().unwrap().ends_with("takes a number from 1 to 64"));
        }
        assert!(split("tl-x<force").is_err());
    }
}
