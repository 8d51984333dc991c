//! What the commands share in talking to a person.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::Status;
use crate::error::{Error, Result};
use crate::words::counted;

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

pub(super) fn report(error: &Error) {
    let label = if error.is_warning() { "warning: " } else { "" };
    note(&format!("cuspid: {label}{}\n", error.with_flags()));
}

/// To standard error. If that is closed, there is nowhere left to say so.
pub(super) fn note(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn print(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    Ok(output.write_all(text.as_bytes()).and_then(|()| output.flush())?)
}

/// Prints a command's last words. A closed pipe must not change its status.
pub(super) fn print_last(text: &str, status: Status) -> Result<Status> {
    status.despite_closed_pipe(print(text))
}

/// A bar on standard error, if that is a terminal and the work takes long.
pub(super) struct Progress {
    total: u64,
    shown_from: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    /// `total` is in any unit, or zero if unknown.
    pub fn new(total: u64) -> Self {
        let shown_from = io::stderr().is_terminal().then(|| Instant::now() + PATIENCE);
        Self { total, shown_from, bar: None }
    }

    pub fn set(&mut self, done: u64, rows: u64) {
        if self.shown_from.is_none_or(|moment| Instant::now() < moment) {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let template = match self.total {
                0 => "{spinner} {msg}",
                _ => "{wide_bar} {percent:>3}%  {msg}  {eta} left",
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::new(self.total).with_style(style)
        });
        bar.set_message(counted(rows, "segment"));
        bar.set_position(done.min(self.total));
    }

    pub fn report(&self, error: &Error) {
        match &self.bar {
            Some(bar) => bar.suspend(|| report(error)),
            None => report(error),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
