//! Newton's method on f = H = 0, with a proof that it has come within an ulp.
//!
//! The unknowns are the relative changes of x and y. Let K be the sum of the sizes of the terms of f, or of
//! H. Beside K, a derivative is at most 3, its rounding under 2⁻⁴⁶, a second derivative at most 7 nearby,
//! and the rounding of a value in twice the precision under 2⁻⁹⁷. Let κ be the norm of the inverse Jacobian
//! once each equation is divided by its K, and η the length of the step. If κ ≤ 2³⁰, κη ≤ 2⁻²⁰ and
//! κη² ≤ 2⁻⁶¹, then by Kantorovich's theorem there is a zero within 2⁻⁵⁶ of where the step leads.

use super::form::{FACTORIALS, Form, adjugate, cross, dot, row, times_point, trace, value};
use crate::exact::dyadic::power_of_two;
use crate::kernel::numbers::compensated::Compensated;
use crate::kernel::numbers::twofold::Twofold;
use crate::simd::{Lanes, Mask, each};

/// Steps in twice the precision. Most points are proved at the first.
const STEPS: usize = 4;

/// Returns the point, and those of the `wanted` lanes in which it is proved.
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn polished<L: Lanes>(
    c: &[L; 10],
    mut point: [L; 2],
    wanted: L::Mask,
) -> ([L; 2], L::Mask) {
    let exact = Form(
        each!(i in 10 => Compensated::exact(Twofold::product(c[i], c[i].constant(FACTORIALS[i])))),
    );
    let f = Form(each!(i in 10 => exact.0[i].plain));
    let mut open = wanted;
    for _ in 0..STEPS {
        if !open.any() {
            break;
        }
        let (step, is_proved) = step(&f, residuals(&exact, point), point);
        point = each!(i in 2 => L::select(open, point[i] - point[i] * step[i], point[i]));
        open = open & !is_proved;
    }
    (point, wanted & !open)
}

/// Returns 6f and H. By the rules of [`Compensated`], their ε are under 300, and so their errors under 2⁻⁹⁷K.
#[cfg_attr(not(unoptimised), inline(always))]
fn residuals<L: Lanes>(f: &Form<Compensated<L>>, [x, y]: [L; 2]) -> [L; 2] {
    let point = each!(i in 2 => Compensated::exact(Twofold::of([x, y][i])));
    let a = f.second_derivatives(point);
    [value(&a, point).corrected(), dot(row(&a, 0), cross(row(&a, 1), row(&a, 2))).corrected()]
}

#[cfg_attr(not(unoptimised), inline(always))]
fn step<L: Lanes>(f: &Form<L>, residuals: [L; 2], point @ [x, y]: [L; 2]) -> ([L; 2], L::Mask) {
    let sizes = Form(each!(i in 10 => f.0[i].abs())).second_derivatives([x.abs(), y.abs()]);
    let [xx, xy, xw, yy, yw, ww] = sizes;
    let totals = [
        value(&sizes, [x.abs(), y.abs()]),
        xx * (yy * ww + yw * yw) + xy * (xy * ww + xw * yw * 2.0) + xw * xw * yy,
    ];
    let [of_f, of_h] = each!(i in 2 => x.constant(1.0) / totals[i]);

    let second = f.second_derivatives(point);
    let (gradient, minors) = (times_point(&second, point), adjugate(&second));
    let [a, b] = each!(i in 2 => gradient[i] * point[i] * 3.0 * of_f);
    let [c, d] = each!(i in 2 => trace(&minors, &f.slice(i)) * point[i] * of_h);
    let (inverse, [u, v]) =
        (x.constant(1.0) / (a * d - b * c), [residuals[0] * of_f, residuals[1] * of_h]);
    let step = [(d * u - b * v) * inverse, (a * v - c * u) * inverse];

    let (kappa, eta) =
        ((a.abs() + b.abs() + c.abs() + d.abs()) * inverse.abs(), step[0].abs() + step[1].abs());
    // With moderate coefficients and these coordinates, no term overflows or loses digits to underflow.
    let in_range = x.abs().min(y.abs()).above(power_of_two(-100))
        & (x.abs() + y.abs()).below(power_of_two(100));
    let is_small =
        (kappa * eta).below(power_of_two(-20)) & (kappa * eta * eta).below(power_of_two(-61));
    (step, in_range & kappa.below(power_of_two(30)) & is_small)
}
