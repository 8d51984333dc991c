//! The cubic's two sieves in plain f64: one for integers, and one with an error bound for each row.
//!
//! With u = 2⁻⁵³, let M = (Σ|dx|)(Σ|dy|). It is at least the sum of the sizes of the six products in a,
//! b and c. With integer points and M < 2²⁶, nothing rounds in a segment that bends.
//!
//! Otherwise let e = 8uM and m = |a| + |b| + |c|. Each product passes four roundings on its way into a,
//! b or c, so their errors are below e/2 and a little, and that of A below e. Where m > e, these move Δ
//! and the crossing polynomial by under 5em, and their own roundings by under 2em. We allow 8em. A value
//! that is 2³⁰ times its bound is good enough to take roots from.
//!
//! The roots have loops of their own, over the vectors that need them. One long loop would run out of
//! registers, and a branch within it could not be foreseen.

use super::formulas::Quadratic;
use super::{first_root, parameters};
use crate::exact::dyadic::power_of_two;
use crate::kernel::numbers::ball::ACCURATE_RADII;
use crate::kernel::tile::{HAS_T0, HAS_T1, Marks, SETTLED, Tile, Vectors};
use crate::segment::Coordinate;
use crate::simd::{Lanes, Mask, each};

/// Settles the arches and lone inflections in which nothing rounds.
#[inline(always)]
pub(super) fn of_integers<L: Lanes, T: Coordinate>(token: L::Token, tile: &mut Tile<'_, T, 8>) {
    tile.sweep::<L, 3>(
        token,
        #[inline(always)]
        |points| {
            let legs = legs(points);
            let mut is_exact = magnitude(&legs).below(power_of_two(26));
            if !T::IS_INTEGER {
                for point in points {
                    is_exact = is_exact & point.is_integer();
                }
            }
            let curvature @ Quadratic { a, b, c } = Quadratic::curvature(&legs);
            let (square, product) = (b * b, a * c * 4.0);
            let (negative, positive) = signs(curvature);
            let marks = Marks {
                crunode_or_hyperbola: square.lt(product).bits(),
                zero_discriminant: square.eq(product).bits(),
                zero_leading: (a + c).eq(b).bits(),
                has_t0: (negative & positive).bits(),
                has_t1: 0,
            };
            (marks, is_exact & (negative | positive) & !changes(curvature).1, [a, b, c])
        },
    );
    for first in Vectors::<L>::with(tile.flags, HAS_T0) {
        lone_inflection(tile.notes::<L, 3>(token, first)).store(&mut tile.t0[first..]);
    }
}

/// Settles the rows that are [clear](is_clear).
#[inline(always)]
pub(super) fn with_bounds<L: Lanes, T: Coordinate>(token: L::Token, tile: &mut Tile<'_, T, 8>) {
    // Each change of sign counts as a parameter, until the last loop finds that it is none.
    tile.sweep::<L, 5>(
        token,
        #[inline(always)]
        |points| {
            let legs = legs(points);
            let curvature @ Quadratic { a, b, c } = Quadratic::curvature(&legs);
            let ((some, twice), discriminant) = (changes(curvature), curvature.discriminant());
            let marks = Marks {
                crunode_or_hyperbola: discriminant.below(0.0).bits(),
                zero_discriminant: discriminant.is_zero().bits(),
                zero_leading: 0,
                has_t0: some.bits(),
                has_t1: twice.bits(),
            };
            let (is_clear, bound) = are_coefficients_clear(&legs);
            (marks, is_clear, [a, b, c, discriminant, bound])
        },
    );
    let pairs = Vectors::<L>::with(tile.flags, HAS_T1);
    for first in Vectors::with(tile.flags, HAS_T0).without(pairs) {
        tile.prefetch_next(first);
        lone_inflection(tile.notes::<L, 3>(token, first)).store(&mut tile.t0[first..]);
    }
    for first in pairs {
        tile.prefetch_next(first);
        let [a, b, c, discriminant, bound] = tile.notes::<L, 5>(token, first);
        let curvature = Quadratic { a, b, c };
        let ((some, twice), [h0, h1]) = (changes(curvature), curvature.crossing_at_ends());
        let may_loop = twice & discriminant.below(0.0);
        let looped = may_loop & h0.min(h1).above(0.0);
        let is_arch = may_loop & !looped;
        let [t0, t1] = parameters([a, b, c], discriminant, looped);
        t0.unless(!some | is_arch, f64::NAN).store(&mut tile.t0[first..]);
        t1.unless(!twice | is_arch, f64::NAN).store(&mut tile.t1[first..]);
        let is_unsure = may_loop & !is_crossing_clear(curvature, bound);
        tile.unflag::<L, 2>(first, [(HAS_T0 | HAS_T1, is_arch), (SETTLED, is_unsure)]);
    }
}

