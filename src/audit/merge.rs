//! Reports a variable glyph's fault once, with every location at which it shows.

use std::collections::HashMap;

use super::check::Judged;
use super::{Finding, Rule};
use crate::glyph::{Design, Part, View};

/// A rule, and an item, contour and segment that take part in breaking it.
type Key = (Rule, Option<String>, (i32, i64));

/// Gathers the findings of one glyph.
#[derive(Default)]
pub(super) struct LocationMerger<'a> {
    merged: Vec<Merged<'a>>,
    /// Indices of those that other locations may repeat.
    open: HashMap<Key, Vec<usize>>,
    /// How many locations have been added.
    locations: usize,
}

pub(super) struct Merged<'a> {
    pub finding: Finding,
    /// The design and location that the finding describes.
    pub site: Option<(&'a Design, Vec<f64>)>,
    /// Whether that location is the first of the finding's. A probe has no label.
    pub is_labelled: bool,
    /// The contours and segments that mark it anywhere, in order.
    pub marks: Vec<(i32, i64)>,
    pub parts: Vec<Part>,
    pub must_persist: bool,
    /// At how many locations it shows, and the number of the latest.
    count: usize,
    seen_at: usize,
}

impl<'a> LocationMerger<'a> {
    /// Takes all that was found in one view.
    pub fn add(&mut self, found: Vec<Judged>, view: &View<'a>) {
        self.add_at(found, view.site, view.item.location_kind.is_some());
    }

    /// `is_location` is false for a layer that is no master.
    pub fn add_at(
        &mut self,
        found: Vec<Judged>,
        site: Option<(&'a Design, &[f64])>,
        is_location: bool,
    ) {
        self.locations += usize::from(is_location);
        for Judged { finding, marks, parts, must_persist, keeps_first } in found {
            let key = |&mark: &(i32, i64)| (finding.rule, finding.item.clone(), mark);
            let keys: Vec<Key> = marks.iter().filter(|_| is_location).map(key).collect();
            let (earlier, is_labelled) =
                (self.same_fault(&finding, &keys), !finding.locations.is_empty());
            let site = site.map(|(design, location)| (design, location.to_vec()));
            let new = Merged {
                finding,
                site,
                is_labelled,
                marks,
                parts,
                must_persist,
                count: 1,
                seen_at: self.locations,
            };
            let index = earlier.unwrap_or(self.merged.len());
            match earlier {
                Some(index) => self.merged[index].absorb(new, keeps_first),
                None => self.merged.push(new),
            }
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
            (earlier.segment != finding.segment, (earlier.t - finding.t).abs().to_bits())
        };
        let earlier = keys.iter().filter_map(|key| self.open.get(key)).flatten().copied();
        earlier.filter(|&index| self.merged[index].seen_at != self.locations).min_by_key(distance)
    }

    pub fn finish(self) -> impl Iterator<Item = Merged<'a>> {
        self.merged.into_iter().filter(move |it| {
            !it.must_persist || it.finding.location_kind.is_none() || it.count == self.locations
        })
    }
}

impl Merged<'_> {
    /// The worst location speaks for the rest, unless the rule is to report as it was released.
    fn absorb(&mut self, mut other: Self, keeps_first: bool) {
        let (count, seen_at) = (self.count + 1, other.seen_at);
        let is_larger = other.finding.size > 1.001 * self.finding.size;
        let is_worse = (other.finding.severity, is_larger) > (self.finding.severity, false);
        if is_worse && !keeps_first && !self.must_persist {
            std::mem::swap(self, &mut other);
        }
        self.finding.masters_clean &= other.finding.masters_clean;
        self.finding.locations.append(&mut other.finding.locations);
        self.marks.append(&mut other.marks);
        self.marks.sort_unstable();
        self.marks.dedup();
        (self.count, self.seen_at) = (count, seen_at);
    }
}
