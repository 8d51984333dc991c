//! The places and sizes of features, as columns. Cubics are measured in lanes, from a row's eight
//! coordinates, any weights, `t0` and `t1`. Other rows are measured one at a time.

use super::map_rows::{Formula, map_rows};
use super::{ClassView, is_polynomial};
use crate::kernel::cubic::powers::Powers;
use crate::kernel::measures::cubic::{Pieces, sizes};
use crate::kernel::measures::rational::{Rational, are_even_enough};
use crate::kernel::measures::{features_of, measure, of_one};
use crate::kernel::numbers::ball;
use crate::kernel::stages::recompute_exactly;
use crate::segment::{Class, Curve, MeasuredFeature, Segments, Shape};
use crate::simd::{Lanes, Mask, Simd, each};

pub(crate) const COLUMNS: [&str; 3] = ["x", "y", "size"];

/// The shapes that have a formula, as [`sizes`] takes them.
const SHAPES: [Shape; 4] = [Shape::Inflection, Shape::Loop, Shape::Cusp, Shape::Fold];

/// With `N` = 3 these are the [`COLUMNS`]. With 7, the first feature's size follows, and then the x, y and
/// size of the second. A `Multiple` row then has none.
pub(crate) fn columns<const N: usize>(
    segments: &Segments<'_>,
    classes: ClassView<'_>,
    simd: Simd,
) -> [Vec<f64>; N] {
    let mut outputs = [(); N].map(|()| vec![f64::NAN; segments.len()]);
    let is_cubic = segments.degree() == 3;
    if is_cubic {
        in_lanes::<0>(segments, classes, &mut outputs, simd);
        in_lanes::<1>(segments, classes, &mut outputs, simd);
        in_lanes::<2>(segments, classes, &mut outputs, simd);
        in_lanes::<3>(segments, classes, &mut outputs, simd);
    }
    if is_cubic && segments.weights.is_none() {
        return outputs;
    }
    for (row, &shape) in classes.shape.iter().enumerate() {
        if if shape == Shape::Multiple {
            N == COLUMNS.len()
        } else {
            !is_cubic && shape.has_features()
        } {
            let values =
                of_row(&segments.points(row), segments.weights(row).as_deref(), classes.at(row));
            outputs.iter_mut().zip(values).for_each(|(output, value)| output[row] = value);
        }
    }
    outputs
}

fn of_row(points: &[[f64; 2]], weights: Option<&[f64]>, class: Class) -> [f64; 7] {
    const NAN: f64 = f64::NAN;
    if class.shape == Shape::Multiple {
        let [x, y, size] = of_one(points, weights, class).unwrap_or([NAN; 3]);
        return [x, y, size, NAN, NAN, NAN, NAN];
    }
    let measured = measure(points, weights, &features_of(points, weights, class));
    let numbers = |&MeasuredFeature { point: [x, y], size, .. }| [x, y, size];
    let [[x0, y0, first], [x1, y1, second]] =
        [0, 1].map(|i| measured.get(i).map_or([NAN; 3], numbers));
    [x0, y0, first.max(second), first, x1, y1, second]
}

fn in_lanes<const SHAPE: usize>(
    cubics: &Segments<'_>,
    classes: ClassView<'_>,
    outputs: &mut [Vec<f64>],
    simd: Simd,
) {
    let is_wanted = |shape: Shape| {
        (shape == SHAPES[SHAPE])
            | ((SHAPES[SHAPE] == Shape::Inflection) & (shape == Shape::TwoInflections))
    };
    if !classes.shape.iter().fold(false, |any, &shape| any | is_wanted(shape)) {
        return;
    }
    let numbers = cubics.numbers();
    let inputs = |count: usize| {
        Vec::from_iter(numbers[..count].iter().map(|it| &**it).chain([classes.t0, classes.t1]))
    };
    let Some(weights) = &cubics.weights else {
        return map_rows::<Measure<SHAPE>, 10, 7>(
            &inputs(8),
            |row| is_wanted(classes.shape[row]),
            outputs,
            simd,
        );
    };
    let plain: Vec<bool> = (0..weights[0].len()).map(|row| is_polynomial(cubics, row)).collect();
    map_rows::<Measure<SHAPE>, 10, 7>(
        &inputs(8),
        |row| is_wanted(classes.shape[row]) & plain[row],
        outputs,
        simd,
    );
    map_rows::<Measure<SHAPE>, 14, 7>(
        &inputs(12),
        |row| is_wanted(classes.shape[row]) & !plain[row],
        outputs,
        simd,
    );
}

struct Measure<const SHAPE: usize>;

impl<const SHAPE: usize, const N: usize> Formula<N, 7> for Measure<SHAPE> {
    const IS_ONE_CHAIN: bool = true;

    /// Lanes in which the formulas do not hold, or may overflow or underflow, are measured again.
    #[inline(always)]
    fn apply<L: Lanes>(row: &[L; N]) -> [L; 7] {
        let (_, in_range) = ball::legs::<L, 8, 6>(&each!(i in 8 => row[i]));
        let (values, holds) = match N {
            10 => (values::<L, [Powers<L>; 2]>(row, SHAPES[SHAPE]), in_range),
            _ => (
                values::<L, Rational<L>>(row, SHAPES[SHAPE]),
                in_range & are_even_enough(&row[8..]),
            ),
        };
        let is_hidden = values[3].below(0.0) | values[6].below(0.0);
        recompute_exactly(row, values, !holds | is_hidden, |row| {
            let class = Class::new(Curve::Higher, SHAPES[SHAPE], [row[N - 2], row[N - 1]]);
            of_row(row[..8].as_chunks().0, (N > 10).then(|| &row[8..N - 2]), class)
        })
    }
}

#[inline(always)]
fn values<L: Lanes, C: Pieces<L>>(row: &[L], shape: Shape) -> [L; 7] {
    let (cubic, t0, t1) = (C::of(row), row[row.len() - 2], row[row.len() - 1]);
    let ([first, second], [x0, y0]) = (sizes(&cubic, shape, t0, t1), cubic.at(t0));
    let [x1, y1] = if second.is_number().any() { cubic.at(t1) } else { [second; 2] };
    [x0, y0, second.max(first), first, x1, y1, second]
}
