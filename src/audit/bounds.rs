//! Upright boxes.

use crate::segment::Point;

#[derive(Clone, Copy, Debug)]
pub(in crate::audit) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    #[inline(always)]
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, &p| all.union(Self { low: p, high: p }))
    }

    /// The longer side.
    pub fn extent(self) -> f64 {
        (self.high[0] - self.low[0]).max(self.high[1] - self.low[1])
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            low: [less(self.low[0], other.low[0]), less(self.low[1], other.low[1])],
            high: [more(self.high[0], other.high[0]), more(self.high[1], other.high[1])],
        }
    }

    #[inline]
    pub fn grown(self, margin: f64) -> Self {
        Self { low: self.low.map(|v| v - margin), high: self.high.map(|v| v + margin) }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low[0] <= other.high[0])
            & (self.low[1] <= other.high[1])
            & (other.low[0] <= self.high[0])
            & (other.low[1] <= self.high[1])
    }

    pub fn holds(&self, point: Point) -> bool {
        self.meets(&Self { low: point, high: point })
    }
}

/// Quicker than `f64::min`, which must mind NaN.
#[inline(always)]
pub(in crate::audit) fn less(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(in crate::audit) fn more(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
