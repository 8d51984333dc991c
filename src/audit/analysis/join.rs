//! The nodes at which one segment follows another.

use super::geometry::{Axis, cross, dot, minus};
use super::trace::Trace;
use crate::audit::outline::{Contour, Outline};
use crate::segment::{Point, Shape};

/// Two segments in a row, looking past any of zero length.
#[derive(Clone, Copy)]
pub(in crate::audit) struct Join<'a> {
    outline: &'a Outline,
    pub before: usize,
    pub after: usize,
}

impl<'a> Join<'a> {
    /// Those of every contour, starting with the one that closes it.
    pub fn all(outline: &'a Outline) -> impl Iterator<Item = Self> {
        let of_contour = move |contour: &Contour| {
            let has_length =
                move |&index: &usize| outline.segments[index].class.shape != Shape::Point;
            let drawn = contour.segments.clone().filter(has_length);
            let mut before = drawn.clone().next_back().unwrap_or_default();
            drawn.map(move |after| Self {
                outline,
                before: std::mem::replace(&mut before, after),
                after,
            })
        };
        let pairs = outline.contours.iter().flat_map(of_contour);
        pairs.filter(|join| join.before != join.after && outline.joins(join.before, join.after))
    }

    /// From the node back along the first segment, and on along the second, in units.
    pub fn tangents(&self) -> [Point; 2] {
        let Self { outline, before, after } = *self;
        let scale = outline.unit.recip();
        [tangent(outline.points(before).iter().rev()), tangent(outline.points(after).iter())]
            .map(|vector| vector.map(|value| value * scale))
    }

    /// Whether the two sides leave the node within this angle of each other.
    pub fn reverses_within(&self, radians: f64) -> bool {
        let [back, on] = self.tangents();
        let (sine, cosine) = (cross(back, on).abs(), dot(back, on));
        // Up to one radian, tan θ < 2θ, which spares nearly every join the arc tangent.
        (radians > 1.0 || sine <= 2.0 * radians * cosine) && libm::atan2(sine, cosine) <= radians
    }

    /// The shorter segment and its length, if all of it lies along the other. The sides of a tip or
    /// an ink trap come apart instead.
    pub fn retraced(&self, width: f64) -> Option<(usize, f64)> {
        let side = |index| (index, Axis::of(self.outline.points(index)).length);
        let mut sides = [self.before, self.after].map(side);
        sides.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        let [short, long] = sides.map(|(index, _)| Trace::new(self.outline, index));
        short
            .samples
            .iter()
            .all(|sample| long.passes_within(sample.point, width))
            .then_some(sides[0])
    }
}

/// From the first point towards the next that differs from it.
fn tangent<'a>(mut points: impl Iterator<Item = &'a Point>) -> Point {
    let node = points.next().copied().unwrap_or_default();
    minus(points.find(|&&point| point != node).copied().unwrap_or(node), node)
}
