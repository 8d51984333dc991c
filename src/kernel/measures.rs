//! Measures.

use crate::segment::{ClassView, Segments};
use crate::simd::Simd;

pub(crate) const COLUMNS: [&str; 3] = ["x", "y", "size"];

pub(crate) fn columns(segments: &Segments<'_>, _: ClassView<'_>, _: Simd) -> [Vec<f64>; 3] {
    COLUMNS.map(|_| vec![f64::NAN; segments.len()])
}
