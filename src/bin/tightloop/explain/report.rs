//! Gathers remarks into one entry for each source loop. The types here are the JSON output.
//!
//! A source loop is compiled once for each place where it is inlined or instantiated. Equal
//! findings of those copies are merged; where the copies fare differently, each outcome is listed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use serde::Serialize;

use super::place::{Place, Placed, Placer};
use super::record::{Frame, Kind, Remark, demangle};
use super::source::{Source, Sources};

const NO_LINES: &str = "some remarks have no source line: compile with -g";

#[derive(Serialize)]
pub struct Report {
    /// Raised when a field changes its meaning or goes.
    version: u32,
    pub summary: Summary,
    pub loops: Vec<Loop>,
    #[serde(skip)]
    pub sources: BTreeMap<String, Rc<Source>>,
    /// What makes the report incomplete.
    #[serde(skip)]
    pub warnings: BTreeSet<String>,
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
        let mut placer = Placer::new(sources);
        let mut warnings = BTreeSet::new();
        for remark in remarks {
            // A loop may have lost its line. Its checks then stand for it.
            let in_loop = !remark.loop_frames.is_empty()
                || matches!(Outcome::of(remark), Some(Outcome::Kept | Outcome::Guarded));
            if remark.frames.is_empty() && remark.loop_frames.is_empty() {
                warnings.insert(NO_LINES.to_owned());
            } else if !in_loop {
                // Outside loops, the one thing worth saying is that a whole function was skipped.
                if remark.kind == Kind::Missed && remark.pass == "tl-bce" {
                    warnings.insert(format!(
                        "in `{}`: {}",
                        demangle(&remark.function),
                        remark.message
                    ));
                }
            } else if let Some(placed) = placer.place(remark) {
                found.entry(placed.loop_place.clone()).or_default().add(remark, placed);
            }
        }
        let loops: Vec<Loop> =
            found.into_iter().map(|(place, findings)| findings.finish(place)).collect();
        let summary = Summary {
            loops: loops.len(),
            checks: Tally::of(loops.iter().flat_map(|entry| &entry.checks)),
        };
        Self { version: 1, summary, loops, sources: placer.used, warnings }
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
        // This remark is only there to get the loop listed.
        if remark.name == "NoChecks" {
            return;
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
        let Placed { place, inlined_from, loop_place, .. } = placed;
        // Where the loop and its check are both a library's, there is nothing for the user to
        // change.
        let help = help.filter(|_| place != loop_place || inlined_from.is_none());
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

impl Outcome {
    fn of(remark: &Remark) -> Option<Self> {
        match (remark.pass.as_str(), remark.kind, remark.name.as_str()) {
            ("tl-bce", Kind::Passed, "CheckRemoved") => Some(Self::Removed),
            ("tl-bce", Kind::Passed, "CheckGuarded" | "CheckSplit" | "CheckMerged") => {
                Some(Self::Guarded)
            }
            ("tl-bce", Kind::Missed, _) if remark.message.starts_with("check kept") => {
                Some(Self::Kept)
            }
            _ => None,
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
