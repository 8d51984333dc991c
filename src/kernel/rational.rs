//! The classes of rational quadratics and cubics. A row's numbers are the coordinates, then the
//! weights.
//!
//! The lanes answer for positive weights, which cannot pass through infinity. For a cubic, with k0
//! … k3 the determinants of its homogeneous points 012, 013, 023 and 123, curvature has the sign of
//! W(t) = Σ kᵢ tⁱ (1−t)³⁻ⁱ, and the discriminant D of W's Hessian gives the curve (Chen, Wang and
//! Liu, "Computing singular points of plane rational curves", 2008, section 5.1). A control polygon
//! of three legs allows at most two changes of sign in k:
//!
//! | Changes | D < 0: acnode   | D > 0: crunode                               |
//! |---------|-----------------|----------------------------------------------|
//! | 0       | arch            | arch, unless the segment closes              |
//! | 1       | inflection      | inflection                                   |
//! | 2       | two inflections | loop if both roots of the Hessian are inside |
//!
//! Whatever lies on a boundary, and any other weights, go to the exact algebra.

use super::cubic::formulas;
use super::cubic::{Cubic, roots_inside};
use super::numbers::ball::{self, Ball};
use super::quadratic::{Quadratic, is_bent};
use super::stages::{ClosedForm, Verdict, recompute_exactly};
use super::tile::{Marks, Tile};
use crate::algebra::{Bezier, discriminant, hessian};
use crate::exact::Ring;
use crate::exact::dyadic::power_of_two;
use crate::segment::{Class, Coordinate, Curve, Shape, are_uniform};
use crate::simd::{Lanes, Mask, each};

pub(super) struct RationalQuadratic;
pub(super) struct RationalCubic;

/// Returns the lanes that are certainly arcs of ellipses or hyperbolas, and those that are
/// hyperbolas. Rounding is monotone, so two rounded products that differ are in their true order.
#[inline(always)]
fn central_conics<L: Lanes>(numbers: &[L; 9]) -> (L::Mask, L::Mask) {
    let bent = is_bent(&each!(i in 6 => numbers[i]));
    let (middle, ends) = (numbers[7] * numbers[7], numbers[6] * numbers[8]);
    (bent & moderate(&numbers[6..]) & !middle.eq(ends), ends.lt(middle))
}

impl ClosedForm<9> for RationalQuadratic {
    #[inline(always)]
    fn sieve<L: Lanes, T: Coordinate, const SIEVE: usize>(
        token: L::Token,
        tile: &mut Tile<'_, T, 9>,
    ) {
        tile.sweep::<L, 0>(
            token,
            #[inline(always)]
            |numbers| {
                let (settled, hyperbola) = central_conics(numbers);
                (Marks::of_arches(hyperbola), settled, [])
            },
        );
    }

    #[inline(always)]
    fn curve(marks: Marks<bool>) -> Curve {
        if marks.crunode_or_hyperbola { Curve::Hyperbola } else { Curve::Ellipse }
    }

    #[inline(always)]
    fn resolve<L: Lanes>(numbers: &[L; 9]) -> Verdict<L> {
        let (settled, hyperbola) = central_conics(numbers);
        let mut verdict = Verdict::arch(numbers[0], Curve::Ellipse);
        verdict.set_curve(hyperbola, Curve::Hyperbola);
        let (legs, in_range) = ball::legs::<L, 6, 4>(&each!(i in 6 => numbers[i]));
        let bend = formulas::cross(&legs[0], &legs[1], &legs[2], &legs[3]);
        let straight = in_range & moderate(&numbers[6..]) & bend.is_sure() & bend.value.is_zero();
        let line = mark_lines(&legs, straight, &mut verdict);
        finish::<L, Quadratic, 9, 6>(numbers, verdict, settled | line)
    }
}

