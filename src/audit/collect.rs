//! Gathers what became of each part into a report.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::baseline::BaselineMatcher;
use super::check::Checked;
use super::report::PICTURES_PER_RULE;
use super::skipped::Skipped;
use super::{Config, Finding, Report, Rule};
use crate::error::Error;

pub(super) struct Collector {
    /// Errors and warnings, in input order.
    pub problems: Vec<Error>,
    pub skipped: Skipped,
    pub curves: u64,
    findings: Vec<Finding>,
    pictures: HashMap<Rule, usize>,
    baseline: Option<BaselineMatcher>,
}

impl Collector {
    pub fn new(config: &Config) -> Self {
        Self {
            problems: config.warnings(),
            skipped: Skipped::default(),
            curves: 0,
            findings: Vec::new(),
            pictures: HashMap::new(),
            baseline: config.baseline.as_ref().map(BaselineMatcher::new),
        }
    }

    /// `problems` are those of reading the part.
    pub fn add(&mut self, problems: Vec<Error>, checked: Checked, config: &Config) {
        let Checked { findings, curves, skipped, errors } = checked;
        self.curves += curves;
        for problem in problems.into_iter().chain(errors) {
            let is_excused = problem.file().is_some_and(|file| config.excuses(file));
            self.problems.push(if is_excused { problem.into_warning() } else { problem });
        }
        skipped.0.into_iter().for_each(|(cause, count)| self.skipped.add(cause, count));
        findings.into_iter().for_each(|finding| self.add_finding(finding));
    }

    /// A picture keeps its whole outline in memory, so none is kept that would not be shown.
    fn add_finding(&mut self, mut finding: Finding) {
        match self.pictures.entry(finding.rule) {
            _ if self.baseline.as_mut().is_some_and(|known| known.has_place_of(&finding)) => {
                finding.picture = None
            }
            Entry::Occupied(count) if *count.get() >= PICTURES_PER_RULE => finding.picture = None,
            count => *count.or_default() += 1,
        }
        self.findings.push(finding);
    }

    pub fn finish(self, files: u64) -> Report {
        let Self { problems, skipped, curves, mut findings, baseline, .. } = self;
        let of_one_font =
            |a: &Finding, b: &Finding| a.file == b.file && a.sample.and(b.sample).is_some();
        findings
            .chunk_by_mut(of_one_font)
            .for_each(|run| run.sort_by_key(|finding| finding.sample));
        let all = findings.len();
        baseline.into_iter().for_each(|baseline| baseline.remove_known(&mut findings));
        let known = (all - findings.len()) as u64;
        let (warnings, errors) = problems.into_iter().partition(Error::is_warning);
        Report { skipped: skipped.0, findings, errors, warnings, files, segments: curves, known }
    }
}
