//! Seeded synthetic cubics, for benchmarks.

use std::sync::Arc;

use arrow::array::{ArrayRef, Float64Array, RecordBatch};
use arrow::datatypes::{DataType, Field, Schema, SchemaRef};
use fastrand::Rng;

use crate::batch::table::coordinate_name;
use crate::segment::Point;
use crate::segment::vector::between;

const BATCH_ROWS: u64 = 1 << 16;

type Cubic = [Point; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Mix {
    /// Small integers: mostly arches, with a few S curves, retracted handles and lines
    Font,
    /// Points drawn evenly from the unit square, so most have a feature
    Uniform,
    /// Quadratics on whole numbers, raised to cubics in floating point as converters do
    Raised,
    /// On a boundary between classes, or one rounding away from it
    NearDegenerate,
}

pub(crate) fn schema() -> SchemaRef {
    let fields = (0..8).map(|i| Field::new(coordinate_name(i), DataType::Float64, false));
    Arc::new(Schema::new(fields.collect::<Vec<_>>()))
}

/// The same seed gives the same rows on every machine, and a shorter run gives the first of them.
pub(crate) fn batches(mix: Mix, rows: u64, seed: u64) -> impl Iterator<Item = RecordBatch> {
    let mut rng = Rng::with_seed(seed);
    let schema = schema();
    (0..rows).step_by(BATCH_ROWS as usize).map(move |start| {
        let cubics: Vec<Cubic> = (start..rows.min(start + BATCH_ROWS))
            .map(|_| match mix {
                Mix::Font => font_like(&mut rng),
                Mix::Uniform => [(); 4].map(|()| [rng.f64(), rng.f64()]),
                Mix::Raised => raised([(); 3].map(|()| lattice_point(&mut rng, 1000))),
                Mix::NearDegenerate => near_degenerate(&mut rng),
            })
            .collect();
        let column = |i: usize| -> ArrayRef {
            Arc::new(Float64Array::from_iter_values(cubics.iter().map(|c| c[i / 2][i % 2])))
        };
        RecordBatch::try_new(schema.clone(), (0..8).map(column).collect())
            .expect("the columns are those of the schema")
    })
}

fn lattice_point(rng: &mut Rng, reach: i32) -> Point {
    [(); 2].map(|()| f64::from(rng.i32(-reach..=reach)))
}

/// Handles that reach part of the way to a corner, as a designer draws them.
fn font_like(rng: &mut Rng) -> Cubic {
    let start = lattice_point(rng, 500);
    let [dx, dy] = lattice_point(rng, 250);
    let end = [start[0] + dx, start[1] + dy];
    let (corner, opposite) = ([end[0], start[1]], [start[0], end[1]]);
    let (first, second) = (0.3 + 0.45 * rng.f64(), 0.3 + 0.45 * rng.f64());
    let handles = match rng.u32(0..100) {
        0..5 => [between(start, corner, first), between(end, opposite, second)],
        5..7 => [start, between(end, corner, second)],
        7 => [start, end],
        _ => [between(start, corner, first), between(end, corner, second)],
    };
    let [first, second] = handles.map(|handle| handle.map(f64::round));
    [start, first, second, end]
}

fn raised([p, q, r]: [Point; 3]) -> Cubic {
    [p, between(p, q, 2.0 / 3.0), between(r, q, 2.0 / 3.0), r]
}

fn near_degenerate(rng: &mut Rng) -> Cubic {
    let [p, q, r] = [(); 3].map(|()| lattice_point(rng, 1000));
    let cubic = match rng.u32(0..4) {
        0 => [(); 4].map(|()| lattice_point(rng, 2)),
        1 => raised([p, q, r]),
        2 => [p, between(p, q, 1.5 * rng.f64()), between(p, q, rng.f64()), q],
        // Handles that are the diagonals of a parallelogram make a cusp.
        _ => [p, [0, 1].map(|axis| q[axis] + r[axis] - p[axis]), q, r],
    };
    if rng.bool() {
        return cubic;
    }
    // A rational turn, since sine and cosine differ between machines.
    let slope = 2.0 * rng.f64() - 1.0;
    let norm = 1.0 + slope * slope;
    let (cos, sin) = ((1.0 - slope * slope) / norm, 2.0 * slope / norm);
    cubic.map(|[x, y]| [cos * x - sin * y, sin * x + cos * y])
}
