//! The cubic's exact stage. It finds the evidence in 128-bit integers where they suffice, and
//! otherwise in big integers on the heap.
//!
//! Each axis gets its own power of two, since scaling an axis keeps every class and parameter.

use super::evidence::Evidence;
use super::formulas::Quadratic;
use super::sign_changes;
use crate::exact::dyadic::{self, approximate_signed, approximate_wide, bit_length, sign};
use crate::exact::{IBig, Ring};
use crate::kernel::numbers::ball::Ball;

/// Returns the [`Evidence`] of one cubic, as an array.
#[inline(never)]
pub(super) fn evidence(points: [f64; 8]) -> [f64; 8] {
    let [x0, y0, x1, y1, x2, y2, x3, y3] = points;
    let (xs, ys) = ([x0, x1, x2, x3], [y0, y1, y2, y3]);
    match (dyadic::to_words(xs), dyadic::to_words(ys)) {
        (Some(xs), Some(ys)) => from_words(xs, ys).to_array(),
        _ => from_heap(points).to_array(),
    }
}

impl Ring for i128 {
    #[inline(always)]
    fn times(self, factor: i32) -> Self {
        self * i128::from(factor)
    }
}

/// Coordinates below 2⁶¹ give legs below 2⁶², and a, b, c below 2¹²⁵, so A and B fit as well.
#[inline(always)]
fn from_words(xs: [i64; 4], ys: [i64; 4]) -> Evidence<f64> {
    let leg = |axis: [i64; 4], i: usize| i128::from(axis[i + 1] - axis[i]);
    let legs = [leg(xs, 0), leg(ys, 0), leg(xs, 1), leg(ys, 1), leg(xs, 2), leg(ys, 2)];
    let mut exact = Quadratic::curvature(&legs);
    let bent = exact.a | exact.b | exact.c != 0;
    if !bent {
        let axis = if xs == [xs[0]; 4] { ys } else { xs };
        exact = Quadratic::velocity(leg(axis, 0), leg(axis, 1), leg(axis, 2));
    }

    let ball = |value: i128| Ball::rounded(approximate_wide(value));
    let near = Quadratic { a: ball(exact.a), b: ball(exact.b), c: ball(exact.c) };
    let leading = ball(exact.leading());
    let mut discriminant = near.discriminant();
    if !discriminant.is_accurate() {
        // Near a parabola b² − 4ac cancels, while B² − 4Aa does not.
        discriminant =
            Quadratic { b: ball(exact.b - 2 * exact.a), c: leading, ..near }.discriminant();
    }
    let mut ends = [Ball::rounded(-1.0); 2];
    if (near.a.value * near.b.value < 0.0) & (discriminant.value < 0.0) {
        ends = near.crossing_at_ends();
    }
    // Without roots only the sign of Δ is read, and of a straight segment not even that.
    let is_enough = match sign_changes(near.a.value, near.b.value, near.c.value).0 {
        true => discriminant.is_accurate() & ends[0].is_sure() & ends[1].is_sure(),
        false => discriminant.is_sure() | !bent,
    };
    if !is_enough {
        let Quadratic { a, b, c } = exact;
        return from_quadratic(bent, &Quadratic { a: a.into(), b: b.into(), c: c.into() });
    }
    let [a, b, c, leading, discriminant, h0, h1] =
        [near.a, near.b, near.c, leading, discriminant, ends[0], ends[1]].map(|ball| ball.value);
    Evidence { bend: f64::from(bent), a, b, c, leading, discriminant, crossing_at_ends: [h0, h1] }
}

#[cold]
fn from_heap(points: [f64; 8]) -> Evidence<f64> {
    if !points.iter().all(|value| value.is_finite()) {
        return Evidence::from_array([f64::NAN; 8]);
    }
    let legs_on = |axis: usize| {
        let [p0, p1, p2, p3] = dyadic::to_integers([0, 2, 4, 6].map(|i| points[i + axis]));
        [&p1 - p0, &p2 - p1, p3 - p2]
    };
    let ([x0, x1, x2], [y0, y1, y2]) = (legs_on(0), legs_on(1));
    let legs = [x0, y0, x1, y1, x2, y2];
    let curvature = Quadratic::curvature(&legs);
    if [&curvature.a, &curvature.b, &curvature.c] != [&IBig::ZERO; 3] {
        return from_quadratic(true, &curvature);
    }
    let [x0, y0, x1, y1, x2, y2] = legs;
    if [&x0, &x1, &x2] == [&IBig::ZERO; 3] {
        from_quadratic(false, &Quadratic::velocity(y0, y1, y2))
    } else {
        from_quadratic(false, &Quadratic::velocity(x0, x1, x2))
    }
}

/// Scales the largest coefficient to about 1. A value that would underflow is raised to a floor,
/// which keeps its sign. The floor for b and √Δ is the square root of the floor for a and c,
/// because that is how their true sizes compare when a root lies so close to an end. No root then
/// moves by more than 2⁻²⁵⁰.
#[cold]
fn from_quadratic(bent: bool, quadratic: &Quadratic<IBig>) -> Evidence<f64> {
    let Quadratic { a, b, c } = quadratic;
    let scale = -(bit_length(a).max(bit_length(b)).max(bit_length(c)) as i64);
    let discriminant = quadratic.discriminant();
    let mut ends = [-1.0; 2];
    if sign(a) * sign(b) < 0.0 && sign(&discriminant) < 0.0 {
        ends = quadratic.crossing_at_ends().each_ref().map(sign);
    }
    Evidence {
        bend: f64::from(bent),
        a: approximate_signed(a, scale, -600),
        b: approximate_signed(b, scale, -300),
        c: approximate_signed(c, scale, -600),
        leading: sign(&quadratic.leading()),
        discriminant: approximate_signed(&discriminant, 2 * scale, -600),
        crossing_at_ends: ends,
    }
}
