//! Which of a scan's facts a designer would want to mend, and where they are.
//!
//! ```
//! use cuspid::audit::{Config, Rule, audit};
//!
//! let report = audit(["data/shapes.otf"], &cuspid::Options::default(), &Config::default())?;
//! let looped = report.findings.iter().find(|finding| finding.rule == Rule::Loop).unwrap();
//! assert_eq!(looped.item.as_deref(), Some("loop"));
//! # Ok::<(), cuspid::Error>(())
//! ```

mod analysis;
mod baseline;
mod check;
mod config;
mod finding;
mod merge;
mod outline;
mod report;
mod rules;
mod skipped;

use std::sync::Arc;

pub use baseline::Baseline;
pub use config::Config;
pub use finding::{Finding, Severity};
pub use report::{Report, ReportFormat};
pub use rules::Rule;
pub use skipped::Cause;

use self::check::{Checked, check};
use self::skipped::Skipped;
use crate::error::Error;
use crate::options::Options;
use crate::read::ReadOptions;
use crate::scan::pipeline::{self, Steps};
use crate::scan::plan::Plan;
use crate::scan::{Source, Summary};

/// Audits files and folders. Of `options`, only those for reading and the machine apply.
///
/// # Errors
/// If the options are wrong. Input that cannot be read is listed in [`Report::errors`].
pub fn audit(
    sources: impl IntoIterator<Item: Into<Source>>,
    options: &Options,
    config: &Config,
) -> Result<Report, Error> {
    Ok(Audit::new(sources, options, config)?.finish())
}

/// An audit that is taken a step at a time, so that its caller can show progress or give up.
pub struct Audit {
    steps: Steps<Checked>,
    config: Arc<Config>,
    skipped: Skipped,
    merger: merge::Merger,
    /// Errors and warnings, in input order.
    pub(crate) problems: Vec<Error>,
    pub(crate) summary: Summary,
}

impl Audit {
    /// Starts what [`audit`] does.
    ///
    /// # Errors
    /// If the options are wrong.
    pub fn new(
        sources: impl IntoIterator<Item: Into<Source>>,
        options: &Options,
        config: &Config,
    ) -> Result<Self, Error> {
        Self::start(Self::plan(sources, options)?, config)
    }

    pub(crate) fn plan(
        sources: impl IntoIterator<Item: Into<Source>>,
        options: &Options,
    ) -> Result<Plan, Error> {
        Plan::with_reading(sources, options, ReadOptions::for_audit(options))
    }

    pub(crate) fn start(plan: Plan, config: &Config) -> Result<Self, Error> {
        let (config, simd) = (Arc::new(config.clone()), plan.options.simd);
        let (shared, problems) = (config.clone(), config.warnings());
        let merger =
            merge::Merger::new(config.baseline.as_ref().map(baseline::BaselineMatcher::new));
        let summary = Summary::of(&plan);
        let steps = pipeline::run(plan, move |entry, batch| {
            if !batch.equations.is_empty() {
                return Err(Error::foreign("it holds equations, which have no outlines to audit"));
            }
            Ok(check(&entry.name, &batch, &shared, simd))
        });
        Ok(Self { steps, config, skipped: Skipped::default(), merger, problems, summary })
    }

    /// Does a little more, and returns whether there was any to do.
    pub fn advance(&mut self) -> bool {
        let Some(step) = self.steps.next() else { return false };
        self.summary.note(&step);
        let Checked { findings, curves, skipped, errors } = step.value.unwrap_or_default();
        self.summary.scanned += curves;
        for problem in step.problems.into_iter().chain(errors) {
            let is_excused = problem.file().is_some_and(|file| self.config.excuses(file));
            self.problems.push(if is_excused { problem.into_warning() } else { problem });
        }
        skipped.0.into_iter().for_each(|(cause, count)| self.skipped.add(cause, count));
        findings.into_iter().for_each(|finding| self.merger.add(finding));
        true
    }

    /// Does the rest.
    pub fn finish(mut self) -> Report {
        while self.advance() {}
        let (findings, known) = self.merger.finish();
        let (warnings, errors) = self.problems.into_iter().partition(Error::is_warning);
        self.skipped.add(Cause::Files, self.summary.passed_over);
        self.skipped.add(Cause::Hidden, self.summary.hidden);
        Report {
            skipped: self.skipped.0,
            findings,
            errors,
            warnings,
            files: self.summary.files,
            segments: self.summary.scanned,
            known,
        }
    }
}

impl std::fmt::Debug for Audit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Audit").field("segments", &self.summary.scanned).finish_non_exhaustive()
    }
}