/// Returns the lanes that are surely arches, and those whose curve is a crunode.
///
/// With M as for the polynomial cubic, each triangle's area errs by under 6uM, and so each k by
/// under e = 16uM times the largest product of three weights. Multiplied out, D's terms have
/// coefficients that add up to 164 in size. With K = max |k| + e, the errors in k move D by at
/// most 4·164 K³e, and its own seven roundings by 164·7u K⁴ < 82 K³e. We allow 1024 K³e.
#[inline(always)]
fn clear_arches<L: Lanes>(numbers: &[L; 12]) -> (L::Mask, L::Mask) {
    let legs = each!(i in 6 => numbers[i + 2] - numbers[i]);
    let products = weight_products(&each!(i in 4 => numbers[8 + i]));
    let k = determinants(&legs, &products);
    let d = discriminant(&hessian(&k));

    let width = legs[0].abs() + legs[2].abs() + legs[4].abs();
    let height = legs[1].abs() + legs[3].abs() + legs[5].abs();
    let heaviest = products[0].max(products[1]).max(products[2].max(products[3]));
    // The floor keeps K⁴ normal; the ceiling keeps it finite, and stops NaN.
    let e = width * height * heaviest * power_of_two(-49) + power_of_two(-240);
    let (least, most) = (k[0].min(k[1]).min(k[2].min(k[3])), k[0].max(k[1]).max(k[2].max(k[3])));
    let size = most.max(-least) + e;
    let clear = e.lt(least.max(-most))
        & (size * size * (size * e) * 1024.0).lt(d.abs())
        & e.below(power_of_two(190))
        & moderate(&numbers[8..]);
    (clear, d.above(0.0))
}

impl ClosedForm<12> for RationalCubic {
    #[inline(always)]
    fn sieve<L: Lanes, T: Coordinate, const SIEVE: usize>(
        token: L::Token,
        tile: &mut Tile<'_, T, 12>,
    ) {
        tile.sweep::<L, 0>(
            token,
            #[inline(always)]
            |numbers| {
                let (settled, crunode) = clear_arches(numbers);
                (Marks::of_arches(crunode), settled, [])
            },
        );
    }

    #[inline(always)]
    fn curve(marks: Marks<bool>) -> Curve {
        if marks.crunode_or_hyperbola { Curve::Crunode } else { Curve::Acnode }
    }

    #[inline(always)]
    fn resolve<L: Lanes>(numbers: &[L; 12]) -> Verdict<L> {
        let Estimates { legs, k, h, d, usable } = Estimates::of(numbers);
        let [k0, k1, k2, k3] = each!(i in 4 => k[i].value);
        let changes = k0.min(k1).min(k2.min(k3)).below(0.0) & k0.max(k1).max(k2.max(k3)).above(0.0);
        let (one, two) = ((k0 * k3).below(0.0), changes & (k0 * k3).above(0.0));
        let (crunode, acnode) = (d.value.above(0.0), d.value.below(0.0));
        let retracted = (k0.is_zero() & k1.is_zero() & !k2.is_zero())
            | (k3.is_zero() & k2.is_zero() & !k1.is_zero());
        let closed = k1.is_zero() & k2.is_zero();

        let mut verdict = Verdict::arch(k0, Curve::Acnode);
        verdict.set_curve(crunode, Curve::Crunode);
        verdict.set_curve(retracted, Curve::Cusp);
        let mut settled = !changes & !closed & (crunode | acnode | retracted);
        settled = settled | mark_lines(&legs, closed & k0.is_zero() & k3.is_zero(), &mut verdict);

        let two_inflections = two & acnode;
        if (one | two_inflections).any() {
            // The two roots lie on either side of W's last turning point in r = t/(1−t).
            let rise = h[2].value.abs().sqrt() + L::select(k3.above(0.0), -k2, k2);
            let split = (rise / (rise + k3.abs() * 3.0)).unless(one, 1.0);
            let (t0, first_holds) = root_between(&k, k0.constant(0.0), split, k0.above(0.0));
            verdict.set_shape(one, Shape::Inflection);
            verdict.t0 = L::select(one | two_inflections, t0, verdict.t0);
            settled = settled | (one & first_holds & (crunode | acnode));
            if two_inflections.any() {
                let (t1, second_holds) = root_between(&k, split, k0.constant(1.0), k0.below(0.0));
                verdict.set_shape(two_inflections, Shape::TwoInflections);
                verdict.t1 = L::select(two_inflections, t1, verdict.t1);
                settled = settled
                    | (two_inflections
                        & first_holds
                        & second_holds
                        & (t1 - t0).above(4.0 * TOLERANCE));
            }
        }
        if (two & crunode).any() {
            let [h0, h1, h2] = each!(i in 3 => h[i].value);
            let looped = two & crunode & (h0 * h1).below(0.0) & (h1 * h2).below(0.0);
            let [t0, t1] = roots_inside(h0, h1, h2, d.value);
            verdict.set_shape(looped, Shape::Loop);
            verdict.t0 = L::select(looped, t0, verdict.t0);
            verdict.t1 = L::select(looped, t1.max(t0), verdict.t1);
            let accurate =
                h[0].is_accurate() & h[1].is_accurate() & h[2].is_accurate() & d.is_accurate();
            settled = settled | (two & crunode & accurate & !(h0 * h2).is_zero());
        }
        finish::<L, Cubic, 12, 8>(numbers, verdict, usable & settled)
    }
}

