//! The cubic's second stage: lanes with error bounds, in up to four attempts.
//!
//! The first is in f64. The second is for quadratics that were raised to cubics, the third for legs that are
//! parallel or nearly so, and the fourth in twice the precision. A lane keeps the first that settles it, whatever
//! the other lanes need.

use super::evidence::Evidence;
use super::formulas::Quadratic;
use super::raised::by_third_difference;
use super::{sieve, sign_changes};
use crate::exact::Ring;
use crate::kernel::numbers::ball::{self, ACCURATE_RADII, Ball};
use crate::kernel::numbers::twofold::Twofold;
use crate::kernel::numbers::twofold_ball::{TwofoldBall, are_moderate};
use crate::simd::{Lanes, Mask, each};

/// The evidence in floating point, and the lanes in which it can be trusted.
type Attempt<L> = (Evidence<L>, <L as Lanes>::Mask);

#[inline(always)]
pub(super) fn evidence<L: Lanes>(points: &[L; 8]) -> Attempt<L> {
    let (legs, in_range) = ball::legs::<L, 8, 6>(points);
    let curvature = Quadratic::curvature(&legs);
    let closed = points[0].eq(points[6]) & points[1].eq(points[7]);
    let (evidence, settled) =
        judge(&legs, closed, curvature, [curvature.leading(), curvature.discriminant()]);
    // What the sieve would settle must get these very values.
    let mut best =
        (evidence, (settled & in_range) | sieve::is_clear(&each!(i in 6 => legs[i].value)));
    if best.1.all() {
        return best;
    }
    let moderate = are_moderate(points);
    let Quadratic { a, b, c } = curvature;
    let raised =
        moderate & !best.1 & a.is_accurate() & c.is_accurate() & is_almost_quadratic(&legs);
    if raised.any() {
        let (evidence, settled) =
            judge(&legs, closed, curvature, by_third_difference(points, &legs, a));
        best = improved(best, (evidence, settled & raised));
    }
    let cancelled = moderate
        & !best.1
        & !(a.is_accurate() & b.is_accurate() & c.is_accurate() & curvature.leading().is_sure());
    if cancelled.any() {
        let (curvature, leading_and_discriminant, is_valid) = by_exact_differences(points);
        let (evidence, settled) = judge(&legs, closed, curvature, leading_and_discriminant);
        best = improved(best, (evidence, settled & is_valid & cancelled));
    }
    if (moderate & !best.1).any() {
        let fine = Quadratic::curvature(
            &each!(i in 6 => TwofoldBall::exact(Twofold::sum(points[i + 2], -points[i]))),
        );
        let (evidence, settled) =
            judge(&legs, closed, fine, [fine.leading().ball(), fine.discriminant().ball()]);
        best = improved(best, (evidence, settled & moderate));
    }
    best
}

#[inline(always)]
fn improved<L: Lanes>((old, settled): Attempt<L>, (new, now_settled): Attempt<L>) -> Attempt<L> {
    let (old, new) = (old.to_array(), new.to_array());
    (
        Evidence::from_array(each!(i in 8 => L::select(settled, old[i], new[i]))),
        settled | now_settled,
    )
}

/// This only chooses the lanes for which an attempt is worth making.
#[inline(always)]
fn is_almost_quadratic<L: Lanes>(legs: &[Ball<L>; 6]) -> L::Mask {
    let [x, y] = each!(axis in 2 => legs[axis] + legs[4 + axis] - legs[2 + axis].times(2));
    (x.value.abs() + y.value.abs()).lt((x.radius + y.radius) * ACCURATE_RADII)
}

