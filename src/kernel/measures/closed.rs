//! Closed forms for the sizes of a polynomial cubic's inflections and loop. One segment and a
//! column of them share these formulas, and so get the same bits.

use super::largest_exponent;
use crate::exact::dyadic::power_of_two;
use crate::kernel::cubic::powers::Powers;
use crate::kernel::numbers::ball;
use crate::segment::{Feature, MeasuredFeature, Point};
use crate::simd::{Lanes, each};

/// This floor on a divisor keeps a quotient at zero where rounding has left both its terms zero.
const FLOOR: f64 = power_of_two(-900);

/// Returns the square of the greatest distance from its chord of the piece between two parameters.
///
/// If the inner control points are at heights p and q, with p ≥ |q|, the piece is at height
/// 3s(1−s)((1−s)p + sq), which peaks at s = p / (2p − q + √(p² − pq + q²)).
#[inline(always)]
pub(in crate::kernel) fn squared_depth<L: Lanes>(axes: &[Powers<L>; 2], from: L, to: L) -> L {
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

/// Returns a loop's greatest distance from its crossing. For u from −1 to 1, the loop is at (u² −
/// 1)(q + u r) from its crossing. Turn u so that q·r ≥ 0. The distance then peaks at the one root
/// in [0, 1) of the concave q·r + (r² − 2q²) u − 5 q·r u² − 3r² u³. An error in u enters the peak
/// squared.
#[inline(always)]
pub(in crate::kernel) fn loop_reach<L: Lanes>(axes: &[Powers<L>; 2], from: L, to: L) -> L {
    let (middle, h) = ((from + to) * 0.5, (to - from) * 0.5);
    // Both q and r lack a factor h², which the last line restores.
    let [qx, qy] = each!(i in 2 => axes[i].b + axes[i].a * middle * 3.0);
    let [rx, ry] = each!(i in 2 => axes[i].a * h);
    let (qq, qr, rr) = (qx * qx + qy * qy, (qx * rx + qy * ry).abs(), rx * rx + ry * ry);
    let slope = Powers { a: rr * -3.0, b: qr * -5.0, c: rr - qq * 2.0, d: qr };
    let (mut u, mut step) = (h.constant(0.0), 0.5);
    for _ in 0..20 {
        u = L::select(slope.at(u + step).above(0.0), u + step, u);
        step *= 0.5;
    }
    (-(u * u) + 1.0) * (qq + (qr * 2.0 + rr * u) * u).sqrt() * h * h
}

/// Returns the cubic's x and y in the power basis, from the first eight numbers of a row.
#[inline(always)]
pub(in crate::kernel) fn axes<L: Lanes>(row: &[L]) -> [Powers<L>; 2] {
    each!(axis in 2 => Powers::on_axis(&each!(i in 8 => row[i]), axis))
}

/// Measures each inflection or loop at any magnitude, to the bits that the lanes give.
#[inline(never)]
pub(in crate::kernel) fn measure(points: [Point; 4], features: &[Feature]) -> Vec<MeasuredFeature> {
    let row: [f64; 8] = bytemuck::cast(points);
    // Scaling by a power of two is exact. The longest leg goes to the top of the range, which
    // leaves the most room for the others.
    let exponents = match ball::legs::<f64, 8, 6>(&row).1 {
        true => [0; 2],
        false => [0, 1].map(|axis| {
            let legs = points.windows(2).map(|leg| leg[1][axis] - leg[0][axis]);
            largest_exponent(legs.map(|leg| leg.abs().min(f64::MAX))) - 196
        }),
    };
    let scaled = |by: [i32; 2]| axes(&each!(i in 8 => libm::scalbn(row[i], -by[i % 2])));
    // A distance needs one scale for both axes, while a coordinate is better off with its own.
    let exponent = exponents[0].max(exponents[1]);
    let (together, apart) = (scaled([exponent; 2]), scaled(exponents));

    let stops: Vec<f64> = features.iter().map(|feature| feature.parameters().0).collect();
    let measure_one = |(index, &feature): (usize, &Feature)| {
        let (t, u) = feature.parameters();
        let size = match u {
            Some(u) => loop_reach(&together, t, u),
            None => {
                let from = stops[..index].last().map_or(0.0, |&stop| stop);
                let to = stops.get(index + 1).map_or(1.0, |&stop| stop);
                squared_depth(&together, from, t).min(squared_depth(&together, t, to)).sqrt()
            }
        };
        let point = [0, 1].map(|axis| libm::scalbn(apart[axis].at(t), exponents[axis]));
        MeasuredFeature {
            feature,
            point: point.map(|value| if value.is_finite() { value } else { f64::NAN }),
            size: libm::scalbn(size, exponent).min(f64::MAX),
        }
    };
    features.iter().enumerate().map(measure_one).collect()
}
