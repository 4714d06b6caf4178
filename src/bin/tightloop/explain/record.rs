//! Reads the plugin's remarks from LLVM's YAML optimisation records.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Passed,
    Missed,
    Analysis,
}

pub struct Remark {
    pub kind: Kind,
    pub pass: String,
    pub name: String,
    pub message: String,
    /// The compiled function, after inlining.
    pub function: String,
    /// The instruction's inline chain, innermost first.
    pub frames: Vec<Frame>,
    /// The same for the loop around it. Empty if the remark names no loop.
    pub loop_frames: Vec<Frame>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frame {
    /// The symbol, still mangled.
    pub function: String,
    pub place: DebugLoc,
}

/// Lines and columns count from 1, and are 0 where the compiler does not know them.
#[derive(Clone, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "PascalCase")]
pub struct DebugLoc {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Entry {
    pass: String,
    name: String,
    function: String,
    debug_loc: Option<DebugLoc>,
    #[serde(default)]
    args: Vec<Argument>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Argument {
    string: Option<String>,
    frame: Option<String>,
    loop_frame: Option<String>,
    debug_loc: Option<DebugLoc>,
}

/// The records in a folder and below it, in a fixed order. clang, rustc and lld all give them
/// names with `.opt.` inside and `.yaml` at the end.
pub fn find(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut records = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.file_type()?.is_dir() {
            records.extend(find(&entry.path())?);
        } else if name.contains(".opt.") && name.ends_with(".yaml") {
            records.push(entry.path());
        }
    }
    records.sort();
    Ok(records)
}

/// Reads the records that a compiler has just written into a folder.
pub fn read_fresh(folder: &Path) -> Result<Vec<Remark>> {
    let mut remarks = Vec::new();
    for record in find(folder)? {
        remarks.extend(read(&record)?);
    }
    Ok(remarks)
}

/// Reads a record of the user's own build. It does not say where its relative paths start, but
/// that is mostly its own folder or one above.
pub fn read_found(record: &Path) -> Result<Vec<Remark>> {
    let mut remarks = read(record)?;
    let record = std::path::absolute(record)?;
    let mut resolved = HashMap::new();
    for frame in remarks
        .iter_mut()
        .flat_map(|remark| remark.frames.iter_mut().chain(&mut remark.loop_frames))
    {
        let file = &mut frame.place.file;
        let search =
            || record.ancestors().map(|folder| folder.join(&*file)).find(|path| path.is_file());
        if let Some(path) = resolved.entry(file.clone()).or_insert_with(search) {
            *file = path.to_string_lossy().into_owned();
        }
    }
    Ok(remarks)
}

fn read(record: &Path) -> Result<Vec<Remark>> {
    let read = || parse(BufReader::new(File::open(record)?));
    read().with_context(|| format!("cannot read the optimisation record {}", record.display()))
}

/// A record of a whole build can hold gigabytes of other passes' remarks, so it is cut into its
/// documents first, and only ours are parsed.
fn parse(record: impl BufRead) -> Result<Vec<Remark>> {
    let mut remarks = Vec::new();
    let mut open: Option<(usize, Option<Kind>, String)> = None;
    for (index, line) in record.split(b'\n').enumerate() {
        let line = line?;
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_start_matches('\u{feff}').trim_end_matches('\r');
        match &mut open {
            None if line.trim().is_empty() => {}
            None => {
                let tag = line
                    .strip_prefix("--- !")
                    .with_context(|| format!("line {} does not start a remark", index + 1))?;
                open = Some((index + 1, kind_of(tag.trim_end()), String::new()));
            }
            Some((start, kind, text)) if line.trim_end() == "..." => {
                let ours =
                    text.lines().any(|line| line.starts_with("Pass:") && line.contains(" tl-"));
                if let Some(kind) = kind.filter(|_| ours) {
                    let entry = serde_yaml_ng::from_str(text)
                        .with_context(|| format!("in the remark at line {start}"))?;
                    remarks.push(Remark::new(kind, entry));
                }
                open = None;
            }
            Some((.., text)) => text.extend([line, "\n"]),
        }
    }
    ensure!(open.is_none(), "it ends in the middle of a remark");
    Ok(remarks)
}

fn kind_of(tag: &str) -> Option<Kind> {
    match tag {
        "Passed" => Some(Kind::Passed),
        "Missed" => Some(Kind::Missed),
        "Analysis" => Some(Kind::Analysis),
        _ => None,
    }
}

impl Remark {
    fn new(kind: Kind, entry: Entry) -> Self {
        let chain = |function: fn(&Argument) -> &Option<String>| -> Vec<Frame> {
            let frame = |arg: &Argument| {
                Some(Frame { function: function(arg).clone()?, place: arg.debug_loc.clone()? })
            };
            entry.args.iter().filter_map(frame).collect()
        };
        let mut frames = chain(|arg| &arg.frame);
        if frames.is_empty() {
            frames.extend(
                entry.debug_loc.map(|place| Frame { function: entry.function.clone(), place }),
            );
        }
        Self {
            kind,
            message: entry.args.iter().filter_map(|arg| arg.string.as_deref()).collect(),
            loop_frames: chain(|arg| &arg.loop_frame),
            frames,
            pass: entry.pass,
            name: entry.name,
            function: entry.function,
        }
    }
}

/// A symbol as its author wrote it, without the hash or the parameters.
pub fn demangle(symbol: &str) -> String {
    if let Ok(rust) = rustc_demangle::try_demangle(symbol) {
        return format!("{rust:#}");
    }
    let options = cpp_demangle::DemangleOptions::new().no_params().no_return_type();
    let cxx = || cpp_demangle::Symbol::new(symbol).ok()?.demangle_with_options(&options).ok();
    symbol.starts_with("_Z").then(cxx).flatten().unwrap_or_else(|| symbol.to_owned())
}