/// Returns I(t), then A and Δ, and the lanes in which they hold: those where no difference of the points rounds,
/// as is usual for points that lie near each other. Each of a, b, c, A and B is then one cross product.
#[inline(always)]
fn by_exact_differences<L: Lanes>(points: &[L; 8]) -> (Quadratic<Ball<L>>, [Ball<L>; 2], L::Mask) {
    let (legs, in_legs) = differences::<L, 8, 6>(points);
    let (second, in_second) = differences::<L, 6, 4>(&legs);
    let (third, in_third) = differences::<L, 4, 2>(&second);
    let (d0, d1, d2) = (&legs[..2], &legs[2..4], &legs[4..]);
    let (a, b, c) = (accurate_cross(d0, d1), accurate_cross(d0, d2), accurate_cross(d1, d2));
    let (leading, linear) =
        (accurate_cross(&second[..2], &second[2..]), accurate_cross(d0, &third));
    // Near a parabola b² − 4ac cancels, while B² − 4Aa does not.
    let [usual, other] = [
        Quadratic { a, b, c }.discriminant(),
        Quadratic { a, b: linear, c: leading }.discriminant(),
    ];
    let discriminant = Ball::select(other.radius.lt(usual.radius), other, usual);
    (Quadratic { a, b, c }, [leading, discriminant], (in_legs + in_second + in_third).is_zero())
}

/// Returns the vectors from each point to the next, and the sum of what rounding took from them.
#[inline(always)]
fn differences<L: Lanes, const N: usize, const M: usize>(points: &[L; N]) -> ([L; M], L) {
    let exact = each!(i in M => Twofold::sum(points[i + 2], -points[i]));
    let mut lost = exact[0].low.abs();
    for difference in &exact[1..] {
        lost = lost + difference.low.abs();
    }
    (each!(i in M => exact[i].high), lost)
}

/// Returns p × q within two roundings, however much it cancels. The bound is from Jeannerod, "A radix-independent
/// error analysis of the Cornea-Harrison-Tang method" (2016).
#[inline(always)]
fn accurate_cross<L: Lanes>(p: &[L], q: &[L]) -> Ball<L> {
    let (first, second) = (Twofold::product(p[0], q[1]), Twofold::product(p[1], q[0]));
    Ball::rounded((first.high - second.high) + (first.low - second.low))
}

/// A number with a bound on its error.
trait Enclosure<L>: Ring + Copy {
    fn ball(self) -> Ball<L>;
}

impl<L: Lanes> Enclosure<L> for Ball<L> {
    #[inline(always)]
    fn ball(self) -> Self {
        self
    }
}

impl<L: Lanes> Enclosure<L> for TwofoldBall<L> {
    #[inline(always)]
    fn ball(self) -> Ball<L> {
        Self::ball(self)
    }
}

#[inline(always)]
fn judge<L: Lanes, R: Enclosure<L>>(
    legs: &[Ball<L>; 6],
    closed: L::Mask,
    curvature: Quadratic<R>,
    [leading, mut discriminant]: [Ball<L>; 2],
) -> Attempt<L> {
    let (mut a, mut b, mut c) = (curvature.a.ball(), curvature.b.ball(), curvature.c.ball());
    let bend = a.value.abs() + b.value.abs() + c.value.abs();
    let straight = (bend + a.radius + b.radius + c.radius).is_zero();
    if straight.any() {
        let upright = (legs[0].value.abs() + legs[2].value.abs() + legs[4].value.abs()).is_zero();
        let along = each!(i in 3 => Ball::select(upright, legs[2 * i + 1], legs[2 * i]));
        let velocity = Quadratic::velocity(along[0], along[1], along[2]);
        (a, b) = (Ball::select(straight, velocity.a, a), Ball::select(straight, velocity.b, b));
        c = Ball::select(straight, velocity.c, c);
        discriminant = Ball::select(straight, velocity.discriminant(), discriminant);
    }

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
    let mut settled = curve_known & (no_roots | good_roots);

    let mut ends = [bend.constant(-1.0); 2];
    let may_loop = twice & discriminant.value.below(0.0) & !straight;
    if may_loop.any() {
        let [h0, h1] = curvature.crossing_at_ends();
        // A closed segment crosses itself just at its ends, which no error bound could show.
        settled = settled & (!may_loop | closed | (h0.ball().is_sure() & h1.ball().is_sure()));
        ends = [h0.ball().value.unless(closed, 0.0), h1.ball().value.unless(closed, 0.0)];
    }
    let [a, b, c, leading, discriminant] =
        [a.value, b.value, c.value, leading.value, discriminant.value];
    (Evidence { bend, a, b, c, leading, discriminant, crossing_at_ends: ends }, settled)
}
