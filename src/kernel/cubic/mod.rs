//! The class of a polynomial cubic. The conditions for its inflections, cusp and loop are
//! classical: see Stone and DeRose, "A geometric characterization of parametric cubic curves"
//! (1989). The four kinds of curve are those of Saito, Yamada and Yoshida (2014). `docs/papers.md`
//! has the links.
//!
//! The signs of A and Δ give the curve (see [`formulas`]). The shape follows from the changes of
//! sign in (a, b, c), zeros skipped:
//!
//! | Changes | Δ > 0           | Δ = 0 | Δ < 0                                             |
//! |---------|-----------------|-------|---------------------------------------------------|
//! | 0       | arch            | arch  | arch                                              |
//! | 1       | inflection      |       |                                                   |
//! | 2       | two inflections | cusp  | loop if the crossing polynomial is ≥ 0 at 0 and 1 |
//!
//! A loop needs two changes of sign. To see why, take 0 < a ≤ c and b ≥ 0. The vertex of I lies
//! inside only if b < 2a, and then the crossing polynomial at 0, b(b − a) + a(a − 3c), is negative.

mod estimate;
mod evidence;
mod exact;
pub(super) mod formulas;
mod narrow;
pub(super) mod powers;
mod raised;
mod sieve;
#[cfg(test)]
mod tests;

use evidence::Evidence;

use super::stages::{ClosedForm, Verdict, recompute_exactly};
use super::tile::{Marks, Tile};
use crate::segment::{Coordinate, Curve, Shape};
use crate::simd::{Lanes, Mask};

pub(super) struct Cubic;

impl ClosedForm<8> for Cubic {
    const SIEVES: &[u32] = &[32, 200, 112];

    #[inline(always)]
    fn sieve<L: Lanes, T: Coordinate, const SIEVE: usize>(
        token: L::Token,
        tile: &mut Tile<'_, T, 8>,
    ) {
        match SIEVE {
            0 if T::IS_NARROW => narrow::sieve::<L, T>(token, tile),
            0 => sieve::of_integers::<L, T>(token, tile),
            1 => sieve::with_bounds::<L, T>(token, tile),
            _ => raised::sieve::<L, T>(token, tile),
        }
    }

    #[inline(always)]
    fn curve(marks: Marks<bool>) -> Curve {
        let pick = std::hint::select_unpredictable;
        let simple = pick(marks.crunode_or_hyperbola, Curve::Crunode, Curve::Acnode);
        let if_linear = pick(marks.zero_discriminant, Curve::Parabola, Curve::Explicit);
        pick(marks.zero_leading, if_linear, pick(marks.zero_discriminant, Curve::Cusp, simple))
    }

    #[inline(always)]
    fn resolve<L: Lanes>(points: &[L; 8]) -> Verdict<L> {
        let (estimates, settled) = estimate::evidence(points);
        decide(Evidence::from_array(recompute_exactly(
            points,
            estimates.to_array(),
            !settled,
            exact::evidence,
        )))
    }
}

/// Returns the lanes in which (a, b, c) changes sign at least once, and those in which it does
/// twice.
#[inline(always)]
fn sign_changes<L: Lanes>(a: L, b: L, c: L) -> (L::Mask, L::Mask) {
    let some = a.min(b).min(c).below(0.0) & a.max(b).max(c).above(0.0);
    let twice = (a.min(c).above(0.0) & b.below(0.0)) | (a.max(c).below(0.0) & b.above(0.0));
    (some, twice)
}

/// Returns the roots of a (1−t)² + b (1−t) t + c t², each valid if it lies in (0, 1).
///
/// In r = t/(1−t) they are a/q and q/c with q = −(b + sign(b) √Δ)/2. Those inside are the positive
/// ones, so no sum here cancels.
#[inline(always)]
pub(super) fn roots_inside<L: Lanes>(a: L, b: L, c: L, discriminant: L) -> [L; 2] {
    let q = size_of_q(b, discriminant);
    [a.abs() / (a.abs() + q), q / (q + c.abs())]
}

