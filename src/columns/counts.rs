//! How many rows there are of each curve and shape.

use std::ops::AddAssign;

use crate::segment::{Cell, Curve, Shape};
use crate::simd::{LaneWork, Lanes, Simd};

/// The number of rows of each curve and shape. Both arrays are indexed by [`cell`].
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    all: Box<[u64; 256]>,
    /// These count only the rows whose features are smaller than their file's accuracy.
    faint: Box<[u64; 256]>,
}

fn cell(curve: Curve, shape: Shape) -> usize {
    usize::from(Cell::of(curve, shape).0)
}

/// A tally counts the rows of one cell in each pass, and finds the next cell that occurs. That is
/// fast because few cells occur, and because a pass compares a vector of rows at a time.
struct Tally<'a> {
    curves: &'a [[Curve; WIDTH]],
    shapes: &'a [[Shape; WIDTH]],
    counts: &'a mut [u64; 256],
}

const WIDTH: usize = 64;

impl LaneWork for Tally<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, _: L::Token) {
        // A pass takes no more groups than this, so that each count fits in a byte.
        const GROUPS: usize = 255;
        let mut cells = [[0; WIDTH]; GROUPS];
        for (curves, shapes) in self.curves.chunks(GROUPS).zip(self.shapes.chunks(GROUPS)) {
            let cells = &mut cells[..curves.len()];
            let rows = curves.as_flattened().iter().zip(shapes.as_flattened());
            for (cell, (&curve, &shape)) in cells.as_flattened_mut().iter_mut().zip(rows) {
                *cell = Cell::of(curve, shape).0;
            }
            let mut next = Some(0);
            while let Some(cell) = next {
                let (mut counts, mut gaps) = ([0u8; WIDTH], [u8::MAX; WIDTH]);
                for group in &*cells {
                    for i in 0..WIDTH {
                        counts[i] += u8::from(group[i] == cell);
                        gaps[i] = gaps[i].min(group[i].wrapping_sub(cell + 1));
                    }
                }
                self.counts[usize::from(cell)] += counts.map(u64::from).iter().sum::<u64>();
                // A cell that is not above this one has wrapped round, and overflows here.
                next = (cell + 1).checked_add(gaps.into_iter().fold(u8::MAX, u8::min));
            }
        }
    }
}

impl Counts {
    pub fn of(curves: &[Curve], shapes: &[Shape], simd: Simd) -> Self {
        let mut counts = Self::default();
        let ((curves, last_curves), (shapes, last_shapes)) =
            (curves.as_chunks(), shapes.as_chunks());
        simd.run(Tally { curves, shapes, counts: &mut counts.all });
        last_curves.iter().zip(last_shapes).for_each(|(&curve, &shape)| counts.add(curve, shape));
        counts
    }

    pub fn add(&mut self, curve: Curve, shape: Shape) {
        self.all[cell(curve, shape)] += 1;
    }

    pub fn add_faint(&mut self, curve: Curve, shape: Shape) {
        self.faint[cell(curve, shape)] += 1;
    }

    #[cfg(feature = "cli")]
    pub fn faint(&self, curve: Curve, shape: Shape) -> u64 {
        self.faint[cell(curve, shape)]
    }

    /// Returns the pairs that occur with their counts, by shape and then by curve.
    #[cfg(feature = "cli")]
    pub fn iter(&self) -> impl Iterator<Item = (Curve, Shape, u64)> + '_ {
        let pairs = Shape::ALL.iter().flat_map(|&s| Curve::ALL.iter().map(move |&c| (c, s)));
        pairs.map(|(c, s)| (c, s, self.all[cell(c, s)])).filter(|&(.., count)| count > 0)
    }
}

impl Default for Counts {
    fn default() -> Self {
        Self { all: Box::new([0; 256]), faint: Box::new([0; 256]) }
    }
}

impl AddAssign<&Self> for Counts {
    fn add_assign(&mut self, other: &Self) {
        for cell in 0..self.all.len() {
            self.all[cell] += other.all[cell];
            self.faint[cell] += other.faint[cell];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tally_agrees_with_counting_one_by_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for (rows, kinds) in [(0, 1), (63, 3), (40_000, 1), (40_001, 4), (5000, 11)] {
            let curves: Vec<_> =
                (0..rows).map(|_| Curve::ALL[11 - random.usize(..kinds)]).collect();
            let shapes: Vec<_> = (0..rows).map(|_| Shape::ALL[random.usize(..kinds)]).collect();
            let mut expected = Counts::default();
            curves.iter().zip(&shapes).for_each(|(&curve, &shape)| expected.add(curve, shape));
            for simd in Simd::available() {
                assert_eq!(Counts::of(&curves, &shapes, simd).all, expected.all, "{simd}");
            }
        }
    }
}
