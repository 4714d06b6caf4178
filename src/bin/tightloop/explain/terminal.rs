//! The report as compiler diagnostics: a warning where a change could remove a check, else a note.

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use anyhow::Result;

use super::place::Place;
use super::report::{Loop, Report};
use super::source::Source;

/// A label on the source. The loop's own place comes first, with none.
struct Mark<'a> {
    place: &'a Place,
    kind: AnnotationKind,
    label: String,
}

pub fn print(report: &Report) -> Result<()> {
    let renderer = Renderer::styled();
    let mut out = anstream::stdout().lock();
    for entry in &report.loops {
        writeln!(out, "{}\n", renderer.render(&[diagnostic(report, entry)]))?;
    }
    let summary = Level::NOTE.with_name("summary").primary_title(report.summary.to_string());
    Ok(writeln!(out, "{}", renderer.render(&[Group::with_title(summary)]))?)
}

fn diagnostic<'a>(report: &'a Report, entry: &'a Loop) -> Group<'a> {
    let has_advice = entry.checks.iter().any(|check| check.help.is_some());
    let level = if has_advice { Level::WARNING } else { Level::NOTE };
    let mut group = Group::with_title(level.primary_title(entry.title()));
    let mut footers: Vec<(Level<'_>, String)> = Vec::new();
    let mut marks =
        vec![Mark { place: &entry.place, kind: AnnotationKind::Context, label: String::new() }];
    for check in &entry.checks {
        let stands_out = Some(check.outcome) == entry.outcome();
        let kind = if stands_out { AnnotationKind::Primary } else { AnnotationKind::Context };
        marks.push(Mark { place: &check.place, kind, label: check.label() });
        footers.extend(check.help.clone().map(|help| (Level::HELP, help)));
    }
    for note in &entry.notes {
        let line = if note.place == entry.place {
            String::new()
        } else {
            format!(", line {}", note.place.line)
        };
        footers.push((Level::NOTE, format!("{} [{}{line}]", note.message, note.pass)));
    }

    // The loop's own file first.
    let mut by_file: BTreeMap<_, Vec<Mark<'_>>> = BTreeMap::new();
    for mark in marks {
        by_file
            .entry((mark.place.file != entry.place.file, &mark.place.file))
            .or_default()
            .push(mark);
    }
    for ((_, file), marks) in by_file {
        group = group.elements(excerpt(&report.sources[file], marks));
    }
    for (index, (level, text)) in footers.iter().enumerate() {
        if !footers[..index].iter().any(|(_, earlier)| earlier == text) {
            group = group.element(level.clone().message(printable(text)));
        }
    }
    group
}

/// The marked lines of one file or, if it cannot be read, their places alone.
fn excerpt<'a>(source: &'a Source, marks: Vec<Mark<'a>>) -> Vec<Element<'a>> {
    let lines = || marks.iter().map(|mark| mark.place.line);
    let (first, last) = (lines().min().unwrap_or(1), lines().max().unwrap_or(1));
    let Some(shown) = source.lines.get(first - 1..last) else {
        let origin =
            Origin::path(&source.name).line(marks[0].place.line).char_column(marks[0].place.column);
        let labelled = marks.iter().filter(|mark| !mark.label.is_empty());
        let note = |mark: &Mark<'_>| {
            Level::NOTE
                .message(printable(&format!("line {}: {}", mark.place.line, mark.label)))
                .into()
        };
        return [origin.into()].into_iter().chain(labelled.map(note)).collect();
    };
    let (mut text, mut starts) = (String::new(), Vec::new());
    for line in shown {
        starts.push(text.len());
        text.extend([&line.text, "\n"]);
    }
    let span = |place: &Place| -> Range<usize> {
        let (start, within) =
            (starts[place.line - first], shown[place.line - first].span_at(place.column));
        start + within.start..start + within.end
    };
    let annotations = marks.iter().enumerate().map(|(index, mark)| {
        // Neighbours on a line that say the same share one label.
        let repeats =
            |next: &Mark<'_>| next.place.line == mark.place.line && next.label == mark.label;
        match mark.label.as_str() {
            "" if marks.len() > 1 => AnnotationKind::Visible.span(span(mark.place)),
            "" => AnnotationKind::Primary.span(span(mark.place)),
            _ if marks.get(index + 1).is_some_and(repeats) => mark.kind.span(span(mark.place)),
            label => mark.kind.span(span(mark.place)).label(label.to_owned()),
        }
    });
    vec![Snippet::source(text).path(&source.name).line_start(first).annotations(annotations).into()]
}

/// The renderer cleans source text and labels, but prints messages as they come.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
