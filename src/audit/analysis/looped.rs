//! What a loop within one segment looks like.

use super::Suspect;
use super::geometry::{Axis, VISIBLE, distance};
use crate::segment::{Feature, Point};

/// A closed segment this wide for its length is a teardrop, not a sliver.
const TEARDROP_WIDTH: f64 = 0.15;

pub(in crate::audit) struct Loop<'a> {
    segment: &'a Suspect<'a>,
    /// The parameters at which the segment passes the crossing.
    pub t: f64,
    pub u: f64,
    crossing: Point,
    pub size: f64,
}

impl Suspect<'_> {
    pub fn loops(&self) -> impl Iterator<Item = Loop<'_>> {
        self.features().iter().filter_map(|found| {
            let Feature::Crossing(t, u) = found.feature else { return None };
            Some(Loop { segment: self, t, u, crossing: found.point, size: found.size })
        })
    }
}

impl Loop<'_> {
    /// How far the segment reaches from the crossing before the loop, and after it.
    fn tails(&self) -> [f64; 2] {
        [[0.0, self.t], [self.u, 1.0]].map(|span| self.segment.trace().reach(self.crossing, span))
    }

    /// Whether the loop is the whole of a segment that ends where it starts.
    pub fn is_teardrop(&self) -> bool {
        let Suspect { outline, index, .. } = *self.segment;
        let points = outline.points(index);
        let is_short = |length: f64| length < (VISIBLE * outline.unit).min(self.size / 10.0);
        // The ends are tried first, which spares most loops their trace.
        let ends = [points[0], points[points.len() - 1]].map(|end| distance(self.crossing, end));
        ends.into_iter().all(is_short) && self.tails().into_iter().all(is_short) && {
            let axis = Axis::of(points);
            axis.width >= TEARDROP_WIDTH * axis.length
        }
    }

    /// The shorter tail, if the loop is the small tip of a turn that shows. A tiny loop on a line
    /// that runs straight on is no such tip.
    pub fn arm_as_cusp(&self) -> Option<f64> {
        let ([before, after], visible) = (self.tails(), VISIBLE * self.segment.outline.unit);
        let tail = before.min(after);
        let arms = [(2.0 * self.size).max(visible).min(tail), tail];
        let is_tip = |arm| self.segment.trace().turns_back(self.crossing, self.t, arm).is_some();
        (tail > self.size && tail + self.size >= visible && arms.into_iter().any(is_tip))
            .then_some(tail)
    }
}
