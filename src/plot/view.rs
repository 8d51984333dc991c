//! From the curve's plane to the picture's pixels.

use super::lerp;
use crate::segment::Point;

/// Pixels kept free round what is fitted, for labels and combs.
const MARGIN: f64 = 56.0;

/// A rectangle that grows to hold points. It starts empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds(Option<[Point; 2]>);

impl Bounds {
    pub fn include(&mut self, points: impl IntoIterator<Item = Point>) {
        for [x, y] in points.into_iter().filter(|point| point.iter().all(|v| v.is_finite())) {
            let [low, high] = self.0.unwrap_or([[x, y]; 2]);
            self.0 = Some([[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]);
        }
    }

    /// Takes all the points, unless that would make it more than `growth` times as large.
    pub fn include_if_near(&mut self, points: impl IntoIterator<Item = Point>, growth: f64) {
        let mut grown = *self;
        grown.include(points);
        if self.size() == 0.0 || grown.size() <= growth * self.size() {
            *self = grown;
        }
    }

    /// Adds this share of its size on each side. What f64 cannot tell from a point gets a unit.
    pub fn pad(&mut self, share: f64) {
        let Some([low, high]) = self.0 else { return };
        let least = 1e-11 * low[0].abs().max(low[1].abs());
        let margin = if self.size() > least { share * self.size() } else { least.max(1.0) };
        self.include([low.map(|v| v - margin), high.map(|v| v + margin)]);
    }

    fn size(&self) -> f64 {
        self.0.map_or(0.0, |[low, high]| (high[0] - low[0]).max(high[1] - low[1]))
    }
}

/// Pixels run right and down from the top left corner, and both axes have one scale.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub(super) size: [f64; 2],
    centre: Point,
    /// Pixels per unit. That of y is negative if y runs up.
    scale: [f64; 2],
}

impl View {
    pub fn fit(bounds: Bounds, size: [f64; 2], y_up: bool) -> Self {
        let [low, high] = bounds.0.unwrap_or_default();
        let room = size.map(|side| side - 2.0 * MARGIN.min(side / 6.0));
        let [across, down] = [0, 1].map(|axis| room[axis] / (high[axis] - low[axis]));
        let scale =
            Some(across.min(down)).filter(|scale| scale.is_normal()).unwrap_or(room[1] / 2.0);
        Self {
            size,
            centre: lerp(low, high, 0.5),
            scale: [scale, if y_up { -scale } else { scale }],
        }
    }

    pub(super) fn pixel(&self, [x, y]: Point) -> Point {
        let [x, y, _] = self.homogeneous_pixel([x, y, 1.0]);
        [x, y]
    }

    pub(super) fn homogeneous_pixel(&self, point: [f64; 3]) -> [f64; 3] {
        let w = point[2];
        let along =
            |i: usize| (point[i] - self.centre[i] * w) * self.scale[i] + self.size[i] / 2.0 * w;
        [along(0), along(1), w]
    }

    /// The least and greatest coordinate that shows.
    pub(super) fn range(&self, axis: usize) -> [f64; 2] {
        let half = self.size[axis] / 2.0 / self.scale[axis].abs();
        [self.centre[axis] - half, self.centre[axis] + half]
    }

    pub(super) fn shows(&self, pixel: Point) -> bool {
        (0..2).all(|axis| (0.0..=self.size[axis]).contains(&pixel[axis]))
    }

    /// What shows of `start` + t · `step`, in pixels, for t in a range that may be infinite.
    pub(super) fn clip(
        &self,
        start: Point,
        step: Point,
        [mut from, mut to]: [f64; 2],
    ) -> Option<[Point; 2]> {
        for axis in 0..2 {
            if step[axis] != 0.0 {
                let [a, b] = [0.0, self.size[axis]].map(|edge| (edge - start[axis]) / step[axis]);
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if !(0.0..=self.size[axis]).contains(&start[axis]) {
                return None;
            }
        }
        let ends =
            [from, to].map(|t| [0, 1].map(|i| (start[i] + t * step[i]).clamp(0.0, self.size[i])));
        (from <= to && ends.as_flattened().iter().all(|v| v.is_finite())).then_some(ends)
    }
}