/// A rational cubic's numbers with their error bounds. `h` is the Hessian of W.
struct Estimates<L: Lanes> {
    legs: [Ball<L>; 6],
    k: [Ball<L>; 4],
    h: [Ball<L>; 3],
    d: Ball<L>,
    /// In these lanes each k and D has its true sign.
    usable: L::Mask,
}

impl<L: Lanes> Estimates<L> {
    #[inline(always)]
    fn of(numbers: &[L; 12]) -> Self {
        let (legs, legs_in_range) = ball::legs::<L, 8, 6>(&each!(i in 8 => numbers[i]));
        let k =
            determinants(&legs, &weight_products(&each!(i in 4 => Ball::rounded(numbers[8 + i]))));
        let h = hessian(&k);
        let d = discriminant(&h);

        let mut usable = legs_in_range & moderate(&numbers[8..]) & d.is_sure();
        for ball in &k {
            let size = ball.value.abs();
            let in_range =
                size.is_zero() | (size.above(power_of_two(-100)) & size.below(power_of_two(100)));
            usable = usable & ball.is_sure() & in_range;
        }
        Self { legs, k, h, d, usable }
    }
}

/// Returns the curve of a rational cubic whose weights may each have been rounded once, if it is surely a crunode
/// or an acnode.
pub(super) fn nodal_curve(numbers: &[f64; 12]) -> Option<Curve> {
    let Estimates { d, usable, .. } = Estimates::of(numbers);
    let curve = if d.value > 0.0 { Curve::Crunode } else { Curve::Acnode };
    (usable && d.value != 0.0).then_some(curve)
}

/// Marks the `straight` lanes whose control polygon never turns back. With positive weights the
/// segment then cannot either.
#[inline(always)]
fn mark_lines<L: Lanes>(legs: &[Ball<L>], straight: L::Mask, verdict: &mut Verdict<L>) -> L::Mask {
    let (mut lines, mut points) = (straight, straight);
    for axis in 0..2 {
        let (mut least, mut most) = (legs[axis].value, legs[axis].value);
        for leg in legs[axis..].iter().step_by(2) {
            (least, most) = (least.min(leg.value), most.max(leg.value));
        }
        lines = lines & !(least.below(0.0) & most.above(0.0));
        points = points & least.is_zero() & most.is_zero();
    }
    verdict.set(lines, Curve::Line, Shape::Line);
    verdict.set(points, Curve::Point, Shape::Point);
    lines
}

/// Returns the lanes whose weights are positive, and whose products of three are far from overflow
/// and underflow.
#[inline(always)]
fn moderate<L: Lanes>(weights: &[L]) -> L::Mask {
    let (mut least, mut sum) = (weights[0], weights[0]);
    for &weight in &weights[1..] {
        (least, sum) = (least.min(weight), sum + weight);
    }
    least.above(power_of_two(-60)) & sum.below(power_of_two(60))
}

#[inline(always)]
fn weight_products<R: Ring>([w0, w1, w2, w3]: &[R; 4]) -> [R; 4] {
    let (first, last) = (w0.product(w1), w2.product(w3));
    [first.product(w2), first.product(w3), last.product(w0), last.product(w1)]
}

