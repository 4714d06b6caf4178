//! The report as one page: a table of the loops, then each file with its findings in place.
//! The page has no script and loads nothing.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

use super::place::Place;
use super::report::{Check, Loop, Note, Outcome, Report};
use super::source::{Line, Source};
use super::wording::short_name;

/// Lines shown around a finding. Longer stretches without one are folded.
const CONTEXT: usize = 4;

/// Text that stays text wherever it is put in the page.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(out, "&#{};", u32::from(c)),
            // Controls are invisible, and those of direction would reorder the line.
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => out.write_char('\u{fffd}'),
            _ if c.is_control() && c != '\t' => out.write_char('\u{fffd}'),
            _ => out.write_char(c),
        })
    }
}

/// A message, whose backquoted parts are code.
struct Prose<'a>(&'a str);

impl Display for Prose<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.split('`').map(Escaped).enumerate().try_for_each(|(index, part)| match index % 2 {
            0 => write!(out, "{part}"),
            _ => write!(out, "<code>{part}</code>"),
        })
    }
}

/// What is said at one line. Each loop comes with its index, which links to it.
#[derive(Default)]
struct Findings<'a> {
    loops: Vec<(usize, &'a Loop)>,
    checks: Vec<&'a Check>,
    notes: Vec<&'a Note>,
}

type FileFindings<'a> = BTreeMap<usize, Findings<'a>>;

fn at<'a, 'm>(
    files: &'m mut BTreeMap<&'a str, FileFindings<'a>>,
    place: &'a Place,
) -> &'m mut Findings<'a> {
    files.entry(&place.file).or_default().entry(place.line).or_default()
}

pub fn render(report: &Report) -> Result<String, fmt::Error> {
    let mut page = String::new();
    write!(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>tightloop report</title>\n<style>\n{}</style>\n<main>\n<h1>tightloop report</h1>\n",
        include_str!("page.css")
    )?;
    write_overview(&mut page, report)?;
    let mut files: BTreeMap<&str, FileFindings<'_>> = BTreeMap::new();
    for (index, entry) in report.loops.iter().enumerate() {
        at(&mut files, &entry.place).loops.push((index, entry));
        entry.checks.iter().for_each(|check| at(&mut files, &check.place).checks.push(check));
        entry.notes.iter().for_each(|note| at(&mut files, &note.place).notes.push(note));
    }
    for (name, findings) in &files {
        write_file(&mut page, &report.sources[*name], findings)?;
    }
    page.push_str("</main>\n</html>\n");
    Ok(page)
}

fn write_overview(page: &mut String, report: &Report) -> fmt::Result {
    writeln!(page, "<p>{}.</p>", report.summary)?;
    if report.loops.is_empty() {
        return Ok(());
    }
    page.push_str("<div class=\"totals\">\n");
    for (count, outcome) in report.summary.checks.parts() {
        let meaning = match outcome {
            Outcome::Removed => "proved never to fail",
            Outcome::Guarded => "replaced by one test before the loop",
            Outcome::Kept => "still run on each iteration",
        };
        writeln!(page, "<p class=\"{0}\"><b>{count} {0}</b>{meaning}</p>", outcome.word())?;
    }
    page.push_str("</div>\n<table>\n<tr><th>Loop<th>Function<th>Removed<th>Guarded<th>Kept\n");
    let mut rows: Vec<(usize, &Loop)> = report.loops.iter().enumerate().collect();
    rows.sort_by_key(|(_, entry)| (entry.checks.is_empty(), entry.outcome()));
    for (index, entry) in rows {
        let (file, function) = (Escaped(&entry.place.file), Escaped(&entry.function));
        write!(
            page,
            "<tr><td><a href=\"#loop-{index}\">{file}:{}</a><td><code title=\"{function}\">{}</code>",
            entry.place.line,
            Escaped(&short_name(&entry.function))
        )?;
        for (count, outcome) in entry.tally().parts() {
            match count {
                0 => write!(page, "<td>")?,
                _ => write!(page, "<td><b class=\"count {}\">{count}</b>", outcome.word())?,
            }
        }
        page.push('\n');
    }
    writeln!(page, "</table>")
}

