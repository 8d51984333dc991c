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
mod bounds;
mod check;
mod collect;
mod config;
mod copies;
mod finding;
#[cfg(feature = "cli")]
pub(crate) mod glyph_set;
mod grid;
mod in_memory;
mod merge;
mod origin;
mod outline;
mod report;
mod rules;
mod skipped;
mod space;
mod texture;

use std::sync::Arc;

pub use baseline::Baseline;
pub use config::Config;
pub use finding::{AxisRange, Finding, Severity};
pub use in_memory::{GlyphOutline, audit_glyphs};
#[cfg(feature = "cli")]
pub(crate) use report::fontspector;
pub use report::{Report, ReportFormat};
pub use rules::Rule;
pub use skipped::Cause;

use self::check::{Checked, Checker};
use self::collect::Collector;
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
    collector: Collector,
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
        let (shared, collector, summary) =
            (config.clone(), Collector::new(&config), Summary::of(&plan));
        let steps = pipeline::run(plan, move |entry, part| {
            if !part.batch.equations.is_empty() {
                return Err(Error::foreign("it holds equations, which have no outlines to audit"));
            }
            let mut checker = Checker::new(&entry.name, &shared, simd);
            checker.check_rows(&part.batch);
            part.glyphs.iter().for_each(|glyph| checker.check_glyph(glyph));
            Ok(checker.finish())
        });
        Ok(Self { steps, config, collector, summary })
    }

    /// Does a little more, and returns whether there was any to do.
    pub fn advance(&mut self) -> bool {
        let Some(step) = self.steps.next() else { return false };
        self.summary.note(&step);
        self.collector.add(step.problems, step.value.unwrap_or_default(), &self.config);
        self.summary.scanned = self.collector.curves;
        true
    }

    /// The errors and warnings so far, in input order.
    #[cfg(feature = "cli")]
    pub(crate) fn problems(&mut self) -> &mut [Error] {
        &mut self.collector.problems
    }

    /// Does the rest.
    pub fn finish(mut self) -> Report {
        while self.advance() {}
        self.collector.skipped.add(Cause::Files, self.summary.passed_over);
        self.collector.skipped.add(Cause::Hidden, self.summary.hidden);
        self.collector.finish(self.summary.files, &self.config)
    }
}

impl std::fmt::Debug for Audit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Audit").field("segments", &self.summary.scanned).finish_non_exhaustive()
    }
}