/// Returns t0, where there is at most one change of sign.
#[inline(always)]
pub(super) fn lone_inflection<L: Lanes>([a, b, c]: [L; 3]) -> L {
    let curvature = Quadratic { a, b, c };
    first_root(a, b, c, curvature.discriminant()).unless(!changes(curvature).0, f64::NAN)
}

/// Returns the lanes with a negative coefficient, and those with a positive one.
#[inline(always)]
fn signs<L: Lanes>(Quadratic { a, b, c }: Quadratic<L>) -> (L::Mask, L::Mask) {
    (a.min(b).min(c).below(0.0), a.max(b).max(c).above(0.0))
}

/// A shorter [`sign_changes`](super::sign_changes), for rows whose ac cannot underflow, as no settled row's does.
#[inline(always)]
fn changes<L: Lanes>(curvature: Quadratic<L>) -> (L::Mask, L::Mask) {
    let (negative, positive) = signs(curvature);
    (negative & positive, negative & positive & (curvature.a * curvature.c).above(0.0))
}

#[inline(always)]
fn legs<L: Lanes>(points: &[L; 8]) -> [L; 6] {
    each!(i in 6 => points[i + 2] - points[i])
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
    let (curvature, (is_clear, bound)) = (Quadratic::curvature(legs), are_coefficients_clear(legs));
    let may_loop = changes(curvature).1 & curvature.discriminant().below(0.0);
    is_clear & (!may_loop | is_crossing_clear(curvature, bound))
}

/// Returns the lanes in which a, b, c, A and Δ clear their bounds, and 8em.
#[inline(always)]
fn are_coefficients_clear<L: Lanes>(legs: &[L; 6]) -> (L::Mask, L) {
    let curvature @ Quadratic { a, b, c } = Quadratic::curvature(legs);
    // The floor covers underflow. A NaN or an infinity reaches the bound and fails every comparison.
    let e = magnitude(legs) * power_of_two(-50) + power_of_two(-450);
    let m = a.abs() + b.abs() + c.abs();
    let margin = e.constant(1.0).unless(changes(curvature).0, ACCURATE_RADII);
    let (bound, second_bound) = (e * margin, e * m * 8.0);
    // A retracted handle, or legs along one axis, make a coefficient exactly zero.
    let [x0, y0, x1, y1, x2, y2] = each!(i in 6 => legs[i].is_zero());
    let ends = (bound.lt(a.abs()) | ((x0 | y1) & (y0 | x1)))
        & (bound.lt(c.abs()) | ((x1 | y2) & (y1 | x2)));
    // Where a and c differ in sign, b matters only as part of |b| + √Δ.
    let middle = bound.lt(b.abs()) | ((x0 | y2) & (y0 | x2)) | (a * c).below(0.0);
    let is_clear = ends
        & middle
        & e.lt(curvature.leading().abs())
        & ((second_bound * margin).lt(curvature.discriminant().abs()) | (x0 & y0) | (x2 & y2))
        & e.below(power_of_two(400));
    (is_clear, second_bound)
}

#[inline(always)]
fn is_crossing_clear<L: Lanes>(curvature: Quadratic<L>, bound: L) -> L::Mask {
    let [h0, h1] = curvature.crossing_at_ends();
    bound.lt(h0.abs().min(h1.abs()))
}
