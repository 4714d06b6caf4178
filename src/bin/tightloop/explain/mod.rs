//! `explain`: from the plugin's remarks to a report on each source loop.
//!
//! `compile` has a compiler write optimisation records, `record` reads them, `report` gathers
//! their remarks by source loop, and `terminal` and `html` show the result.

mod compile;
mod html;
mod place;
mod record;
mod report;
mod source;
mod terminal;
mod wording;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::cache;
use crate::status::{self, Progress};
pub use compile::rustc_flags;
use record::Remark;
use report::Report;
use source::Sources;

#[derive(Args)]
pub struct FileArgs {
    /// C, C++ or Rust files, or the optimisation records of a build, or their folder
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    /// Flags for the compiler, such as -I, -D or -O2 [default level: -O3]
    #[arg(last = true, value_name = "FLAG")]
    flags: Vec<OsString>,
}

#[derive(Args)]
pub struct OutputArgs {
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Write one self-contained page of annotated source
    #[arg(long, value_name = "PAGE")]
    html: Option<PathBuf>,
    /// List only the loops that keep a check
    #[arg(long)]
    kept: bool,
    /// Also list what the other passes declined to do
    #[arg(long)]
    missed: bool,
}

/// Explains files named on the command line.
pub fn files(args: &FileArgs) -> Result<ExitCode> {
    args.output.validate()?;
    let mut remarks = Vec::new();
    for file in &args.files {
        remarks.extend(remarks_of(file, &args.flags)?);
    }
    args.output.show(Report::new(&remarks, &mut Sources::new(Path::new("."), &args.files)))
}

fn remarks_of(file: &Path, flags: &[OsString]) -> Result<Vec<Remark>> {
    let about = file.metadata().with_context(|| format!("cannot read {}", file.display()))?;
    if about.is_dir() {
        let records = record::find(file)?;
        ensure!(
            !records.is_empty(),
            "the folder {} has no optimisation records: name source files, build with \
             `tightloop cc -g -fsave-optimization-record`, or run `cargo tightloop explain`",
            file.display()
        );
        let each: Result<Vec<_>> = records.iter().map(|path| record::read_found(path)).collect();
        return Ok(each?.into_iter().flatten().collect());
    }
    if file.extension().is_some_and(|extension| extension == "yaml" || extension == "yml") {
        return record::read_found(file);
    }
    let records = tempfile::tempdir().context("cannot create a temporary folder")?;
    let mut compiler = compile::command(file, flags, records.path())?;
    let mut progress = Progress::start();
    progress.step(&format!("compiling {}", file.display()));
    compile::run(&mut compiler).with_context(|| format!("{} did not compile", file.display()))?;
    record::read_fresh(records.path())
}

/// Explains the records in a folder, whose relative paths start at `root`.
pub fn records(folder: &Path, root: &Path, output: &OutputArgs) -> Result<ExitCode> {
    output.show(Report::new(&record::read_fresh(folder)?, &mut Sources::new(root, &[])))
}

impl OutputArgs {
    /// `--html main.c` is an easy slip, and would replace the source with the page.
    pub fn validate(&self) -> Result<()> {
        let Some(page) = &self.html else { return Ok(()) };
        let is_page = page
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm"));
        ensure!(
            is_page,
            "--html takes the page to write, whose name ends in .html, not {}",
            page.display()
        );
        Ok(())
    }

    fn show(&self, mut report: Report) -> Result<ExitCode> {
        report.narrow(self.kept, self.missed);
        report.warnings.iter().for_each(|warning| status::warning(warning));
        if let Some(page) = &self.html {
            cache::write_whole(page, html::render(&report)?.as_bytes())?;
            status::note(&format!("wrote {}: {}", page.display(), report.summary));
        }
        if self.json {
            writeln!(std::io::stdout(), "{}", serde_json::to_string_pretty(&report)?)?;
        } else if self.html.is_none() {
            terminal::print(&report)?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
