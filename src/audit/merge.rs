//! Reports a variable glyph's fault once, with every location at which it shows.

use std::collections::HashMap;

use super::{Finding, Rule};

/// A rule, and the item, contour and segment that break it.
type Key = (Rule, Option<String>, Option<i32>, i64);

#[derive(Default)]
pub(super) struct LocationMerger {
    glyph: usize,
    /// The indices of that glyph's findings, which other locations may repeat.
    open: HashMap<Key, Vec<usize>>,
}

impl LocationMerger {
    /// Appends a finding of the glyph with this number, or adds its location to an earlier one.
    pub fn add(&mut self, glyph: usize, mut finding: Finding, findings: &mut Vec<Finding>) {
        if std::mem::replace(&mut self.glyph, glyph) != glyph {
            self.open.clear();
        }
        if finding.location_kind.is_some() {
            let key = (finding.rule, finding.item.clone(), finding.contour, finding.segment);
            let earlier = self.open.entry(key).or_default();
            // One segment may have several faults of a kind at one location.
            let is_elsewhere =
                |&&index: &&usize| findings[index].locations.last() != finding.locations.last();
            let distance = |&&index: &&usize| (findings[index].t - finding.t).abs().to_bits();
            if let Some(&index) = earlier.iter().filter(is_elsewhere).min_by_key(distance) {
                findings[index].masters_clean &= finding.masters_clean;
                return findings[index].locations.append(&mut finding.locations);
            }
            earlier.push(findings.len());
        }
        findings.push(finding);
    }
}
