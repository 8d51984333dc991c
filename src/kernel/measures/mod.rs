//! Where a segment's first feature is, and how far its features show. docs/measures.md defines both.

mod closed;
mod general;

use closed::{Inflections, Loop};

use super::higher;
use super::map_rows::map_rows;
use super::primitive::is_polynomial;
use crate::segment::{Class, ClassView, Feature, Point, Segments, Shape, are_uniform};
use crate::simd::Simd;

pub(crate) const COLUMNS: [&str; 3] = ["x", "y", "size"];

/// A feature, with its place and how far it shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measured {
    pub feature: Feature,
    pub place: Point,
    pub size: f64,
}

pub(crate) fn columns(
    segments: &Segments<'_>,
    classes: ClassView<'_>,
    simd: Simd,
) -> [Vec<f64>; 3] {
    let ClassView { shape, t0, t1, .. } = classes;
    let mut outputs = COLUMNS.map(|_| vec![f64::NAN; segments.len()]);
    let cubic = segments.degree() == 3;
    let inflects = |row: usize| matches!(shape[row], Shape::Inflection | Shape::TwoInflections);
    let loops = |row: usize| shape[row] == Shape::Loop;
    if cubic {
        let numbers = segments.numbers();
        let inputs: Vec<&[f64]> = numbers[..8].iter().map(|c| &**c).chain([t0, t1]).collect();
        let plain = |row: usize| is_polynomial(segments, row);
        map_rows::<Inflections, 10, 3>(&inputs, |r| inflects(r) & plain(r), &mut outputs, simd);
        map_rows::<Loop, 10, 3>(&inputs, |r| loops(r) & plain(r), &mut outputs, simd);
    }
    let in_lanes = cubic && segments.weights.is_none();
    let is_polynomial_cubic = |row: usize| cubic && is_polynomial(segments, row);
    for row in 0..segments.len() {
        let reverses = matches!(shape[row], Shape::Cusp | Shape::Fold);
        if reverses || (!in_lanes && shape[row].has_features() && !is_polynomial_cubic(row)) {
            let class = classes.at(row);
            let values = of_one(&segments.points(row), segments.weights(row).as_deref(), class);
            for (output, value) in outputs.iter_mut().zip(values.into_iter().flatten()) {
                output[row] = value;
            }
        }
    }
    outputs
}

/// `[x, y, size]` as the columns have them, if there is a feature. Any degree will do.
pub(crate) fn of_one(points: &[Point], weights: Option<&[f64]>, class: Class) -> Option<[f64; 3]> {
    let measured = measure(points, weights, &features_of(points, weights, class));
    let largest = measured.iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
    let [x, y] = if class.t0.is_some() { measured[0].place } else { largest.place };
    Some([x, y, largest.size])
}

/// Measures each of `features`, which are all that a valid segment has, in ascending order.
/// A coordinate too large for f64 is NaN, and such a size is `f64::MAX`.
pub(crate) fn measure(
    points: &[Point],
    weights: Option<&[f64]>,
    features: &[Feature],
) -> Vec<Measured> {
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

/// A class names its features, unless there are too many; they are then found again.
pub(crate) fn features_of(points: &[Point], weights: Option<&[f64]>, class: Class) -> Vec<Feature> {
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
