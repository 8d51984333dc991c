//! The class of a polynomial quadratic, which is a parabola unless its two legs are parallel.

use super::cubic::formulas::cross;
use super::numbers::ball::{self, Ball};
use super::stages::{ClosedForm, Verdict, recompute_exactly};
use super::tile::{Marks, Tile};
use crate::exact::IBig;
use crate::exact::dyadic::{self, approximate_signed, bit_length, power_of_two};
use crate::segment::{Coordinate, Curve, Shape};
use crate::simd::{Lanes, each};

pub(super) struct Quadratic;

/// Returns the lanes whose legs are certainly not parallel. Each of the two products passes four
/// roundings; we allow 8u, and a floor for underflow.
#[inline(always)]
pub(super) fn is_bent<L: Lanes>(points: &[L; 6]) -> L::Mask {
    let [x0, y0, x1, y1] = each!(i in 4 => points[i + 2] - points[i]);
    let bound = ((x0 * y1).abs() + (y0 * x1).abs()) * power_of_two(-50) + f64::MIN_POSITIVE;
    bound.lt(cross(&x0, &y0, &x1, &y1).abs())
}

impl ClosedForm<6> for Quadratic {
    #[inline(always)]
    fn sieve<L: Lanes, T: Coordinate, const SIEVE: usize>(
        token: L::Token,
        tile: &mut Tile<'_, T, 6>,
    ) {
        tile.sweep::<L, 0>(
            token,
            #[inline(always)]
            |points| (Marks::default(), is_bent(points), []),
        );
    }

    #[inline(always)]
    fn curve(_: Marks<bool>) -> Curve {
        Curve::Parabola
    }

    #[inline(always)]
    fn resolve<L: Lanes>(points: &[L; 6]) -> Verdict<L> {
        let ([x0, y0, x1, y1], in_range) = ball::legs::<L, 6, 4>(points);
        let bend: Ball<L> = cross(&x0, &y0, &x1, &y1);
        let upright = x0.value.is_zero() & x1.value.is_zero();
        let estimates = [
            bend.value,
            L::select(upright, y0.value, x0.value),
            L::select(upright, y1.value, x1.value),
        ];
        let [bend, first, last] =
            recompute_exactly(points, estimates, !(in_range & bend.is_sure()), exact);

        let straight = bend.is_zero();
        let fold = straight & first.min(last).below(0.0) & first.max(last).above(0.0);
        let mut verdict = Verdict::arch(bend, Curve::Parabola);
        verdict.set(straight, Curve::Line, Shape::Line);
        verdict.set(straight & first.is_zero() & last.is_zero(), Curve::Point, Shape::Point);
        verdict.set(!bend.is_number(), Curve::Invalid, Shape::Invalid);
        verdict.set_shape(fold, Shape::Fold);
        verdict.t0 = L::select(fold, first / (first - last), verdict.t0);
        verdict
    }
}

/// Returns a number that is zero just when the legs' cross product is, and then the legs along an
/// axis on which the segment moves.
#[inline(never)]
fn exact(points: [f64; 6]) -> [f64; 3] {
    let [xs, ys] = [0, 1].map(|axis| [0, 2, 4].map(|i| points[i + axis]));
    let upright = xs == [xs[0]; 3];
    if let (Some(xs), Some(ys)) = (dyadic::to_words(xs), dyadic::to_words(ys)) {
        let [[x0, x1], [y0, y1]] = [xs, ys].map(|[p0, p1, p2]| [p1 - p0, p2 - p1]);
        let bend = cross::<i128>(&x0.into(), &y0.into(), &x1.into(), &y1.into());
        let [first, last] = if upright { [y0, y1] } else { [x0, x1] };
        return [f64::from(bend != 0), first as f64, last as f64];
    }
    if !points.iter().all(|value| value.is_finite()) {
        return [f64::NAN; 3];
    }
    let [[x0, x1], [y0, y1]] = [xs, ys].map(|axis| {
        let [p0, p1, p2] = dyadic::to_integers(axis);
        [&p1 - p0, p2 - p1]
    });
    let bend: IBig = cross(&x0, &y0, &x1, &y1);
    let along = if upright { [y0, y1] } else { [x0, x1] };
    let scale = -(bit_length(&along[0]).max(bit_length(&along[1])) as i64);
    let [first, last] = along.map(|leg| approximate_signed(&leg, scale, -600));
    [dyadic::sign(&bend), first, last]
}
