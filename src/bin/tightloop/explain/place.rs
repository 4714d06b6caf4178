//! Follows a remark's inline chains out to the user's own source.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::Serialize;

use super::record::{Frame, Remark, demangle};
use super::source::{Source, Sources};

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// Where a remark belongs in the user's source.
pub struct Placed {
    pub loop_place: Place,
    pub function: String,
    pub place: Place,
    pub inlined_from: Option<String>,
}

pub struct Placer<'a> {
    sources: &'a mut Sources,
    pub used: BTreeMap<String, Rc<Source>>,
}

impl<'a> Placer<'a> {
    pub fn new(sources: &'a mut Sources) -> Self {
        Self { sources, used: BTreeMap::new() }
    }

    /// `None` for a remark on library code that was not inlined into any of the user's.
    pub fn place(&mut self, remark: &Remark) -> Option<Placed> {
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
