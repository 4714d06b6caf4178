//! What the command itself says. It all goes to standard error, so standard output stays the
//! wrapped tool's.

use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
const NEUTRAL: Style = AnsiColor::Cyan.on_default().bold();

fn say(style: Style, level: &str, message: &str) {
    // One write keeps the line whole under `make -j`. A closed stderr must not fail a build.
    let line = format!("tightloop: {style}{level}:{style:#} {message}\n");
    let _ = anstream::stderr().write_all(line.as_bytes());
}

pub fn note(message: &str) {
    say(NEUTRAL, "note", message);
}

pub fn warning(message: &str) {
    say(DOUBTFUL, "warning", message);
}

pub fn error(message: &str) {
    say(BAD, "error", message);
}

/// Shows that long work goes on: a spinner on a terminal, and elsewhere a line now and then.
pub struct Progress {
    spinner: ProgressBar,
    last_line: Instant,
}

impl Progress {
    const QUIET_TIME: Duration = Duration::from_secs(15);

    pub fn start() -> Self {
        let spinner = ProgressBar::new_spinner();
        if let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}") {
            spinner.set_style(style);
        }
        spinner.enable_steady_tick(Duration::from_millis(120));
        Self { spinner, last_line: Instant::now() }
    }

    pub fn step(&mut self, message: &str) {
        self.spinner.set_message(message.to_owned());
        if !std::io::stderr().is_terminal() && self.last_line.elapsed() > Self::QUIET_TIME {
            note(message);
            self.last_line = Instant::now();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.spinner.finish_and_clear();
    }
}
