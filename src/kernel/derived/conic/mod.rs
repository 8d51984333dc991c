//! The centre, axes and foci of every row that lies on a conic.

mod angle;
mod formulas;

use std::mem::take;

use formulas::{Central, Parabola};

use super::map_rows::{Formula, map_rows};
use super::{ClassView, is_polynomial};
use crate::algebra::Bezier;
use crate::segment::{Curve, Segments};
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

/// These are the indices in [`COLUMNS`] of each formula's results.
const OF_PARABOLA: [usize; 7] = [4, 5, 6, 7, 10, 11, 12];
const OF_CENTRAL: [usize; 10] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

pub(crate) fn columns(
    segments: &Segments<'_>,
    classes: ClassView<'_>,
    simd: Simd,
) -> [Vec<f64>; 13] {
    let mut columns = COLUMNS.map(|_| vec![f64::NAN; segments.len()]);
    let numbers = segments.numbers();
    let inputs: Vec<&[f64]> = numbers.iter().map(|column| &**column).collect();
    let parabola = |row: usize| classes.curve[row] == Curve::Parabola;
    let central = |row: usize| matches!(classes.curve[row], Curve::Ellipse | Curve::Hyperbola);

    match (segments.degree(), segments.weights.is_some()) {
        (2, rational) => {
            // Weights only change a parabola's parameter.
            fill::<Parabola, 6, 7>(&inputs, parabola, &mut columns, OF_PARABOLA, simd);
            if rational {
                fill::<Central, 9, 10>(&inputs, central, &mut columns, OF_CENTRAL, simd);
            }
        }
        (3, false) => fill::<Parabola, 8, 7>(&inputs, parabola, &mut columns, OF_PARABOLA, simd),
        (degree, _) => {
            // A row with equal weights must get the bits that it would in a table without any.
            let plain = |row: usize| degree == 3 && is_polynomial(segments, row);
            let in_lanes = |row: usize| parabola(row) && plain(row);
            fill::<Parabola, 8, 7>(&inputs, in_lanes, &mut columns, OF_PARABOLA, simd);
            // Only exact division finds the factor that the other rows' polynomials share.
            let is_left = |&row: &usize| (parabola(row) || central(row)) && !plain(row);
            for row in (0..segments.len()).filter(is_left) {
                let values = exact(&segments.points(row), segments.weights(row).as_deref());
                columns.iter_mut().zip(values).for_each(|(column, value)| column[row] = value);
            }
        }
    }
    columns
}

fn fill<F: Formula<N, M>, const N: usize, const M: usize>(
    inputs: &[&[f64]],
    wanted: impl Fn(usize) -> bool,
    columns: &mut [Vec<f64>; 13],
    indices: [usize; M],
    simd: Simd,
) {
    let mut outputs = indices.map(|index| take(&mut columns[index]));
    map_rows::<F, N, M>(inputs, wanted, &mut outputs, simd);
    indices.into_iter().zip(outputs).for_each(|(index, output)| columns[index] = output);
}

/// Computes one row of [`COLUMNS`] from exact invariants.
#[inline(never)]
fn exact(points: &[[f64; 2]], weights: Option<&[f64]>) -> [f64; 13] {
    let Some(conic) = Bezier::from_floats(points, weights).and_then(|bezier| bezier.conic()) else {
        return [f64::NAN; 13];
    };
    let angle = conic.angle.or(conic.axis.map(|[x, y]| angle::direction(x, y)));
    let [major, minor, angle, eccentricity, focal_length] =
        [conic.semi_major, conic.semi_minor, angle, conic.eccentricity, conic.focal_length]
            .map(|number| number.unwrap_or(f64::NAN));
    let [[cx, cy], [x0, y0], [x1, y1], [vx, vy]] =
        [conic.center, conic.foci.first().copied(), conic.foci.get(1).copied(), conic.vertex]
            .map(|point| point.unwrap_or([f64::NAN; 2]));
    [cx, cy, major, minor, angle, eccentricity, x0, y0, x1, y1, vx, vy, focal_length]
}
