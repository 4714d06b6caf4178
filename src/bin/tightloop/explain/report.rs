//! Gathers remarks into one entry for each source loop. The types here are the JSON output.
//!
//! A source loop is compiled once for each place where it is inlined or instantiated. Equal
//! findings of those copies are merged; where the copies fare differently, each outcome is listed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

use serde::Serialize;

use super::record::{Frame, Kind, Remark, demangle};
use super::source::{Source, Sources};

#[derive(Serialize)]
pub struct Report {
    /// Raised when a field changes its meaning or goes.
    version: u32,
    pub summary: Summary,
    pub loops: Vec<Loop>,
    #[serde(skip)]
    pub sources: BTreeMap<String, Rc<Source>>,
    /// Remarks that have no source line.
    #[serde(skip)]
    pub unplaced: usize,
}

#[derive(Serialize)]
pub struct Summary {
    pub loops: usize,
    #[serde(flatten)]
    pub checks: Tally,
}

#[derive(Serialize)]
pub struct Loop {
    #[serde(flatten)]
    pub place: Place,
    pub function: String,
    pub checks: Vec<Check>,
    pub notes: Vec<Note>,
}

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Check {
    #[serde(flatten)]
    pub place: Place,
    pub outcome: Outcome,
    /// The remark's name.
    pub reason: String,
    pub message: String,
    pub help: Option<String>,
    /// The function that the user's line calls, if the check is inside it.
    pub inlined_from: Option<String>,
    /// How many such checks stand at this place in one copy of the loop.
    pub count: usize,
}

#[derive(Clone, Copy, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Kept,
    /// Gone from the copy, or the part, of the loop that a test before it picks.
    Guarded,
    Removed,
}

/// Any other remark on a loop.
#[derive(Clone, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Note {
    #[serde(flatten)]
    pub place: Place,
    pub pass: String,
    pub name: String,
    pub missed: bool,
    pub message: String,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Tally {
    pub removed: usize,
    pub guarded: usize,
    pub kept: usize,
}

/// A loop's findings while they come in. Each check is counted for each copy of the loop.
#[derive(Default)]
struct Findings<'a> {
    function: String,
    checks: BTreeMap<Check, BTreeMap<(&'a str, &'a [Frame]), usize>>,
    notes: BTreeSet<Note>,
}

impl Report {
    pub fn new(remarks: &[Remark], sources: &mut Sources) -> Self {
        let mut found: BTreeMap<Place, Findings<'_>> = BTreeMap::new();
        let mut placer = Placer { sources, used: BTreeMap::new() };
        let mut unplaced = 0;
        for remark in remarks {
            let is_about_loop = !remark.loop_frames.is_empty() || remark.pass == "tl-bce";
            if remark.frames.is_empty() && remark.loop_frames.is_empty() {
                unplaced += 1;
            } else if is_about_loop && let Some(placed) = placer.place(remark) {
                found.entry(placed.loop_place.clone()).or_default().add(remark, placed);
            }
        }
        let loops: Vec<Loop> =
            found.into_iter().map(|(place, findings)| findings.finish(place)).collect();
        let summary = Summary {
            loops: loops.len(),
            checks: Tally::of(loops.iter().flat_map(|entry| &entry.checks)),
        };
        Self { version: 1, summary, loops, sources: placer.used, unplaced }
    }

    /// Drops what was not asked for. The summary goes on counting everything.
    pub fn narrow(&mut self, only_kept: bool, with_missed: bool) {
        self.loops.retain(|entry| !only_kept || entry.tally().kept > 0);
        for entry in &mut self.loops {
            entry.notes.retain(|note| with_missed || !note.missed || note.pass == "tl-bce");
        }
    }
}

impl<'a> Findings<'a> {
    fn add(&mut self, remark: &'a Remark, placed: Placed) {
        if self.function.is_empty() {
            self.function = placed.function;
        }
        let Some(outcome) = Outcome::of(remark) else {
            self.notes.insert(Note {
                place: placed.place,
                pass: remark.pass.clone(),
                name: remark.name.clone(),
                missed: remark.kind == Kind::Missed,
                message: remark.message.clone(),
            });
            return;
        };
        let (message, help) =
            match remark.message.split_once("; ").filter(|_| outcome == Outcome::Kept) {
                Some((why, change)) => (why.to_owned(), Some(change.to_owned())),
                None => (remark.message.clone(), None),
            };
        let Placed { place, inlined_from, .. } = placed;
        let check = Check {
            place,
            outcome,
            reason: remark.name.clone(),
            message,
            help,
            inlined_from,
            count: 0,
        };
        *self
            .checks
            .entry(check)
            .or_default()
            .entry((&remark.function, &remark.loop_frames))
            .or_default() += 1;
    }

    fn finish(self, place: Place) -> Loop {
        let counted = |(check, copies): (Check, BTreeMap<_, usize>)| Check {
            count: copies.into_values().max().unwrap_or(1),
            ..check
        };
        Loop {
            place,
            function: self.function,
            checks: self.checks.into_iter().map(counted).collect(),
            notes: self.notes.into_iter().collect(),
        }
    }
}

