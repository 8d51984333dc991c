//! The sizes of a polynomial cubic's inflections and loop, in lanes. A row is its eight coordinates,
//! `t0` and `t1`.

use super::in_general;
use crate::exact::dyadic::power_of_two;
use crate::kernel::ball;
use crate::kernel::dense::Formula;
use crate::kernel::primitive::Powers;
use crate::kernel::stages::patch;
use crate::segment::{Class, Curve, Shape};
use crate::simd::{Lanes, Mask, each};

/// Keeps a quotient at zero where rounding has left both its terms zero.
const FLOOR: f64 = power_of_two(-900);

pub(super) struct Inflections;

impl Formula<10, 3> for Inflections {
    #[inline(always)]
    fn apply<L: Lanes>(row: &[L; 10]) -> [L; 3] {
        let (axes, t0, twice) = (axes(row), row[8], row[9].is_number());
        let t1 = row[9].unless(!twice, 1.0);
        let mut outer = squared_depth(&axes, t0.constant(0.0), t0);
        if twice.any() {
            // Exactly zero in the other lanes.
            outer = outer.max(squared_depth(&axes, t1, t1.constant(1.0)));
        }
        finish(row, &axes, outer.min(squared_depth(&axes, t0, t1)).sqrt(), Shape::Inflection)
    }
}

/// The square of the greatest distance from its chord of the piece between two parameters.
///
/// If the inner control points are at heights p and q, with p ≥ |q|, the piece is at height
/// 3s(1−s)((1−s)p + sq), which peaks at s = p / (2p − q + √(p² − pq + q²)).
#[inline(always)]
fn squared_depth<L: Lanes>(axes: &[Powers<L>; 2], from: L, to: L) -> L {
    // The piece's legs, each over a third of its span, are the velocity's blossoms.
    let [[x0, x1, x2], [y0, y1, y2]] = each!(axis in 2 => {
        let Powers { a, b, c, .. } = axes[axis];
        let [early, late] = [a * 3.0 * from + b, a * 3.0 * to + b];
        [(early + b) * from + c, early * to + b * from + c, (late + b) * to + c]
    });
    let (x, y) = (x0 + x1 + x2, y0 + y1 + y2);
    let (first, last) = (x0 * y - y0 * x, x * y2 - y * x2);
    let (p, lesser) = (first.abs().max(last.abs()), first.abs().min(last.abs()));
    let q = L::select((first * last).below(0.0), -lesser, lesser);
    let s = p / (p * 2.0 - q + (p * (p - q) + q * q).sqrt() + FLOOR);
    let rest = -s + 1.0;
    let height = s * rest * (rest * p + s * q) * (to - from);
    height * height / (x * x + y * y + FLOOR)
}

pub(super) struct Loop;

impl Formula<10, 3> for Loop {
    /// For u from −1 to 1, the loop is at (u² − 1)(q + u r) from its crossing. Turn u so that
    /// q·r ≥ 0. The distance then peaks at the one root in [0, 1) of the concave
    /// q·r + (r² − 2q²) u − 5 q·r u² − 3r² u³. An error in u enters the peak squared.
    #[inline(always)]
    fn apply<L: Lanes>(row: &[L; 10]) -> [L; 3] {
        let axes = axes(row);
        let (middle, h) = ((row[8] + row[9]) * 0.5, (row[9] - row[8]) * 0.5);
        // Both lack a factor h².
        let [qx, qy] = each!(i in 2 => axes[i].b + axes[i].a * middle * 3.0);
        let [rx, ry] = each!(i in 2 => axes[i].a * h);
        let (qq, qr, rr) = (qx * qx + qy * qy, (qx * rx + qy * ry).abs(), rx * rx + ry * ry);
        let slope = Powers { a: rr * -3.0, b: qr * -5.0, c: rr - qq * 2.0, d: qr };
        let (mut u, mut step) = (h.constant(0.0), 0.5);
        for _ in 0..20 {
            u = L::select(slope.at(u + step).above(0.0), u + step, u);
            step *= 0.5;
        }
        let reach = (-(u * u) + 1.0) * (qq + (qr * 2.0 + rr * u) * u).sqrt();
        finish(row, &axes, reach * h * h, Shape::Loop)
    }
}

#[inline(always)]
fn axes<L: Lanes>(row: &[L; 10]) -> [Powers<L>; 2] {
    each!(axis in 2 => Powers::on_axis(&each!(i in 8 => row[i]), axis))
}

/// Adds the position, and measures again where the formulas may have overflowed or underflowed.
#[inline(always)]
fn finish<L: Lanes>(row: &[L; 10], axes: &[Powers<L>; 2], size: L, shape: Shape) -> [L; 3] {
    let (_, in_range) = ball::legs::<L, 8, 6>(&each!(i in 8 => row[i]));
    patch(row, [axes[0].at(row[8]), axes[1].at(row[8]), size], !in_range, |row| {
        // Measures do not depend on the kind of curve.
        let class = Class::new(Curve::Higher, shape, [row[8], row[9]]);
        in_general(bytemuck::cast_slice(&row[..8]), None, class).unwrap_or([f64::NAN; 3])
    })
}