/// Returns k0 … k3. Each is twice a triangle's area, times its three weights.
#[inline(always)]
fn determinants<R: Ring + Copy>(legs: &[R; 6], products: &[R; 4]) -> [R; 4] {
    let formulas::Quadratic { a, b, c } = formulas::Quadratic::curvature(legs);
    [a * products[0], (a + b) * products[1], (b + c) * products[2], c * products[3]]
}

/// Each root is shown to be this close to a true change of sign.
const TOLERANCE: f64 = power_of_two(-32);

/// Returns W(t), where `s` is 1 − `t`.
#[inline(always)]
fn curvature<R: Ring + Copy>([k0, k1, k2, k3]: [R; 4], s: R, t: R) -> R {
    (k0 * s + k1 * t) * (s * s) + (k2 * s + k3 * t) * (t * t)
}

/// Returns the root of W between `low` and `high`, and the lanes in which W is shown to change sign
/// within [`TOLERANCE`] of it. That check is the proof, so the search by bisection and Newton's
/// method needs no proof.
#[inline(always)]
fn root_between<L: Lanes>(k: &[Ball<L>; 4], mut low: L, high: L, falling: L::Mask) -> (L, L::Mask) {
    let [k0, k1, k2, k3] = each!(i in 4 => L::select(falling, k[i].value, -k[i].value));
    let (c1, c2, c3) = (k1 - k0 * 3.0, k2 - k1 * 2.0 + k0 * 3.0, k3 - k2 + k1 - k0);
    let mut width = high - low;
    for _ in 0..8 {
        width = width * 0.5;
        let t = low + width;
        low = L::select(((k0 + c1 * t) + (c2 + c3 * t) * (t * t)).above(0.0), t, low);
    }
    let mut t = low + width * 0.5;
    for _ in 0..4 {
        let slope = c1 + (c2 * 2.0 + c3 * t * 3.0) * t;
        t = t - curvature([k0, k1, k2, k3], -t + 1.0, t) / slope;
    }
    let (before, after) = (t + -TOLERANCE, t + TOLERANCE);
    let left = curvature(*k, Ball::rounded(-before + 1.0), Ball::rounded(before));
    let right = curvature(*k, Ball::rounded(-after + 1.0), Ball::rounded(after));
    let changes = left.is_sure() & right.is_sure() & (left.value * right.value).below(0.0);
    (t, changes & before.above(0.0) & after.below(1.0))
}

/// Replaces the verdict where it is not `settled` by the exact one. Lanes with equal weights are
/// always replaced, so that they get the bits of the polynomial kernel.
#[inline(always)]
fn finish<L: Lanes, Polynomial: ClosedForm<C>, const N: usize, const C: usize>(
    numbers: &[L; N],
    verdict: Verdict<L>,
    settled: L::Mask,
) -> Verdict<L> {
    let mut equal = numbers[C + 1].eq(numbers[C]);
    for weight in &numbers[C + 2..] {
        equal = equal & weight.eq(numbers[C]);
    }
    let estimates = [verdict.curve, verdict.shape, verdict.t0, verdict.t1];
    let [curve, shape, t0, t1] =
        recompute_exactly(numbers, estimates, equal | !settled, exact::<Polynomial, N, C>);
    Verdict { curve, shape, t0, t1 }
}

#[inline(never)]
fn exact<Polynomial: ClosedForm<C>, const N: usize, const C: usize>(numbers: [f64; N]) -> [f64; 4] {
    let (coordinates, weights) = numbers.split_at(C);
    if are_uniform(weights) {
        let Verdict { curve, shape, t0, t1 } =
            Polynomial::resolve(&std::array::from_fn(|i| coordinates[i]));
        return [curve, shape, t0, t1];
    }
    let bezier = Bezier::from_floats(coordinates.as_chunks().0, Some(weights));
    let Class { curve, shape, t0, t1 } = bezier.map_or(Class::INVALID, |bezier| bezier.classify());
    [f64::from(curve as u8), f64::from(shape as u8), t0.unwrap_or(f64::NAN), t1.unwrap_or(f64::NAN)]
}
