//! Where a segment's first feature is, and how far its features show. docs/measures.md defines both.

mod closed;
mod general;

use closed::{Inflections, Loop};
pub(crate) use general::measure;

use super::dense::{Formula, map_rows};
use super::primitive::is_polynomial;
use crate::algebra::rational::Feature;
use crate::segment::{Class, ClassView, Point, Segments, Shape, are_uniform};
use crate::simd::Simd;

pub(crate) const COLUMNS: [&str; 3] = ["x", "y", "size"];

pub(crate) fn columns(
    segments: &Segments<'_>,
    classes: ClassView<'_>,
    simd: Simd,
) -> [Vec<f64>; 3] {
    let ClassView { curve, shape, t0, t1 } = classes;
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
    let weighted = segments.weights.is_some();
    for row in 0..segments.len() {
        let reverses = matches!(shape[row], Shape::Cusp | Shape::Fold);
        if reverses || (weighted && cubic && !t0[row].is_nan() && !is_polynomial(segments, row)) {
            let class = Class::new(curve[row], shape[row], [t0[row], t1[row]]);
            let values = of_one(&segments.points(row), segments.weights(row).as_deref(), class);
            for (output, value) in outputs.iter_mut().zip(values.into_iter().flatten()) {
                output[row] = value;
            }
        }
    }
    outputs
}

/// `[x, y, size]` as the columns have them, if the class has a `t0`. Any degree will do.
pub(crate) fn of_one(points: &[Point], weights: Option<&[f64]>, class: Class) -> Option<[f64; 3]> {
    let (t0, t1) = (class.t0?, class.t1.unwrap_or(f64::NAN));
    let weights = weights.filter(|weights| !are_uniform(weights));
    let row = match *points {
        [p0, p1, p2, p3] if weights.is_none() => Some(bytemuck::cast([p0, p1, p2, p3, [t0, t1]])),
        _ => None,
    };
    Some(match (class.shape, row) {
        (Shape::Inflection | Shape::TwoInflections, Some(row)) => Inflections::apply(&row),
        (Shape::Loop, Some(row)) => Loop::apply(&row),
        (shape, _) => of_shape(points, weights, shape, [t0, t1]),
    })
}

/// By the general method. `t1` is NaN if there is only one parameter.
#[inline(never)]
fn of_shape(
    points: &[Point],
    weights: Option<&[f64]>,
    shape: Shape,
    [t0, t1]: [f64; 2],
) -> [f64; 3] {
    let parameters = [t0, t1].into_iter().filter(|t| !t.is_nan());
    let features: Vec<Feature> = match shape {
        Shape::Loop => vec![Feature::Crossing(t0, t1)],
        Shape::Cusp | Shape::Fold => parameters.map(Feature::Reversal).collect(),
        _ => parameters.map(Feature::Inflection).collect(),
    };
    let measures = measure(points, weights, &features).into_iter();
    measures.reduce(|[x, y, size], [.., other]| [x, y, size.max(other)]).unwrap_or([f64::NAN; 3])
}
