//! Primitive maps.

use crate::segment::{ClassView, Segments};
use crate::simd::Simd;

pub(crate) const COLUMNS: [&str; 8] = ["m11", "m12", "m21", "m22", "m31", "m32", "u0", "u1"];

pub(crate) fn columns(segments: &Segments<'_>, _: ClassView<'_>, _: Simd) -> [Vec<f64>; 8] {
    COLUMNS.map(|_| vec![f64::NAN; segments.len()])
}
