//! The columns of the group `measures`. The inflections and loops of polynomial cubics are measured
//! in lanes, from a row's eight coordinates, `t0` and `t1`. Other rows are measured one at a time.

use super::map_rows::{Formula, map_rows};
use super::{ClassView, is_polynomial};
use crate::kernel::cubic::powers::Powers;
use crate::kernel::measures::closed::{axes, loop_reach, measure, squared_depth};
use crate::kernel::measures::of_one;
use crate::kernel::numbers::ball;
use crate::kernel::stages::recompute_exactly;
use crate::segment::{Feature, Segments, Shape};
use crate::simd::{Lanes, Mask, Simd, each};

pub(crate) const COLUMNS: [&str; 3] = ["x", "y", "size"];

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

struct Inflections;

impl Formula<10, 3> for Inflections {
    #[inline(always)]
    fn apply<L: Lanes>(row: &[L; 10]) -> [L; 3] {
        let (axes, t0, twice) = (axes(row), row[8], row[9].is_number());
        let t1 = row[9].unless(!twice, 1.0);
        let mut outer = squared_depth(&axes, t0.constant(0.0), t0);
        if twice.any() {
            // A lane with one inflection has t1 = 1, so its last piece has a depth of exactly zero.
            outer = outer.max(squared_depth(&axes, t1, t1.constant(1.0)));
        }
        let size = outer.min(squared_depth(&axes, t0, t1)).sqrt();
        finish(row, &axes, size, |t0, t1| {
            [t0, t1].into_iter().filter(|t| !t.is_nan()).map(Feature::Inflection).collect()
        })
    }
}

struct Loop;

impl Formula<10, 3> for Loop {
    #[inline(always)]
    fn apply<L: Lanes>(row: &[L; 10]) -> [L; 3] {
        let axes = axes(row);
        finish(row, &axes, loop_reach(&axes, row[8], row[9]), |t, u| vec![Feature::Crossing(t, u)])
    }
}

/// Adds the feature's point to its size, and measures again where the formulas may have overflowed
/// or underflowed.
#[inline(always)]
fn finish<L: Lanes>(
    row: &[L; 10],
    axes: &[Powers<L>; 2],
    size: L,
    features: fn(f64, f64) -> Vec<Feature>,
) -> [L; 3] {
    let (_, in_range) = ball::legs::<L, 8, 6>(&each!(i in 8 => row[i]));
    recompute_exactly(row, [axes[0].at(row[8]), axes[1].at(row[8]), size], !in_range, |row| {
        let points = bytemuck::cast(each!(i in 8 => row[i]));
        let measured = measure(points, &features(row[8], row[9]));
        let [x, y] = measured[0].point;
        [x, y, measured.iter().map(|one| one.size).fold(0.0, f64::max)]
    })
}
