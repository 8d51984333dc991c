//! Hands the blocks of a batch to the kernels.

use super::{Batch, Block};
use crate::segment::{Class, Classes, Curve, Shape};
use crate::simd::Simd;

impl Block {
    fn classify_into(&self, simd: Simd, classes: &mut Classes) {
        if !self.spatial {
            return self.segments().classify_into(simd, classes);
        }
        classes.resize(self.segments().len());
        let spatial = Class::with(Curve::Spatial, Shape::Spatial, &[]);
        (0..classes.len()).for_each(|row| classes.set(row, spatial));
    }
}

impl Batch {
    /// Sends each block to its kernel, and puts the answers back in row order.
    pub(crate) fn classify(&self, simd: Simd) -> Classes {
        let mut classes = Classes::default();
        if let Some(block) = self.only_block() {
            block.classify_into(simd, &mut classes);
            return classes;
        }
        classes.resize(self.len);
        let mut part = Classes::default();
        for block in &self.blocks {
            block.classify_into(simd, &mut part);
            classes
                .refused
                .extend(part.refused.iter().filter_map(|&index| block.rows().nth(index)));
            block.scatter(&part.curve, &mut classes.curve);
            block.scatter(&part.shape, &mut classes.shape);
            block.scatter(&part.t0, &mut classes.t0);
            block.scatter(&part.t1, &mut classes.t1);
        }
        classes
    }
}
