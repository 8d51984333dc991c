//! Reports a variable font's fault once, with every location at which it shows.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::baseline::BaselineMatcher;
use super::report::PICTURES_PER_RULE;
use super::{Finding, Rule};

/// A rule, and the item, contour and segment that break it.
type Spot = (Rule, Option<String>, Option<i32>, i64);

#[derive(Default)]
pub(super) struct Merger {
    findings: Vec<Finding>,
    /// The findings of the current file that other locations may repeat.
    open: HashMap<Spot, Vec<usize>>,
    pictures: HashMap<Rule, usize>,
    baseline: Option<BaselineMatcher>,
}

impl Merger {
    pub fn new(baseline: Option<BaselineMatcher>) -> Self {
        Self { baseline, ..Self::default() }
    }

    pub fn add(&mut self, mut finding: Finding) {
        if self.findings.last().is_some_and(|last| last.file != finding.file) {
            self.open.clear();
        }
        if finding.location_kind.is_some() {
            let key = (finding.rule, finding.item.clone(), finding.contour, finding.segment);
            let earlier = self.open.entry(key).or_default();
            // One segment may have several faults of a kind at one location.
            let is_elsewhere = |&&index: &&usize| {
                self.findings[index].locations.last() != finding.locations.last()
            };
            let distance = |&&index: &&usize| (self.findings[index].t - finding.t).abs().to_bits();
            if let Some(&index) = earlier.iter().filter(is_elsewhere).min_by_key(distance) {
                self.findings[index].masters_clean &= finding.masters_clean;
                return self.findings[index].locations.append(&mut finding.locations);
            }
            earlier.push(self.findings.len());
        }
        // A picture keeps its whole outline in memory, so none is kept that would not be shown.
        match self.pictures.entry(finding.rule) {
            _ if self.baseline.as_mut().is_some_and(|known| known.has_place_of(&finding)) => {
                finding.picture = None
            }
            Entry::Occupied(count) if *count.get() >= PICTURES_PER_RULE => finding.picture = None,
            count => *count.or_default() += 1,
        }
        self.findings.push(finding);
    }

    /// The new findings, and how many others the baseline has.
    pub fn finish(mut self) -> (Vec<Finding>, u64) {
        let all = self.findings.len();
        self.baseline.into_iter().for_each(|baseline| baseline.remove_known(&mut self.findings));
        let known = all - self.findings.len();
        (self.findings, known as u64)
    }
}
