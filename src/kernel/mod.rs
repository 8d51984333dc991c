//! Closed forms, each written once over the lane trait, beside its exact stage.

mod ball;
mod cubic;
mod quadratic;
mod stages;

use cubic::Cubic;
use quadratic::Quadratic;
use stages::{classify_columns, classify_one};

use crate::segment::{Class, Classes, Segments, with_slices};
use crate::simd::Simd;

/// Classifies one cubic Bézier segment, exactly. For many, [`Segments`] is several times as fast.
///
/// ```
/// use cuspid::{Curve, Shape};
///
/// let class = cuspid::classify_cubic([[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]);
/// assert_eq!((class.curve, class.shape, class.t0), (Curve::Cusp, Shape::Cusp, Some(0.5)));
/// ```
pub fn classify_cubic(points: [[f64; 2]; 4]) -> Class {
    classify_one::<Cubic, 8>(bytemuck::cast(points))
}

/// Classifies one quadratic Bézier segment, exactly.
pub fn classify_quadratic(points: [[f64; 2]; 3]) -> Class {
    classify_one::<Quadratic, 6>(bytemuck::cast(points))
}

impl Segments<'_> {
    /// Classifies every segment, on this thread, with the fastest instruction set.
    pub fn classify(&self) -> Classes {
        let mut classes = Classes::default();
        self.classify_into(Simd::default(), &mut classes);
        classes
    }

    /// As [`classify`](Self::classify), overwriting `classes` and reusing its memory.
    pub fn classify_into(&self, simd: Simd, classes: &mut Classes) {
        with_slices!(&self.coordinates, columns => match self.degree() {
            2 => classify_columns::<Quadratic, _, 6>(columns, simd, classes),
            _ => classify_columns::<Cubic, _, 8>(columns, simd, classes),
        });
    }
}

#[cfg(feature = "arrow")]
impl crate::segment::Batch {
    /// Sends each block to its kernel, and puts the answers back in row order.
    pub(crate) fn classify(&self, simd: Simd) -> Classes {
        let mut classes = Classes::default();
        if let Some(block) = self.only_block() {
            block.segments().classify_into(simd, &mut classes);
            return classes;
        }
        classes.resize(self.len);
        let mut part = Classes::default();
        for block in &self.blocks {
            block.segments().classify_into(simd, &mut part);
            block.scatter(&part.curve, &mut classes.curve);
            block.scatter(&part.shape, &mut classes.shape);
            block.scatter(&part.t0, &mut classes.t0);
            block.scatter(&part.t1, &mut classes.t1);
        }
        classes
    }
}
