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

mod evidence;
mod exact;
pub(super) mod formulas;
pub(super) mod powers;

use evidence::Evidence;
use formulas::Quadratic;

use super::stages::{ClosedForm, Marks, Sieved, Verdict, recompute_exactly};
use crate::exact::dyadic::power_of_two;
use crate::kernel::numbers::ball::{self, ACCURATE_RADII, Ball};
use crate::segment::{Curve, Shape};
use crate::simd::{Lanes, Mask, each};

pub(super) struct Cubic;

impl ClosedForm<8> for Cubic {
    /// The error bounds are as follows, with u = 2⁻⁵³. Let M = (Σ|dx|)(Σ|dy|). It is at least the
    /// sum of the sizes of the six products in a, b and c. With integer points and M < 2²⁶, nothing
    /// rounds in a segment that bends.
    ///
    /// Otherwise each product passes four roundings on its way into a, b or c, and six into A, so
    /// their errors are below 7uM. A product of two passes ten into Δ, and the sizes of those add
    /// up to at most M², so its error is below 11uM². We allow 16u.
    #[inline(always)]
    fn sieve<L: Lanes>(points: &[L; 8], known_integers: bool) -> Sieved<L> {
        let integers = known_integers || L::are_integers(points);
        let legs = each!(i in 6 => points[i + 2] - points[i]);
        let curvature = Quadratic::curvature(&legs);
        let Quadratic { a, b, c } = curvature;
        let (leading, discriminant) = (curvature.leading(), curvature.discriminant());
        let (least, most) = (a.min(b).min(c), a.max(b).max(c));
        let width = legs[0].abs() + legs[2].abs() + legs[4].abs();
        let height = legs[1].abs() + legs[3].abs() + legs[5].abs();
        let m = width * height;

        if integers && m.below(power_of_two(26)).all() {
            let (negative, positive) = (least.below(0.0), most.above(0.0));
            let inflects = negative & positive & !(a * c).above(0.0);
            let mut t0 = m.constant(f64::NAN);
            // In a wide vector, a root in every lane is cheaper than a branch that cannot be foreseen.
            if L::WIDTH >= 8 || inflects.any() {
                t0 = L::select(inflects, first_root(a, b, c, discriminant), t0);
            }
            return Sieved {
                settled: (negative.bits() ^ positive.bits()) | inflects.bits(),
                marks: Marks {
                    crunode_or_hyperbola: discriminant.below(0.0).bits(),
                    zero_discriminant: discriminant.is_zero().bits(),
                    zero_leading: leading.is_zero().bits(),
                },
                inflects: inflects.bits(),
                t0,
            };
        }

        // M is doubled so that the bound overflows before Δ can, and raised a little to cover
        // underflow. A NaN or an infinity reaches the bound and fails both comparisons.
        let twice_m = m + m + power_of_two(-450);
        let clear = (twice_m * power_of_two(-50)).lt(least.max(-most).min(leading.abs()))
            & (twice_m * twice_m * power_of_two(-51)).lt(discriminant.abs());
        Sieved::arches(m, clear, discriminant.below(0.0))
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
        let (estimates, settled) = estimate(points);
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
    let early = (a.above(0.0) & b.below(0.0)) | (a.below(0.0) & !b.below(0.0));
    L::select(early, a.abs(), q) / (q + L::select(early, a, c).abs())
}

#[inline(always)]
fn size_of_q<L: Lanes>(b: L, discriminant: L) -> L {
    (b.abs() + discriminant.abs().sqrt()) * 0.5
}

/// Returns the evidence in floating point, and the lanes in which it can be trusted.
#[inline(always)]
fn estimate<L: Lanes>(points: &[L; 8]) -> (Evidence<L>, L::Mask) {
    let (legs, in_range) = ball::legs::<L, 8, 6>(points);
    let mut quadratic = Quadratic::curvature(&legs);
    let Quadratic { a, b, c } = quadratic;
    let bend = a.value.abs() + b.value.abs() + c.value.abs();
    let straight = (bend + a.radius + b.radius + c.radius).is_zero();
    if straight.any() {
        let upright = (legs[0].value.abs() + legs[2].value.abs() + legs[4].value.abs()).is_zero();
        let along = each!(i in 3 => Ball::select(upright, legs[2 * i + 1], legs[2 * i]));
        let velocity = Quadratic::velocity(along[0], along[1], along[2]);
        quadratic = Quadratic {
            a: Ball::select(straight, velocity.a, a),
            b: Ball::select(straight, velocity.b, b),
            c: Ball::select(straight, velocity.c, c),
        };
    }

    let Quadratic { a, b, c } = quadratic;
    let (leading, discriminant) = (quadratic.leading(), quadratic.discriminant());
    let (some, twice) = sign_changes(a.value, b.value, c.value);
    let curve_known = straight | (leading.is_sure() & discriminant.is_sure());
    let no_roots = !some & a.is_sure() & b.is_sure() & c.is_sure();
    // In an S-shaped segment with parallel handles, b is only rounding error. But when a and c
    // differ in sign, b matters only as part of |b| + √Δ.
    let b_error = b.radius * ACCURATE_RADII;
    let b_hidden = (a.value * c.value).below(0.0) & (b_error * b_error).le(discriminant.value);
    let good_roots = a.is_accurate()
        & (b.is_accurate() | b_hidden)
        & c.is_accurate()
        & discriminant.is_accurate();
    let mut settled = in_range & curve_known & (no_roots | good_roots);

    let mut ends = [bend.constant(-1.0); 2];
    let may_loop = twice & discriminant.value.below(0.0);
    if may_loop.any() {
        let [h0, h1] = quadratic.crossing_at_ends();
        settled = settled & (!may_loop | (h0.is_sure() & h1.is_sure()));
        ends = [h0.value, h1.value];
    }
    let evidence = Evidence {
        bend,
        a: a.value,
        b: b.value,
        c: c.value,
        leading: leading.value,
        discriminant: discriminant.value,
        crossing_at_ends: ends,
    };
    (evidence, settled)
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
    let total = a.abs() + b.abs() + c.abs();
    if (straight | !bend.is_number()).any() {
        verdict.set(straight, Curve::Line, Shape::Line);
        verdict.set_shape(straight & (one_root | two_roots), Shape::Fold);
        verdict.set(total.is_zero(), Curve::Point, Shape::Point);
        verdict.set(!bend.is_number(), Curve::Invalid, Shape::Invalid);
    }

    if some.any() {
        let first = first_root(a, b, c, discriminant);
        let [_, late] = roots_inside(a, b, c, discriminant);
        verdict.t0 = L::select(one_root | two_roots | cusp, first, verdict.t0);
        verdict.t1 = L::select(two_roots, late.max(first), verdict.t1);
    }
    if looped.any() {
        // The loop's parameters are (−B ± √(−3Δ)) / 2A, where two changes of sign make |A| = |a| +
        // |b| + |c|.
        let middle = a.abs() * 2.0 + b.abs();
        let reach = (discriminant * -3.0).sqrt();
        let (t0, t1) = ((middle - reach) / (total * 2.0), (middle + reach) / (total * 2.0));
        verdict.set_shape(looped, Shape::Loop);
        verdict.t0 = L::select(looped, t0.unless(h0.is_zero() | t0.below(0.0), 0.0), verdict.t0);
        verdict.t1 = L::select(looped, t1.unless(h1.is_zero() | t1.above(1.0), 1.0), verdict.t1);
    }
    verdict
}
