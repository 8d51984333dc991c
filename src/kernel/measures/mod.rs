//! The point of each feature, and its size, which is how far it shows. docs/measures.md defines
//! both.

pub(super) mod closed;
mod general;

use super::higher;
use crate::segment::{Class, Feature, MeasuredFeature, Point, Shape, are_uniform};

/// Returns `[x, y, size]` as the columns have them, if there is a feature. Any degree will do.
#[cfg(any(feature = "arrow", feature = "explain"))]
pub(crate) fn of_one(points: &[Point], weights: Option<&[f64]>, class: Class) -> Option<[f64; 3]> {
    let measured = measure(points, weights, &features_of(points, weights, class));
    let largest = measured.iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
    let [x, y] = if class.t0.is_some() { measured[0].point } else { largest.point };
    Some([x, y, largest.size])
}

/// Measures each of `features`, which are all that a valid segment has, in ascending order.
/// A coordinate too large for f64 is NaN, and such a size is `f64::MAX`.
pub(crate) fn measure(
    points: &[Point],
    weights: Option<&[f64]>,
    features: &[Feature],
) -> Vec<MeasuredFeature> {
    let weights = weights.filter(|weights| !are_uniform(weights));
    match (points.try_into(), weights, features) {
        (Ok(cubic), None, [Feature::Inflection(_) | Feature::Crossing(..), ..]) => {
            closed::measure(cubic, features)
        }
        _ => general::measure(points, weights, features),
    }
}

fn largest_exponent(values: impl Iterator<Item = f64>) -> i32 {
    libm::frexp(values.map(f64::abs).fold(0.0, f64::max)).1
}

/// Returns a segment's features. Its class gives them, unless the shape is `Multiple`, for which
/// they are found again.
pub(crate) fn features_of(points: &[Point], weights: Option<&[f64]>, class: Class) -> Vec<Feature> {
    if !class.shape.has_features() {
        return Vec::new();
    }
    let parameters = [class.t0, class.t1].into_iter().flatten();
    match (class.shape, class.t0, class.t1) {
        (Shape::Multiple, ..) => {
            higher::analyse(points, weights).map(|(_, features)| features).unwrap_or_default()
        }
        (Shape::Loop, Some(t), Some(u)) => vec![Feature::Crossing(t, u)],
        (Shape::Cusp | Shape::Fold, ..) => parameters.map(Feature::Reversal).collect(),
        _ => parameters.map(Feature::Inflection).collect(),
    }
}
