//! The name under which cargo finds `cargo tightloop`, and the rustc wrapper that it installs.
//! Both jobs are handed to the `tightloop` command in the same folder.

#![forbid(unsafe_code)]

use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let mut args = std::env::args_os().skip(1).peekable();
    let called_by_name = args.next_if(|word| word == "tightloop").is_some();
    let wrapping = !called_by_name && std::env::var_os("TIGHTLOOP_RUSTC_PLAN").is_some();
    let error = match std::env::current_exe() {
        Ok(this) => Command::new(this.with_file_name("tightloop"))
            .arg(if wrapping { "wrap-rustc" } else { "cargo" })
            .args(args)
            .exec(),
        Err(error) => error,
    };
    eprintln!(
        "cargo-tightloop: error: cannot run the `tightloop` command beside this one: {error}"
    );
    ExitCode::FAILURE
}
