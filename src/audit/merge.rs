//! Reports a variable glyph's fault once, with every location at which it shows.

use std::collections::HashMap;

use super::check::Judged;
use super::{Finding, Rule};

/// A rule, and an item, contour and segment that take part in breaking it.
type Key = (Rule, Option<String>, (i32, i64));

/// Gathers the findings of one glyph.
#[derive(Default)]
pub(super) struct LocationMerger {
    merged: Vec<Merged>,
    /// Indices of those that other locations may repeat.
    open: HashMap<Key, Vec<usize>>,
    /// How many locations have been added.
    locations: usize,
}

struct Merged {
    finding: Finding,
    must_persist: bool,
    /// The number of the latest location at which it shows.
    seen_at: usize,
}

impl LocationMerger {
    /// Takes all that was found in one view. `is_location` is false for a layer that is no master.
    pub fn add(&mut self, found: Vec<Judged>, is_location: bool) {
        self.locations += usize::from(is_location);
        for Judged { finding, segments, must_persist } in found {
            let key = |&segment: &(i32, i64)| (finding.rule, finding.item.clone(), segment);
            let keys: Vec<Key> = segments.iter().filter(|_| is_location).map(key).collect();
            let index = match self.same_fault(&finding, &keys) {
                Some(index) => {
                    self.merged[index].absorb(finding, self.locations);
                    index
                }
                None => {
                    self.merged.push(Merged { finding, must_persist, seen_at: self.locations });
                    self.merged.len() - 1
                }
            };
            for key in keys {
                let indices = self.open.entry(key).or_default();
                indices.extend((!indices.contains(&index)).then_some(index));
            }
        }
    }

    /// One segment may have several faults of a kind at one location, so the nearest is taken.
    fn same_fault(&self, finding: &Finding, keys: &[Key]) -> Option<usize> {
        let distance = |index: &usize| {
            let earlier = &self.merged[*index].finding;
            (u8::from(earlier.segment != finding.segment), (earlier.t - finding.t).abs().to_bits())
        };
        let earlier = keys.iter().filter_map(|key| self.open.get(key)).flatten().copied();
        earlier.filter(|&index| self.merged[index].seen_at != self.locations).min_by_key(distance)
    }

    /// Ends the glyph, and makes ready for the next.
    pub fn finish(&mut self, findings: &mut Vec<Finding>) {
        let locations = std::mem::take(&mut self.locations);
        self.open.clear();
        let stands = |Merged { finding, must_persist, .. }: &Merged| {
            !must_persist || finding.location_kind.is_none() || finding.locations.len() == locations
        };
        findings.extend(self.merged.drain(..).filter(stands).map(|merged| merged.finding));
    }
}

impl Merged {
    /// The worst location speaks for the rest. For the first release's rules it is the first that
    /// is as severe, as stored baselines expect.
    fn absorb(&mut self, mut other: Finding, location: usize) {
        let own = &mut self.finding;
        let is_larger = other.size > 1.001 * own.size && !own.rule.is_of_first_release();
        if (other.severity, is_larger) > (own.severity, false) {
            std::mem::swap(own, &mut other);
        }
        own.masters_clean &= other.masters_clean;
        own.locations.append(&mut other.locations);
        self.seen_at = location;
    }
}
