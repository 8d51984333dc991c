//! The theorems of Goldman and Wang, "Using invariants to extract geometric characteristics of
//! conic sections from rational quadratic parameterizations" (2004), with the origin at the middle
//! control point.
//!
//! Points are complex numbers. With m = P₀ − 2P₁ + P₂, h = P₀ − P₂, p = w₀w₂, q = w₁² and
//! g = p − q, the invariants become
//!
//! | | |
//! |---|---|
//! | centre | pm / 2g |
//! | foci | (pm ± √(pd)) / 2g, where d = qm² + gh² |
//! | semi-axes | √(p·∣t ± ∣d∣∣ / 2) / 2∣g∣, where t = q∣m∣² + g∣h∣² |
//!
//! and t² − ∣d∣² = 4qg (m × h)². Near a parabola g cancels, near a circle d does, and on a flat
//! arc m does, so those three are taken in twice the precision. A lane goes to the exact stage
//! unless every sum keeps a relative error under 2⁻³⁴.

use std::f64::consts::FRAC_PI_2;

use super::angle::{direction, first_quadrant};
use super::{OF_CENTRAL, OF_PARABOLA, exact};
use crate::exact::dyadic::power_of_two;
use crate::kernel::derived::map_rows::Formula;
use crate::kernel::numbers::twofold::Twofold;
use crate::kernel::stages::recompute_exactly;
use crate::simd::{Lanes, each};

/// A sum must keep at least this share of its terms' size, or too much has cancelled. The second
/// share is for sums in twice the precision.
const KEPT: f64 = power_of_two(-16);
const KEPT_TWOFOLD: f64 = power_of_two(-65);

/// This formula takes the coordinates of a quadratic, or of one that was raised to a cubic.
pub(super) struct Parabola;

/// This formula takes the coordinates and weights of a quadratic ellipse or hyperbola.
pub(super) struct Central;

impl<const N: usize> Formula<N, 7> for Parabola {
    #[inline(always)]
    fn apply<L: Lanes>(points: &[L; N]) -> [L; 7] {
        let mut m = each!(i in 2 => second_difference(points, i).high);
        let mut origin = [points[2], points[3]];
        if N == 8 {
            m = each!(i in 2 => m[i] * 3.0);
            origin = each!(i in 2 => origin[i] + (origin[i] - points[i]) * 0.5);
        }
        let h = each!(i in 2 => points[i] - points[N - 2 + i]);
        let (area, sound) = cross(m, h);
        let norm = dot(m, m);
        // h = (s + ir)·m, and the vertex is at the parameter (1 + s)/2.
        let (s, r) = (dot(m, h) / norm, area / norm);
        let turned = times(h, [s, r]);
        let [fx, fy] = each!(i in 2 => origin[i] + (m[i] - turned[i]) * 0.25);
        let [vx, vy] = each!(i in 2 => origin[i] + (m[i] * (s * s + 1.0) - h[i] * s * 2.0) * 0.25);
        let focal_length = r * r * norm.sqrt() * 0.25;
        let estimates = [direction(m[0], m[1]), s.constant(1.0), fx, fy, vx, vy, focal_length];
        recompute_exactly(points, estimates, !sound, |points| {
            let row = exact(points.as_chunks().0, None);
            OF_PARABOLA.map(|index| row[index])
        })
    }
}

