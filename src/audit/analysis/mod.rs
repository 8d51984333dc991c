//! What is wrong with an outline's segments, found once for all the rules.
//!
//! Nothing here depends on a threshold that a user can set, and nothing is worded.

mod crossing;
pub(super) mod geometry;
mod hairpin;
pub(super) mod join;
mod looped;
mod trace;

use std::cell::OnceCell;

pub(super) use self::crossing::{Crossing, Crossings};
use self::geometry::{Axis, VISIBLE, turns_far};
pub(super) use self::hairpin::Hairpin;
use self::trace::Trace;
use super::outline::Outline;
use crate::segment::{Class, Curve, Feature, MeasuredFeature, Shape};

/// An outline, and those of its segments that may have a fault of their own.
pub(super) struct Analysis<'a> {
    pub outline: &'a Outline,
    /// In the outline's order.
    pub suspects: Vec<Suspect<'a>>,
    crossings: OnceCell<Vec<Crossings>>,
}

/// A segment that has a feature or turns far. Each fact is worked out when it is first asked for.
pub(super) struct Suspect<'a> {
    outline: &'a Outline,
    /// Into [`Outline::segments`].
    pub index: usize,
    pub class: Class,
    turns_far: bool,
    features: OnceCell<Vec<MeasuredFeature>>,
    trace: OnceCell<Trace>,
    fold: OnceCell<Option<Spot>>,
    hairpins: OnceCell<Vec<Hairpin>>,
}

/// Where on a segment something is, and how far it shows.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub t: f64,
    pub size: f64,
}

impl<'a> Analysis<'a> {
    pub fn of(outline: &'a Outline) -> Self {
        let suspect = |index: usize| {
            let (class, turns_far) = (outline.segments[index].class, turns_far(outline, index));
            (turns_far || class.shape.has_features()).then(|| Suspect {
                outline,
                index,
                class,
                turns_far,
                features: OnceCell::new(),
                trace: OnceCell::new(),
                fold: OnceCell::new(),
                hairpins: OnceCell::new(),
            })
        };
        Self {
            outline,
            suspects: (0..outline.segments.len()).filter_map(suspect).collect(),
            crossings: OnceCell::new(),
        }
    }

    /// Where a contour crosses itself.
    pub fn crossings(&self) -> &[Crossings] {
        self.crossings.get_or_init(|| crossing::find(self.outline))
    }

    pub fn suspect(&self, index: usize) -> Option<&Suspect<'a>> {
        let found = self.suspects.binary_search_by_key(&index, |suspect| suspect.index);
        Some(&self.suspects[found.ok()?])
    }
}

impl Suspect<'_> {
    /// The segment's exact features, measured as drawn.
    pub fn features(&self) -> &[MeasuredFeature] {
        self.features.get_or_init(|| match self.class.shape.has_features() {
            true => self.outline.features(self.index),
            false => Vec::new(),
        })
    }

    pub fn trace(&self) -> &Trace {
        self.trace.get_or_init(|| Trace::new(self.outline, self.index))
    }

    pub fn inflections(&self) -> impl Iterator<Item = Spot> {
        self.features().iter().filter_map(|found| match found.feature {
            Feature::Inflection(t) => Some(Spot { t, size: found.size }),
            _ => None,
        })
    }

    /// The second largest inflection, since both must show for a wave to.
    pub fn wave(&self) -> Option<Spot> {
        let mut inflections: Vec<_> = self.inflections().collect();
        inflections.sort_by(|a, b| b.size.total_cmp(&a.size));
        inflections.get(1).copied()
    }

    /// The largest overshoot, if the segment is a fold, or would be one but for rounding.
    pub fn fold(&self) -> Option<Spot> {
        *self.fold.get_or_init(|| {
            let exact = |found: &MeasuredFeature| Spot {
                t: found.feature.parameters().0,
                size: found.size,
            };
            let turns = match self.class.shape {
                Shape::Line | Shape::Point | Shape::Loop | Shape::Cusp => return None,
                _ if self.class.curve == Curve::Line => self.features().iter().map(exact).collect(),
                _ if self.turns_far => self.rounded_turns()?,
                _ => return None,
            };
            turns.into_iter().max_by(|a, b| a.size.total_cmp(&b.size))
        })
    }

    fn rounded_turns(&self) -> Option<Vec<Spot>> {
        let axis = Axis::of(self.outline.points(self.index));
        let only_inflects = || {
            self.class.shape != Shape::Multiple
                || self.inflections().count() == self.features().len()
        };
        let is_straight = axis.width <= (VISIBLE * self.outline.unit).min(axis.length / 10.0);
        (is_straight && only_inflects()).then(|| self.trace().turns_along(axis.direction))
    }

    /// Whether a hairpin may be tighter than this. It costs far less than finding the hairpins.
    pub fn may_turn_within(&self, radius: f64) -> bool {
        self.turns_far && hairpin::may_be_within(self.outline, self.index, radius)
    }

    pub fn hairpins(&self) -> &[Hairpin] {
        self.hairpins.get_or_init(|| match self.may_turn_within(f64::INFINITY) {
            true => hairpin::find(self.trace(), self.outline.unit),
            false => Vec::new(),
        })
    }
}
