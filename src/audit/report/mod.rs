//! An audit's result, and one renderer per format. Rules never print.

#[cfg(feature = "cli")]
pub(crate) mod fontspector;
mod github;
mod groups;
mod html;
mod json;
mod markdown;
mod text;
mod wording;

pub(super) use html::PICTURES_PER_RULE;
pub(super) use wording::{place, shortened};

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{Cause, Finding, Severity};
use crate::error::Error;
use crate::names::named_enum;

named_enum! {
    /// A way to write a [`Report`].
    pub enum ReportFormat as "report format" {
        /// One line for each fault, the worst first, and a summary.
        Text = "text",
        /// One object with `findings`, which can serve as a [`Baseline`](super::Baseline).
        Json = "json",
        /// Annotations for GitHub Actions.
        Github = "github",
        /// One page that needs no network. See [`Config::set_pictures`](super::Config::set_pictures).
        Html = "html",
        /// A table for a pull request or the summary of a CI job.
        Markdown = "markdown",
    }
}

/// What an audit found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// In input order.
    pub findings: Vec<Finding>,
    /// The input that could not be read.
    pub errors: Vec<Error>,
    /// The input that is malformed, but was read all the same.
    pub warnings: Vec<Error>,
    /// How many files were audited.
    pub files: u64,
    /// How many glyphs were examined.
    pub glyphs: u64,
    /// How many curved segments were examined, counted at each location of a variable font.
    pub segments: u64,
    /// How many findings were left out because a baseline has them.
    pub known: u64,
    /// How much was not examined, by cause.
    pub skipped: BTreeMap<Cause, u64>,
}

impl Report {
    /// The whole report. Names from the input stay text in every format.
    pub fn render(&self, format: ReportFormat) -> String {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes).expect("writing to memory cannot fail");
        String::from_utf8(bytes).expect("every format is text")
    }

    pub(crate) fn write(&self, format: ReportFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            ReportFormat::Text => text::write(self, out),
            ReportFormat::Json => json::write(self, out),
            ReportFormat::Github => github::write(self, out),
            ReportFormat::Markdown => markdown::write(self, out),
            ReportFormat::Html => out.write_all(html::render(self).as_bytes()),
        }
    }

    /// Whether a finding is at least this severe, in an outline that is ever shown, and by a rule
    /// that the baseline is not older than.
    pub fn fails(&self, least: Severity) -> bool {
        self.findings.iter().any(|finding| finding.severity >= least && finding.counts())
    }

    /// One line, such as `2 errors and 1 warning in 5,120 curves of 3 files`.
    pub fn summary(&self) -> String {
        wording::summary(self)
    }

    fn count(&self, severity: Severity) -> u64 {
        self.findings.iter().filter(|finding| finding.severity == severity).count() as u64
    }
}