/// Where a remark belongs in the user's source.
struct Placed {
    loop_place: Place,
    function: String,
    place: Place,
    inlined_from: Option<String>,
}

struct Placer<'a> {
    sources: &'a mut Sources,
    used: BTreeMap<String, Rc<Source>>,
}

impl Placer<'_> {
    /// `None` for a remark on library code that was not inlined into any of the user's.
    fn place(&mut self, remark: &Remark) -> Option<Placed> {
        let frames = &remark.frames;
        let owner = remark.loop_frames.iter().chain(frames).find(|frame| self.is_users(frame))?;
        // The line to show is in the loop's own function, not inside an accessor that it calls,
        // unless a library calls back into the user's code, as `for_each` does with a closure.
        let shown = (0..frames.len()).find(|&index| {
            let called_back = |placer: &mut Self, caller: &Frame| {
                !placer.sources.get(&caller.place.file).is_users
            };
            self.is_users(&frames[index])
                && (frames[index].function == owner.function
                    || frames.get(index + 1).is_none_or(|caller| called_back(self, caller)))
        });
        let callee = shown.and_then(|index| frames.get(index.checked_sub(1)?));
        Some(Placed {
            loop_place: self.place_of(owner),
            function: demangle(&owner.function),
            place: self.place_of(shown.map_or(owner, |index| &frames[index])),
            inlined_from: callee.map(|frame| demangle(&frame.function)),
        })
    }

    fn is_users(&mut self, frame: &Frame) -> bool {
        frame.place.line > 0 && self.sources.get(&frame.place.file).is_users
    }

    fn place_of(&mut self, frame: &Frame) -> Place {
        let (source, line) = (self.sources.get(&frame.place.file), frame.place.line);
        let place = Place {
            file: source.name.clone(),
            line,
            column: source.character_column(line, frame.place.column),
        };
        self.used.entry(source.name.clone()).or_insert(source);
        place
    }
}

impl Outcome {
    fn of(remark: &Remark) -> Option<Self> {
        match (remark.pass.as_str(), remark.kind, remark.name.as_str()) {
            ("tl-bce", Kind::Passed, "CheckRemoved") => Some(Self::Removed),
            ("tl-bce", Kind::Passed, "CheckGuarded" | "CheckSplit") => Some(Self::Guarded),
            ("tl-bce", Kind::Missed, _) if remark.message.starts_with("check kept") => {
                Some(Self::Kept)
            }
            _ => None,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Guarded => "guarded",
            Self::Removed => "removed",
        }
    }
}

impl Loop {
    pub fn tally(&self) -> Tally {
        Tally::of(&self.checks)
    }

    /// The worst that became of any of its checks.
    pub fn outcome(&self) -> Option<Outcome> {
        self.checks.iter().map(|check| check.outcome).min()
    }

    pub fn title(&self) -> String {
        format!("loop in `{}`: {}", self.function, self.tally())
    }
}

impl Check {
    /// The message, with how many checks it stands for and where they come from.
    pub fn label(&self) -> String {
        let times = (self.count > 1).then(|| counted(self.count, "check"));
        let origin =
            self.inlined_from.as_ref().map(|function| format!("in `{}`", short_name(function)));
        let details: Vec<String> = times.into_iter().chain(origin).collect();
        if details.is_empty() {
            self.message.clone()
        } else {
            format!("{} ({})", self.message, details.join(" "))
        }
    }
}

/// The last two parts of a path, without type arguments: `vector::operator[]`.
fn short_name(function: &str) -> String {
    let (path, operator) = function.split_at(function.find("::operator").unwrap_or(function.len()));
    let mut depth = 0_usize;
    let outside_brackets = |&c: &char| {
        depth += usize::from(c == '<');
        let outside = depth == 0;
        depth = depth.saturating_sub(usize::from(c == '>'));
        outside
    };
    let plain: String = path.chars().filter(outside_brackets).chain(operator.chars()).collect();
    let parts: Vec<&str> = plain.split("::").filter(|part| !part.is_empty()).collect();
    parts[parts.len().saturating_sub(2)..].join("::")
}

impl Tally {
    fn of<'a>(checks: impl IntoIterator<Item = &'a Check>) -> Self {
        let mut tally = Self::default();
        for check in checks {
            *match check.outcome {
                Outcome::Kept => &mut tally.kept,
                Outcome::Guarded => &mut tally.guarded,
                Outcome::Removed => &mut tally.removed,
            } += check.count;
        }
        tally
    }

    pub fn parts(self) -> [(usize, Outcome); 3] {
        [
            (self.removed, Outcome::Removed),
            (self.guarded, Outcome::Guarded),
            (self.kept, Outcome::Kept),
        ]
    }
}

/// As in `2 checks removed, 1 kept`.
impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = self.parts().into_iter().filter(|&(count, _)| count > 0);
        let Some((count, outcome)) = parts.next() else {
            return write!(out, "no checks to remove");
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
                "no loops to report: LLVM left none with a check, or they are in code that is \
                 unoptimised, unused or never instantiated"
            ),
            loops => write!(out, "{}: {}", counted(loops, "loop"), self.checks),
        }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
