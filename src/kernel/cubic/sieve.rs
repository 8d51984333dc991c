//! The cubic's first stage: plain f64, with one error bound for each row.
//!
//! With u = 2⁻⁵³, let M = (Σ|dx|)(Σ|dy|). It is at least the sum of the sizes of the six products in a,
//! b and c. With integer points and M < 2²⁶, nothing rounds in a segment that bends.
//!
//! Otherwise let e = 8uM and m = |a| + |b| + |c|. Each product passes four roundings on its way into a,
//! b or c, so their errors are below e/2 and a little, and that of A below e. Where m > e, these move Δ
//! and the crossing polynomial by under 5em, and their own roundings by under 2em. We allow 8em. A value
//! that is 2³⁰ times its bound is good enough to take roots from.

use super::formulas::Quadratic;
use super::{first_root, parameters, sign_changes};
use crate::exact::dyadic::power_of_two;
use crate::kernel::numbers::ball::ACCURATE_RADII;
use crate::kernel::stages::{Marks, Sieved};
use crate::simd::{Lanes, Mask, each};

#[inline(always)]
pub(super) fn sieve<L: Lanes>(points: &[L; 8], known_integers: bool) -> Sieved<L> {
    let legs = each!(i in 6 => points[i + 2] - points[i]);
    let curvature = Quadratic::curvature(&legs);
    let (Quadratic { a, b, c }, discriminant) = (curvature, curvature.discriminant());
    let (nan, m) = (a.constant(f64::NAN), magnitude(&legs));

    // One column is enough to turn away most vectors of decimals.
    let are_integers =
        known_integers || (L::are_integers(&points[..1]) && L::are_integers(&points[1..]));
    if are_integers && m.below(power_of_two(26)).all() {
        let (negative, positive) = (a.min(b).min(c).below(0.0), a.max(b).max(c).above(0.0));
        let inflects = negative & positive & !(a * c).above(0.0);
        let mut t0 = nan;
        // In a wide vector, a root in every lane is cheaper than a branch that cannot be foreseen.
        if L::WIDTH >= 8 || inflects.any() {
            t0 = L::select(inflects, first_root(a, b, c, discriminant), t0);
        }
        return Sieved {
            settled: (negative.bits() ^ positive.bits()) | inflects.bits(),
            marks: Marks {
                crunode_or_hyperbola: discriminant.below(0.0).bits(),
                zero_discriminant: discriminant.is_zero().bits(),
                zero_leading: curvature.leading().is_zero().bits(),
                has_t0: inflects.bits(),
                has_t1: 0,
            },
            t0,
            t1: nan,
        };
    }

    let ((some, twice), complex) = (sign_changes(a, b, c), discriminant.below(0.0));
    let [h0, h1] = curvature.crossing_at_ends();
    let looped = twice & complex & h0.min(h1).above(0.0);
    let (has_t0, has_t1) = ((some & !complex) | looped, (twice & !complex) | looped);
    let [mut t0, mut t1] = [nan; 2];
    if L::WIDTH >= 8 || has_t0.any() {
        let [first, second] = parameters([a, b, c], discriminant, looped);
        (t0, t1) = (L::select(has_t0, first, nan), L::select(has_t1, second, nan));
    }
    let marks = Marks {
        crunode_or_hyperbola: complex.bits(),
        zero_discriminant: discriminant.is_zero().bits(),
        has_t0: has_t0.bits(),
        has_t1: has_t1.bits(),
        ..Marks::default()
    };
    Sieved { settled: is_clear(&legs).bits(), marks, t0, t1 }
}

#[inline(always)]
fn magnitude<L: Lanes>(legs: &[L; 6]) -> L {
    (legs[0].abs() + legs[2].abs() + legs[4].abs())
        * (legs[1].abs() + legs[3].abs() + legs[5].abs())
}

/// Returns the lanes that bend, and whose plain values clear the bounds above. The only boundary that they
/// may lie on is the Δ = 0 of a retracted handle.
#[inline(always)]
pub(super) fn is_clear<L: Lanes>(legs: &[L; 6]) -> L::Mask {
    let curvature = Quadratic::curvature(legs);
    let (Quadratic { a, b, c }, discriminant) = (curvature, curvature.discriminant());
    // The floor covers underflow. A NaN or an infinity reaches the bound and fails every comparison.
    let e = magnitude(legs) * power_of_two(-50) + power_of_two(-450);
    let ((some, twice), m) = (sign_changes(a, b, c), a.abs() + b.abs() + c.abs());
    let bound = L::select(some, e * ACCURATE_RADII, e);
    // A retracted handle, or legs along one axis, make a coefficient exactly zero.
    let [x0, y0, x1, y1, x2, y2] = each!(i in 6 => legs[i].is_zero());
    let ends = (bound.lt(a.abs()) | ((x0 | y1) & (y0 | x1)))
        & (bound.lt(c.abs()) | ((x1 | y2) & (y1 | x2)));
    // Where a and c differ in sign, b matters only as part of |b| + √Δ.
    let middle = bound.lt(b.abs()) | ((x0 | y2) & (y0 | x2)) | (a * c).below(0.0);
    let [h0, h1] = curvature.crossing_at_ends();
    let crossing = !(twice & discriminant.below(0.0)) | (e * m * 8.0).lt(h0.abs().min(h1.abs()));
    ends & middle
        & crossing
        & e.lt(curvature.leading().abs())
        & ((bound * m * 8.0).lt(discriminant.abs()) | (x0 & y0) | (x2 & y2))
        & e.below(power_of_two(400))
}
