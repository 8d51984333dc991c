//! Segments of degree 4 and up.

use crate::algebra::Bezier;
use crate::algebra::rational::Feature;
use crate::error::Result;
use crate::segment::{Class, Point};

/// The class and every feature, ascending. It fails only past the limit on exact work.
pub(super) fn analyse(points: &[Point], weights: Option<&[f64]>) -> Result<(Class, Vec<Feature>)> {
    Bezier::from_floats(points, weights)
        .map_or(Ok((Class::INVALID, Vec::new())), |bezier| bezier.classify_with_features())
}