/// Returns the first valid one of [`roots_inside`], at the cost of one division and not two.
#[inline(always)]
fn first_root<L: Lanes>(a: L, b: L, c: L, discriminant: L) -> L {
    let q = size_of_q(b, discriminant);
    let early = is_first_root_early(a, b);
    L::select(early, a.abs(), q) / (q + L::select(early, a, c).abs())
}

#[inline(always)]
fn is_first_root_early<L: Lanes>(a: L, b: L) -> L::Mask {
    (a.above(0.0) & b.below(0.0)) | (a.below(0.0) & !b.below(0.0))
}

#[inline(always)]
fn size_of_q<L: Lanes>(b: L, discriminant: L) -> L {
    (b.abs() + discriminant.abs().sqrt()) * 0.5
}

/// Returns the first root and the second, or in `looped` lanes the loop's parameters. Those are
/// (−B ± √(−3Δ)) / 2A, where two changes of sign make |A| = |a| + |b| + |c|. Both kinds share one
/// square root and two divisions.
#[inline(always)]
fn parameters<L: Lanes>([a, b, c]: [L; 3], discriminant: L, looped: L::Mask) -> [L; 2] {
    let root = (discriminant.abs() * a.constant(1.0).unless(looped, 3.0)).sqrt();
    let (q, early) = ((b.abs() + root) * 0.5, is_first_root_early(a, b));
    let (middle, total) = (a.abs() * 2.0 + b.abs(), (a.abs() + b.abs() + c.abs()) * 2.0);
    let first = L::select(looped, middle - root, L::select(early, a.abs(), q))
        / L::select(looped, total, q + L::select(early, a, c).abs());
    let second = L::select(looped, middle + root, q) / L::select(looped, total, q + c.abs());
    [first.max(a.constant(0.0)), second.max(first).min(a.constant(1.0))]
}

/// Applies the table at the top of this file.
#[inline(always)]
fn decide<L: Lanes>(evidence: Evidence<L>) -> Verdict<L> {
    let Evidence { bend, a, b, c, leading, discriminant, crossing_at_ends: [h0, h1] } = evidence;
    let straight = bend.is_zero();
    let (distinct, double) = (discriminant.above(0.0), discriminant.is_zero());
    let complex = discriminant.below(0.0);
    let (some, twice) = sign_changes(a, b, c);
    let one_root = some & !twice;
    let two_roots = twice & distinct;
    let cusp = twice & double & !straight;
    let looped = twice & complex & !straight & !h0.min(h1).below(0.0);

    let mut verdict = Verdict::arch(bend, Curve::Acnode);
    verdict.set_curve(complex, Curve::Crunode);
    verdict.set_curve(double, Curve::Cusp);
    verdict.set_curve(leading.is_zero(), Curve::Explicit);
    verdict.set_curve(leading.is_zero() & double, Curve::Parabola);
    verdict.set_shape(one_root, Shape::Inflection);
    verdict.set_shape(two_roots, Shape::TwoInflections);
    verdict.set_shape(cusp, Shape::Cusp);
    verdict.set_shape(looped, Shape::Loop);
    if (straight | !bend.is_number()).any() {
        verdict.set(straight, Curve::Line, Shape::Line);
        verdict.set_shape(straight & (one_root | two_roots), Shape::Fold);
        verdict.set((a.abs() + b.abs() + c.abs()).is_zero(), Curve::Point, Shape::Point);
        verdict.set(!bend.is_number(), Curve::Invalid, Shape::Invalid);
    }

    if some.any() {
        let [t0, t1] = parameters([a, b, c], discriminant, looped);
        let (t0, t1) =
            (t0.unless(looped & h0.is_zero(), 0.0), t1.unless(looped & h1.is_zero(), 1.0));
        verdict.t0 = L::select(one_root | two_roots | cusp | looped, t0, verdict.t0);
        verdict.t1 = L::select(two_roots | looped, t1, verdict.t1);
    }
    verdict
}
