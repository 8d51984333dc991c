//! Arc length and least radius, in the plane or in space. `docs/columns.md` has the method.

mod length;
mod radius;
mod uneven;
mod velocity;

use self::velocity::{Kind, Velocity};
use crate::limits::DEGREE;
use crate::segment::{Curve, Segments, Shape};
use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Simd};

pub(crate) const COLUMNS: [&str; 3] = ["length", "min_radius", "min_radius_t"];

/// Control points of one degree, as columns: the coordinates point by point, and then any weights.
pub(crate) struct Nets<'a> {
    columns: Vec<&'a [f64]>,
    kind: Kind,
}

impl<'a> Nets<'a> {
    pub fn new(columns: Vec<&'a [f64]>, degree: usize, dimensions: usize) -> Self {
        let is_rational = columns.len() > dimensions * (degree + 1);
        Self { columns, kind: Kind { degree, dimensions, is_rational } }
    }

    /// They have room for the last vector to be stored whole.
    fn blank_outputs(&self) -> [Vec<f64>; 3] {
        COLUMNS.map(|_| vec![0.0; self.columns[0].len() + MAX_WIDTH])
    }

    /// Whether a row in space is straight. It is if all three of its projections are.
    fn is_straight(&self, row: usize) -> bool {
        let at = |point: usize| [0, 1, 2].map(|axis| self.columns[3 * point + axis][row]);
        let mut points = (1..=self.kind.degree).map(at).skip_while(|&point| point == at(0));
        let Some(second) = points.next() else { return true };
        points.all(|third| {
            let corners = [at(0), second, third];
            let columns = corners.map(|[x, y, z]| [[x, y, z], [y, z, x]]);
            let classes =
                Segments::unchecked(columns.as_flattened().iter().map(|it| &it[..]).collect())
                    .classify();
            classes.curve.iter().all(|curve| matches!(curve, Curve::Line | Curve::Point))
        })
    }
}

/// Takes the rows' shapes and `t0`, which say exactly where there is a cusp and what is straight.
pub(crate) fn columns(nets: &Nets<'_>, shapes: &[Shape], t0: &[f64], simd: Simd) -> [Vec<f64>; 3] {
    let mut outputs = nets.blank_outputs();
    let rows = Rows { nets, outputs: &mut outputs };
    match nets.kind {
        Kind { degree: 2, dimensions: 2, is_rational: false } => simd.run(Plain::<2>(rows)),
        Kind { degree: 3, dimensions: 2, is_rational: false } => simd.run(Plain::<3>(rows)),
        Kind { degree: ..=3, .. } => simd.run(rows),
        _ => outputs = measure_one_by_one(nets),
    }
    let [lengths, radii, places] = &mut outputs;
    for (row, &shape) in shapes.iter().enumerate() {
        let mended = match shape {
            Shape::Invalid => Some([f64::NAN; 3]),
            _ => nets.kind.is_rational.then(|| uneven::remeasured(nets, row)).flatten(),
        };
        if let Some(values) = mended {
            [lengths[row], radii[row], places[row]] = values;
        }
        if shape == Shape::Cusp {
            (radii[row], places[row]) = (0.0, t0[row]);
        } else if matches!(shape, Shape::Line | Shape::Fold | Shape::Point)
            || radii[row] == f64::INFINITY
            || (shape == Shape::Spatial && nets.is_straight(row))
        {
            (radii[row], places[row]) = (f64::NAN, f64::NAN);
        }
    }
    outputs.iter_mut().for_each(|column| column.truncate(shapes.len()));
    outputs
}

fn measure_one_by_one(nets: &Nets<'_>) -> [Vec<f64>; 3] {
    let mut outputs = nets.blank_outputs();
    let rows = Rows { nets, outputs: &mut outputs };
    match nets.kind.degree {
        ..=7 => rows.measure::<f64, { room(7) }>((), nets.kind),
        _ => rows.measure::<f64, { room(DEGREE) }>((), nets.kind),
    }
    outputs
}

/// The most coefficients that a form can have for a segment of this degree.
const fn room(degree: usize) -> usize {
    16 * degree - 16
}

struct Rows<'a> {
    nets: &'a Nets<'a>,
    outputs: &'a mut [Vec<f64>; 3],
}

/// Polynomial segments in the plane, with a degree that the compiler knows.
struct Plain<'a, const N: usize>(Rows<'a>);

impl<const N: usize> LaneWork for Plain<'_, N> {
    const IS_ONE_CHAIN: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        self.0.measure::<L, 8>(token, Kind { degree: N, dimensions: 2, is_rational: false });
    }
}

impl LaneWork for Rows<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let kind = self.nets.kind;
        self.measure::<L, { room(3) }>(token, kind);
    }
}

impl Rows<'_> {
    #[inline(always)]
    fn measure<L: Lanes, const ROOM: usize>(self, token: L::Token, kind: Kind) {
        let (columns, len) = (&self.nets.columns[..kind.numbers()], self.nets.columns[0].len());
        let mut numbers = [L::splat(token, 0.0); ROOM];
        for start in (0..len).step_by(L::WIDTH) {
            for (number, column) in numbers.iter_mut().zip(columns) {
                *number = match len - start {
                    left if left >= L::WIDTH => L::load(token, &column[start..]),
                    left => {
                        let mut padded = [column[start]; MAX_WIDTH];
                        padded[..left].copy_from_slice(&column[start..]);
                        L::load(token, &padded)
                    }
                };
            }
            let velocity = Velocity::<L, ROOM>::of(&numbers[..kind.numbers()], kind);
            let (radius, place) = radius::least(&velocity, kind);
            let values =
                [length::of(&velocity, kind) * velocity.scale, radius * velocity.scale, place];
            for (value, column) in values.into_iter().zip(&mut *self.outputs) {
                value.store(&mut column[start..]);
            }
        }
    }
}
