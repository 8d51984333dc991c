//! How many rows there are of each curve and shape.

use std::ops::AddAssign;

use crate::segment::{Curve, Shape};

/// Indexed by [`cell`].
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    all: Box<[u64; 256]>,
    /// Those whose features are smaller than their file's accuracy.
    faint: Box<[u64; 256]>,
}

const _: () = assert!(Curve::ALL.len() <= 16 && Shape::ALL.len() <= 16);

fn cell(curve: Curve, shape: Shape) -> usize {
    usize::from((curve as u8) << 4 | shape as u8)
}

impl Counts {
    pub fn of(curves: &[Curve], shapes: &[Shape]) -> Self {
        let mut counts = Self::default();
        let (curves, last_curves) = curves.as_chunks::<8>();
        let (shapes, last_shapes) = shapes.as_chunks::<8>();
        // Most neighbours share a cell, and would wait for each other's increments in one table.
        let mut tables = [[0u32; 256]; 8];
        for (curves, shapes) in curves.iter().zip(shapes) {
            // Eight cells at once: no nibble carries into the next.
            let cells = u64::from_le_bytes(curves.map(|curve| curve as u8)) << 4
                | u64::from_le_bytes(shapes.map(|shape| shape as u8));
            for (table, cell) in tables.iter_mut().zip(cells.to_le_bytes()) {
                table[usize::from(cell)] += 1;
            }
        }
        *counts.all =
            std::array::from_fn(|cell| tables.iter().map(|table| u64::from(table[cell])).sum());
        last_curves.iter().zip(last_shapes).for_each(|(&curve, &shape)| counts.add(curve, shape));
        counts
    }

    pub fn add(&mut self, curve: Curve, shape: Shape) {
        self.all[cell(curve, shape)] += 1;
    }

    pub fn add_faint(&mut self, curve: Curve, shape: Shape) {
        self.faint[cell(curve, shape)] += 1;
    }

    pub fn faint(&self, curve: Curve, shape: Shape) -> u64 {
        self.faint[cell(curve, shape)]
    }

    /// The pairs that occur, by shape and then by curve.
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
