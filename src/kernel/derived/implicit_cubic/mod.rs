//! The three real inflections of nonsingular implicit cubics, in lanes. The method is that of Chen and
//! Wang, "Computing real inflection points of cubic algebraic curves" (2003).
//!
//! 1. The invariants S and J, with error bounds, prove that the cubic is nonsingular.
//! 2. Their construction, in plain f64, finds about where the inflections are.
//! 3. Newton's method in twice the precision proves that a zero of f and its Hessian is within an ulp of each.
//!
//! A nonsingular cubic has just three real inflections, so three such points that differ are all of them.
//! Every other row is left to the exact algebra, and so is one with an inflection on an axis or at infinity.

mod form;
mod guess;
mod proof;

use self::form::{DEGREES, FACTORIALS, Form, adjugate, trace, value};
use super::map_rows::{Formula, map_rows};
use crate::exact::Ring;
use crate::exact::dyadic::power_of_two;
use crate::kernel::numbers::ball::Ball;
use crate::kernel::numbers::twofold_ball::are_moderate;
use crate::simd::{Lanes, Simd, each};

/// Returns x and y of each inflection, by ascending x. All six are NaN in a row that is left.
pub(crate) fn inflections(coefficients: &[&[f64]], simd: Simd) -> [Vec<f64>; 6] {
    let mut outputs = [(); 6].map(|()| vec![f64::NAN; coefficients[0].len()]);
    map_rows::<Inflections, 10, 6>(coefficients, |_| true, &mut outputs, simd);
    outputs
}

struct Inflections;

impl Formula<10, 6> for Inflections {
    const IS_ONE_CHAIN: bool = true;

    #[inline(always)]
    fn apply<L: Lanes>(c: &[L; 10]) -> [L; 6] {
        let (balanced, scale) = balanced(c);
        let f = Form(each!(i in 10 => Ball::rounded(balanced[i])));
        let hessian = f.hessian();
        let ([s, j], is_nonsingular) = invariants(&f, &hessian);
        let mut points =
            guess::inflections(&Form(balanced), &Form(each!(i in 10 => hessian.0[i].value)), s, j);

        let mut settled = are_moderate(c) & is_nonsingular;
        for point in &mut points {
            let is_proved;
            (*point, is_proved) = proof::polished(c, [point[0] * scale, point[1] * scale], settled);
            settled = settled & is_proved;
        }
        for [i, k] in [[0, 1], [1, 2], [0, 1]] {
            let (p, q) = (points[i], points[k]);
            points[i] = each!(axis in 2 => L::select(p[0].lt(q[0]), p[axis], q[axis]));
            points[k] = each!(axis in 2 => L::select(p[0].lt(q[0]), q[axis], p[axis]));
        }
        for i in 0..2 {
            let (lesser, greater) = (points[i][0], points[i + 1][0]);
            settled = settled & (greater.abs() * power_of_two(-40)).lt(greater - lesser);
        }
        each!(i in 6 => points[i / 2][i % 2].unless(!settled, f64::NAN))
    }
}

/// Returns the third derivatives of a multiple of f(σx, σy), and σ. They add up to about 1 in size, with
/// the terms of high and low degree alike. Each is within six roundings.
#[inline(always)]
fn balanced<L: Lanes>(c: &[L; 10]) -> ([L; 10], L) {
    let (top, middle) =
        (c[0].abs() + c[1].abs() + c[2].abs() + c[3].abs(), c[7].abs() + c[8].abs());
    let scale = guess::rough_cube_root(c[9].abs() / top)
        .max((middle / top).sqrt())
        .max(top.constant(power_of_two(-40)));
    let powers = [top.constant(1.0), scale, scale * scale, scale * scale * scale];
    let scaled = each!(i in 10 => c[i] * powers[DEGREES[i]] * FACTORIALS[i]);
    let mut total = scaled[0].abs();
    for term in &scaled[1..] {
        total = total + term.abs();
    }
    let shrink = total.constant(1.0) / total;
    (each!(i in 10 => scaled[i] * shrink), scale)
}

/// Returns S and J, and the lanes in which J² − 64S³ is surely not zero.
///
/// With A and B the second derivatives of f and H, 3 tr(adj(A) B) = S f and 36 tr(adj(B) A) + 12 S H = J f
/// at every point. These formulas are about 40 deep, and their leaves count for six, so the radius is
/// taken four times. Nothing here is far above 1, so underflow moves nothing by 2⁻⁹⁰⁰.
#[inline(always)]
fn invariants<L: Lanes>(f: &Form<Ball<L>>, hessian: &Form<Ball<L>>) -> ([L; 2], L::Mask) {
    let probe = each!(i in 2 => Ball::rounded(f.0[0].value.constant([0.3125, -0.46875][i])));
    let (a, b) = (f.second_derivatives(probe), hessian.second_derivatives(probe));
    // With v = 6f, these are S v / 18 and J v² / 216.
    let (v, s) = (value(&a, probe), trace(&adjugate(&a), &b));
    let j = trace(&adjugate(&b), &a) * v + s * value(&b, probe);
    // This is (J² − 64S³) v⁴ / 216².
    let discriminant = j * j - (s * s * (s * v)).times(8);
    let is_sure = (discriminant.radius * 4.0 + power_of_two(-900)).lt(discriminant.value.abs());
    ([s.value * 18.0 / v.value, j.value * 216.0 / (v.value * v.value)], is_sure)
}
