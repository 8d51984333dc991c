//! Hands the blocks of a batch to the kernels.

use arrow::buffer::ScalarBuffer;

use super::{Batch, Block};
use crate::kernel::curvature::{self, Nets};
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
    /// The [`curvature::COLUMNS`], from the input's own coordinates.
    pub(crate) fn curvature(
        &self,
        shapes: &[Shape],
        t0: &[f64],
        simd: Simd,
    ) -> [ScalarBuffer<f64>; 3] {
        self.assemble(|block| {
            let (coordinates, dimensions) = block.in_input();
            let weights = block.weights.iter().filter(|_| block.rational);
            let columns = coordinates.iter().chain(weights).map(|column| &column[..]).collect();
            let nets = Nets::new(columns, block.degree(), dimensions);
            Vec::from(curvature::columns(&nets, &block.gather(shapes), &block.gather(t0), simd))
        })
    }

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
