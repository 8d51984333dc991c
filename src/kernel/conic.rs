//! Conics.

use crate::segment::{ClassView, Segments};
use crate::simd::Simd;

pub(crate) const COLUMNS: [&str; 13] = [
    "center_x",
    "center_y",
    "semi_major",
    "semi_minor",
    "angle",
    "eccentricity",
    "focus0_x",
    "focus0_y",
    "focus1_x",
    "focus1_y",
    "vertex_x",
    "vertex_y",
    "focal_length",
];

pub(crate) fn columns(segments: &Segments<'_>, _: ClassView<'_>, _: Simd) -> [Vec<f64>; 13] {
    COLUMNS.map(|_| vec![f64::NAN; segments.len()])
}
