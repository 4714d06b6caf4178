//! Compiles one file for the sake of its optimisation record.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::process::{self, joined};
use crate::toolchain::{Host, Tool};
use crate::{plugin, status};

/// rustc takes the passes' names one by one, and no pattern.
const PASSES: &str =
    "tl-bce tl-licm tl-strength-reduce tl-lftr tl-rotate tl-unroll tl-lvn tl-cse tl-pre tl-dce";

/// The command that compiles `file` and leaves its records in the folder `records`.
pub fn command(file: &Path, flags: &[OsString], records: &Path) -> Result<Command> {
    // A name that starts with a dash would be taken for a flag.
    let file = &if file.to_string_lossy().starts_with('-') {
        Path::new(".").join(file)
    } else {
        file.to_owned()
    };
    let names_language = flags.iter().any(|flag| flag.to_string_lossy().starts_with("-x"));
    match file.extension().map(|end| end.to_string_lossy().to_lowercase()).as_deref() {
        Some("rs") => rustc(file, flags, records),
        Some("c" | "i" | "cc" | "cpp" | "cxx" | "c++" | "ii" | "m" | "mm" | "ll" | "bc") => {
            clang(file, flags, records)
        }
        _ if names_language => clang(file, flags, records),
        Some("h" | "hh" | "hpp") => {
            bail!("{} is a header: name a file that includes it and uses its loops", file.display())
        }
        _ if file.ends_with("Cargo.toml") => bail!("for a package, run `cargo tightloop explain`"),
        _ => bail!(
            "{} is not a .c, .cpp, .rs or .yaml file: name its language, as in `-- -xc`",
            file.display()
        ),
    }
}

fn clang(file: &Path, flags: &[OsString], records: &Path) -> Result<Command> {
    let (clang, library) = plugin::find_with(Tool::Clang)?;
    let mut command = clang.command();
    command.arg(plugin::clang_flag(&library)).arg("-O3").args(flags);
    // After the user's flags, so that these win. Under ThinLTO the loops wait for the linker, and
    // with a real compilation folder clang shortens the paths that share a start with it.
    command.args([
        "-fno-lto",
        "-g",
        "-fdebug-compilation-dir=.",
        "-fsave-optimization-record=yaml",
    ]);
    command
        .args(["-foptimization-record-passes=^tl-", "-c", "-emit-llvm", "-o"])
        .arg(records.join("discarded"));
    command.arg(joined("-foptimization-record-file=", records.join("record.opt.yaml"))).arg(file);
    Ok(command)
}

fn rustc(file: &Path, flags: &[OsString], records: &Path) -> Result<Command> {
    let rustc = Host::default_rustc()?;
    let mut command = rustc.command();
    plugin::load_into_rustc(&mut command, &plugin::for_host(&rustc)?)?;
    if !rustc.is_nightly() {
        status::note("relying on rustc's unstable flag -Zllvm-plugins, through RUSTC_BOOTSTRAP");
        command.env("RUSTC_BOOTSTRAP", "1");
    }
    let has_main = String::from_utf8_lossy(&fs::read(file)?).contains("fn main(");
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let crate_name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let defaults = [
        ("--edition", "2021"),
        ("--crate-name", &crate_name),
        ("--crate-type", if has_main { "bin" } else { "lib" }),
    ];
    for (name, value) in defaults {
        if !flags.iter().any(|flag| flag.to_string_lossy().starts_with(name)) {
            command.args([name, value]);
        }
    }
    command.arg("-Copt-level=3").args(flags).args(rustc_flags(records, !has_main));
    command.args(["--emit=obj", "--out-dir"]).arg(records).arg(file);
    Ok(command)
}

/// The flags that make rustc write the plugin's remarks into a folder. With several codegen units
/// the plugin would run in the ThinLTO step between them, whose remarks rustc drops.
pub fn rustc_flags(records: &Path, is_library: bool) -> Vec<OsString> {
    let mut flags = vec![
        "-Ccodegen-units=1".into(),
        "-Cdebuginfo=1".into(),
        // A check in a macro then has the line of the macro's use.
        "-Ccollapse-macro-debuginfo=yes".into(),
        joined("-Cremark=", PASSES),
        joined("-Zremark-dir=", records),
    ];
    // A library leaves its small and its `#[inline]` functions to its users to compile.
    flags.extend(is_library.then(|| "-Clink-dead-code".into()));
    flags
}

/// Runs the compiler. Its warnings are not what was asked for, so only a failure is shown.
pub fn run(compiler: &mut Command) -> Result<()> {
    let output = process::capture(compiler)?;
    ensure!(
        output.status.success(),
        "the compiler's flags go after `--`\n{}",
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(())
}