fn write_file(page: &mut String, source: &Source, findings: &FileFindings<'_>) -> fmt::Result {
    writeln!(page, "<section>\n<h2>{}</h2>", Escaped(&source.name))?;
    let is_near = |number: usize| {
        findings.range(number.saturating_sub(CONTEXT)..=number + CONTEXT).next().is_some()
    };
    let numbers: Vec<usize> = (1..=source.lines.len()).collect();
    for run in numbers.chunk_by(|&one, &next| is_near(one) == is_near(next)) {
        let folded = !is_near(run[0]) && run.len() > CONTEXT;
        if folded {
            writeln!(
                page,
                "<details><summary>lines {} to {}</summary>",
                run[0],
                run[run.len() - 1]
            )?;
        }
        for &number in run {
            write_line(page, number, source.line(number), findings.get(&number))?;
        }
        if folded {
            page.push_str("</details>\n");
        }
    }
    for (&number, found) in findings.range(source.lines.len() + 1..) {
        write_line(page, number, None, Some(found))?;
    }
    writeln!(page, "</section>")
}

fn write_line(
    page: &mut String,
    number: usize,
    line: Option<&Line>,
    found: Option<&Findings<'_>>,
) -> fmt::Result {
    let nothing = Findings::default();
    let found = found.unwrap_or(&nothing);
    for (index, entry) in &found.loops {
        let class = entry.outcome().map_or("", Outcome::word);
        writeln!(
            page,
            "<p id=\"loop-{index}\" class=\"loop {class}\">{}</p>",
            Prose(&entry.title())
        )?;
    }
    write!(page, "<pre data-line=\"{number}\">")?;
    match line {
        Some(line) => write_marked(page, line, &found.checks)?,
        None => page.push_str("<i>this line could not be read</i>"),
    }
    page.push_str("</pre>\n");
    for alike in found.checks.chunk_by(|one, next| one.label() == next.label()) {
        let check = alike[0];
        write!(page, "<p class=\"finding {}\">", check.outcome.word())?;
        if let Some(line) = line.filter(|_| alike.len() < found.checks.len()) {
            let mut accesses: Vec<_> =
                alike.iter().map(|check| &line.text[line.span_at(check.place.column)]).collect();
            accesses.dedup();
            for access in accesses {
                write!(page, "<code class=\"access\">{}</code> ", Escaped(access))?;
            }
        }
        write!(page, "{}", Prose(&check.label()))?;
        if check.outcome != Outcome::Kept {
            let why = check.message.split_once(": ").map_or(&*check.message, |(_, why)| why);
            write!(page, " <small>{}</small>", Prose(why))?;
        }
        if let Some(help) = &check.help {
            write!(page, "<br><b>help:</b> {}", Prose(help))?;
        }
        page.push_str("</p>\n");
    }
    found.notes.iter().try_for_each(|note| {
        writeln!(
            page,
            "<p class=\"finding\">{} <small>{}</small></p>",
            Prose(&note.message),
            Escaped(&note.pass)
        )
    })
}

/// Colours each checked access. Where accesses nest, the innermost one decides.
fn write_marked(page: &mut String, line: &Line, checks: &[&Check]) -> fmt::Result {
    let spans: Vec<_> =
        checks.iter().map(|check| (line.span_at(check.place.column), check.outcome)).collect();
    let mut cuts: Vec<usize> = spans
        .iter()
        .flat_map(|(span, _)| [span.start, span.end])
        .chain([0, line.text.len()])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2).try_for_each(|piece| {
        let covering = spans.iter().filter(|(span, _)| span.contains(&piece[0]));
        let text = Escaped(&line.text[piece[0]..piece[1]]);
        match covering.map(|(span, outcome)| (span.len(), *outcome)).min() {
            Some((_, outcome)) => write!(page, "<mark class=\"{}\">{text}</mark>", outcome.word()),
            None => write!(page, "{text}"),
        }
    })
}