impl Formula<9, 10> for Central {
    #[inline(always)]
    fn apply<L: Lanes>(numbers: &[L; 9]) -> [L; 10] {
        let [x0, y0, x1, y1, x2, y2, w0, w1, w2] = *numbers;
        let [mx, my] = each!(i in 2 => second_difference(numbers, i));
        let (hx, hy) = (Twofold::sum(x0, -x2), Twofold::sum(y0, -y2));
        let (p, q) = (Twofold::product(w0, w2), Twofold::product(w1, w1));
        let g = p - q;
        let re = (q * (mx * mx - my * my) + g * (hx * hx - hy * hy)).high;
        let im = (q * (mx * my) + g * (hx * hy)).high * 2.0;
        let (m, h, p, q, g) = ([mx.high, my.high], [hx.high, hy.high], p.high, q.high, g.high);

        let (area, sound) = cross(m, h);
        let (bend, span) = (q * dot(m, m), g * dot(h, h));
        let (t, size, d) = (bend + span, bend + span.abs(), (re * re + im * im).sqrt());
        let (ellipse, circle) = (g.above(0.0), d.is_zero());

        // The lesser of ∣t ± ∣d∣∣ would cancel, so it comes from their product.
        let greater = (t.abs() + d) * 0.5;
        let lesser = (q * g.abs() * (area * area) / greater).min(greater);
        let lesser = L::select(circle, greater, lesser);
        let major = L::select(t.below(0.0), lesser, greater).sqrt();
        let minor = L::select(t.below(0.0), greater, lesser).sqrt();
        let (eccentricity, one) = (d.sqrt() / major, d.constant(1.0));
        let eccentricity = L::select(ellipse, eccentricity.min(one), eccentricity.max(one));

        // The complex root √d points along the major axis.
        let long = ((d + re.abs()) * 0.5).sqrt();
        let short = im.abs() * 0.5 / long;
        let run = L::select(re.below(0.0), short, long);
        let rise = L::select(re.below(0.0), long, short);
        let steepness = first_quadrant(run, rise);
        let falling = im.below(0.0) & steepness.below(FRAC_PI_2);
        let angle = L::select(falling, -steepness, steepness).unless(circle, f64::NAN);
        let axis = [run, L::select(falling, -rise, rise)];

        // Likewise the near focus comes from the product of the two, P₀P₂·p/g.
        let (root_p, half_inverse) = (p.sqrt(), g.constant(0.5) / g);
        let backward = dot(m, axis).below(0.0);
        let outward = L::select(backward, -root_p, root_p);
        let sum = each!(i in 2 => m[i] * p + axis[i] * outward);
        let near = times(times([x0 - x1, y0 - y1], [x2 - x1, y2 - y1]), [sum[0], -sum[1]]);
        let near_scale = p * 2.0 / dot(sum, sum);
        let origin = [x1, y1];
        let center = each!(i in 2 => origin[i] + m[i] * p * half_inverse);
        let near = each!(i in 2 => L::select(circle, center[i], origin[i] + near[i] * near_scale));
        let far = each!(i in 2 => L::select(circle, center[i], origin[i] + sum[i] * half_inverse));
        let far_first = (backward & ellipse) | (!backward & !ellipse);
        let [ax, ay] = each!(i in 2 => L::select(far_first, far[i], near[i]));
        let [bx, by] = each!(i in 2 => L::select(far_first, near[i], far[i]));

        let scale = root_p * half_inverse.abs();
        let (major, minor) = (major * scale, minor * scale);
        let estimates = [center[0], center[1], major, minor, angle, eccentricity, ax, ay, bx, by];

        // Nothing in d rounds for small integers, which settles their circles.
        let mut unrounded = size.below(power_of_two(50)) & (p + q).below(power_of_two(50));
        for number in numbers {
            unrounded = unrounded & number.is_integer();
        }
        let sound = sound
            & within(p, 60)
            & within(q, 60)
            & (size * KEPT).lt(greater)
            & ((size * KEPT_TWOFOLD).lt(d) | unrounded);
        recompute_exactly(numbers, estimates, !sound, |numbers| {
            let row = exact(numbers[..6].as_chunks().0, Some(&numbers[6..]));
            OF_CENTRAL.map(|index| row[index])
        })
    }
}

#[inline(always)]
fn second_difference<L: Lanes>(points: &[L], axis: usize) -> Twofold<L> {
    let middle = -points[2 + axis];
    Twofold::sum(points[axis], middle) + Twofold::sum(points[4 + axis], middle)
}

/// Returns m × h, and the lanes in which it is accurate and the formulas stay in range.
#[inline(always)]
fn cross<L: Lanes>(m: [L; 2], h: [L; 2]) -> (L, L::Mask) {
    let (left, right) = (m[0] * h[1], m[1] * h[0]);
    let area = left - right;
    let accurate = ((left.abs() + right.abs()) * KEPT + power_of_two(-200)).lt(area.abs());
    (area, accurate & within(dot(m, m), 160) & within(dot(h, h), 160))
}

#[inline(always)]
fn within<L: Lanes>(value: L, exponent: i32) -> L::Mask {
    value.above(power_of_two(-exponent)) & value.below(power_of_two(exponent))
}

#[inline(always)]
fn dot<L: Lanes>(a: [L; 2], b: [L; 2]) -> L {
    a[0] * b[0] + a[1] * b[1]
}

/// Returns the product of complex numbers.
#[inline(always)]
fn times<L: Lanes>(a: [L; 2], b: [L; 2]) -> [L; 2] {
    [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
}
