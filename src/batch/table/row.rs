//! One row's numbers, and the segment that they make. No other row has a say in it.

use super::Axis;
use crate::batch::BlockBuilder;
use crate::limits::DEGREE;
use crate::segment::Point;

pub(super) const MOST_POINTS: usize = DEGREE + 1;

/// What the columns `degree` and `rational` say of a row.
#[derive(Clone, Copy, Default)]
pub(crate) struct Claims {
    pub degree: Option<f64>,
    pub is_rational: bool,
}

impl Claims {
    /// A number that is no degree of ours belongs to some other column of that name.
    pub(super) fn fewest_points(self) -> usize {
        match self.degree {
            Some(degree) if (2.0..=DEGREE as f64).contains(&degree) => degree as usize + 1,
            _ => 3,
        }
    }
}

/// Numbers that are not set are null.
#[derive(Default)]
pub(crate) struct Row {
    /// By axis, then point.
    values: [[f64; MOST_POINTS]; 4],
    /// For each axis, a bit for each point that has a value.
    present: [u32; 4],
    points: [Point; MOST_POINTS],
}

impl Row {
    #[inline]
    pub(super) fn set(&mut self, axis: Axis, point: usize, value: f64) {
        self.values[axis as usize][point] = value;
        self.present[axis as usize] |= 1 << point;
    }

    pub(super) fn has(&self, axis: Axis, point: usize) -> bool {
        self.present[axis as usize] >> point & 1 == 1
    }

    pub(super) fn has_any(&self, axis: Axis) -> bool {
        self.present[axis as usize] != 0
    }

    /// Null points at the end do not count.
    pub(super) fn count(&self) -> usize {
        let [x, y, ..] = self.present;
        (u32::BITS - (x | y).leading_zeros()) as usize
    }

    /// Whether it has three points or more, and none lacks x or y.
    pub fn is_whole(&self) -> bool {
        let [x, y, ..] = self.present;
        self.count() >= 3 && x == y && x.count_ones() as usize == self.count()
    }

    /// Makes the row `invalid`.
    pub fn spoil(&mut self) {
        let count = self.count();
        self.present = [0; 4];
        self.set(Axis::X, count.saturating_sub(1), f64::NAN);
    }

    /// Adds the row's segment, and leaves the row empty.
    #[inline]
    pub fn move_to(&mut self, blocks: &mut BlockBuilder, claims: Claims) {
        let count = self.count().max(claims.fewest_points());
        let all = (1 << count) - 1;
        let [.., has_z, has_weights] = self.present.map(|present| present & all != 0);
        let has_weights = has_weights || claims.is_rational;
        let used = [true, true, has_z, has_weights];
        for ((values, present), used) in self.values.iter_mut().zip(self.present).zip(used) {
            if used && present & all != all {
                let nulls = (0..count).filter(|point| present >> point & 1 == 0);
                nulls.for_each(|point| values[point] = f64::NAN);
            }
        }
        self.present = [0; 4];

        let [x, y, z, weights] = self.values.each_ref().map(|values| &values[..count]);
        let weights = if has_weights { weights } else { &[] };
        let points = &mut self.points[..count];
        for (point, (&x, &y)) in points.iter_mut().zip(x.iter().zip(y)) {
            *point = [x, y];
        }
        push_segment(blocks, points, if has_z { z } else { &[] }, weights);
    }
}

/// `heights` and `weights` each have one number for each point, or are empty.
#[inline]
pub(super) fn push_segment(
    blocks: &mut BlockBuilder,
    points: &mut [Point],
    heights: &[f64],
    weights: &[f64],
) {
    let [first, ..] = *heights else { return blocks.push(points, weights) };
    if heights.iter().all(|&z| z == first && z.is_finite()) {
        return blocks.push_level(points, first, weights);
    }
    let numbers = [points.as_flattened(), heights, weights];
    if numbers.into_iter().flatten().all(|number| number.is_finite()) {
        let in_space: Vec<_> = points.iter().zip(heights).map(|(&[x, y], &z)| [x, y, z]).collect();
        return blocks.push_in_space(&in_space, None, weights);
    }
    points.fill([f64::NAN; 2]);
    blocks.push(points, weights);
}
