//! A polynomial cubic in the power basis.

use crate::simd::{Lanes, each};

/// One axis of a cubic, as a t³ + b t² + c t + d.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Powers<L> {
    pub a: L,
    pub b: L,
    pub c: L,
    pub d: L,
}

impl<L: Lanes> Powers<L> {
    /// Computes the coefficients from the legs, so that distance from the origin costs no accuracy.
    #[inline(always)]
    pub fn on_axis(points: &[L; 8], axis: usize) -> Self {
        let [d0, d1, d2] = each!(i in 3 => points[2 * i + 2 + axis] - points[2 * i + axis]);
        Self { a: (d2 - d1) - (d1 - d0), b: (d1 - d0) * 3.0, c: d0 * 3.0, d: points[axis] }
    }

    #[inline(always)]
    pub fn at(self, t: L) -> L {
        ((self.a * t + self.b) * t + self.c) * t + self.d
    }
}
