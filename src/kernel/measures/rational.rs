//! The pieces of a rational cubic whose weights are positive, and not far apart.
//!
//! From the point at one parameter, the piece up to another is at s E(s) / W(s) for s from 0 to 1. E is
//! a quadratic vector and W a cubic, and both come of Taylor's formula, so a short piece keeps its digits.

use super::cubic::{FLOOR, Pieces};
use crate::exact::dyadic::power_of_two;
use crate::kernel::cubic::powers::Powers;
use crate::kernel::forms::{add_product, derivative, roots, value};
use crate::simd::{Lanes, Mask, each};

/// The heaviest weight may be this many times the lightest. A peak is then wide enough for the search.
const MOST_UNEVEN: f64 = 64.0;

/// A chord's direction is good to nine digits while it is this share of what its piece could span.
const SHORTEST_CHORD: f64 = power_of_two(-20);

/// The search for a peak takes so many halvings, and then so many of Newton's steps.
const HALVINGS: usize = 10;
const STEPS: usize = 3;

pub(in crate::kernel) struct Rational<L> {
    origin: [L; 2],
    /// The numerators, from the first control point, and the denominator.
    numerators: [Powers<L>; 2],
    weight: Powers<L>,
}

#[cfg_attr(not(unoptimised), inline(always))]
pub(in crate::kernel) fn are_even_enough<L: Lanes>(w: &[L]) -> L::Mask {
    let (least, most) = (w[0].min(w[1]).min(w[2].min(w[3])), w[0].max(w[1]).max(w[2].max(w[3])));
    least.above(0.0) & (most / least).below(MOST_UNEVEN)
}

impl<L: Lanes> Rational<L> {
    /// Returns the coefficients of E by axis, and of W, in ascending powers of s.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn piece(&self, from: L, to: L) -> ([[L; 3]; 2], [L; 4]) {
        let w = taylor(self.weight, from, to - from);
        let e = each!(axis in 2 => {
            let n = taylor(self.numerators[axis], from, to - from);
            let start = n[0] / w[0];
            each!(i in 3 => n[i + 1] - start * w[i + 1])
        });
        (e, w)
    }
}

#[cfg_attr(not(unoptimised), inline(always))]
fn taylor<L: Lanes>(cubic: Powers<L>, t: L, h: L) -> [L; 4] {
    let second = cubic.a * t * 3.0 + cubic.b;
    [cubic.at(t), ((second + cubic.b) * t + cubic.c) * h, second * (h * h), cubic.a * (h * h * h)]
}

/// Returns the value of a cubic or a quartic. Its halves do not wait for each other, as Horner's steps would.
#[cfg_attr(not(unoptimised), inline(always))]
fn estrin<L: Lanes>(c: &[L], s: L) -> L {
    let upper = c[2] + c[3] * s;
    let upper = if c.len() == 5 { upper + c[4] * (s * s) } else { upper };
    (c[0] + c[1] * s) + upper * (s * s)
}

/// Returns the greatest |N / W| between two roots of N. A line meets a cubic only three times, so there
/// is one peak, where N′W − NW′ changes sign.
#[cfg_attr(not(unoptimised), inline(always))]
fn peak<L: Lanes>(n: &[L; 4], w: &[L; 4], slope: &[L; 5], mut low: L, high: L) -> L {
    let mut width = high - low;
    let sign = low.constant(1.0).unless(estrin(n, low + width * 0.5).below(0.0), -1.0);
    let slope = each!(i in 5 => slope[i] * sign);
    for _ in 0..HALVINGS {
        width = width * 0.5;
        low = L::select(estrin(&slope, low + width).above(0.0), low + width, low);
    }
    let (bend, mut s) = (each!(i in 4 => slope[i + 1] * (i + 1) as f64), low + width * 0.5);
    for _ in 0..STEPS {
        s = (s - estrin(&slope, s) / estrin(&bend, s)).max(low).min(low + width);
    }
    estrin(n, s).abs() / estrin(w, s)
}

/// Returns the greatest distance of a piece from its start. It is at its end, or at a root of
/// (2E² + s (E²)′) W − 2s E² W′.
#[cfg_attr(not(unoptimised), inline(always))]
fn reach<L: Lanes>(e: [[L; 3]; 2], [w0, w1, w2, w3]: [L; 4]) -> L {
    let zero = w0.constant(0.0);
    let e = each!(i in 2 => [e[i][0], e[i][0] * 2.0 + e[i][1], e[i][0] + e[i][1] + e[i][2]]);
    let w = [w0, w0 * 3.0 + w1, w0 * 3.0 + w1 * 2.0 + w2, w0 + w1 + w2 + w3];
    let (mut square, mut turning, mut rooms) = ([zero; 5], [zero; 8], [[zero; 4]; 2]);
    add_product(&mut square, &e[0], &e[0]);
    add_product(&mut square, &e[1], &e[1]);
    let [for_square, for_weight] = &mut rooms;
    let (slope, mut first) = (derivative(&square, for_square), each!(i in 5 => square[i] * 2.0));
    for i in 0..4 {
        first[i + 1] = first[i + 1] + slope[i];
    }
    add_product(&mut turning, &first, &w);
    add_product(&mut turning[1..], &each!(i in 5 => square[i] * -2.0), derivative(&w, for_weight));
    let mut best = distance(&e, &w, zero + 1.0);
    roots::for_each::<L, 8>(
        &turning,
        zero.is_number(),
        #[inline(always)]
        |s, lanes| {
            best = L::select(lanes, distance(&e, &w, s).max(best), best);
        },
    );
    best
}

/// Takes E and W as forms.
#[cfg_attr(not(unoptimised), inline(always))]
fn distance<L: Lanes>(e: &[[L; 3]; 2], w: &[L; 4], s: L) -> L {
    let (x, y) = (value(&e[0], s), value(&e[1], s));
    (x * x + y * y).sqrt() * s / value(w, s)
}

impl<L: Lanes> Pieces<L> for Rational<L> {
    #[cfg_attr(not(unoptimised), inline(always))]
    fn of(row: &[L]) -> Self {
        let w = each!(i in 4 => row[8 + i] / row[8]);
        let weighted = each!(i in 8 => (row[i] - row[i % 2]) * w[i / 2]);
        let numerators = each!(axis in 2 => Powers::on_axis(&weighted, axis));
        Self {
            origin: [row[0], row[1]],
            numerators,
            weight: Powers::on_axis(&each!(i in 8 => w[i / 2]), 0),
        }
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn at(&self, t: L) -> [L; 2] {
        each!(axis in 2 => self.origin[axis] + self.numerators[axis].at(t) / self.weight.at(t))
    }

    /// With the chord C = E(1), the height times |C| is s(1 − s)(α + βs) / W.
    #[cfg_attr(not(unoptimised), inline(always))]
    fn depth(&self, from: L, to: L) -> L {
        let ([x, y], w) = self.piece(from, to);
        let (cx, cy, zero) = (x[0] + x[1] + x[2], y[0] + y[1] + y[2], from.constant(0.0));
        let (alpha, beta) = ((x[1] + x[2]) * cy - (y[1] + y[2]) * cx, x[2] * cy - y[2] * cx);
        let n = [zero, alpha, beta - alpha, -beta];
        let slope = [
            n[1] * w[0],
            n[2] * w[0] * 2.0,
            n[3] * w[0] * 3.0 + n[2] * w[1] - n[1] * w[2],
            (n[3] * w[1] - n[1] * w[3]) * 2.0,
            n[3] * w[2] - n[2] * w[3],
        ];
        let root = -alpha / beta;
        let crosses = root.above(0.0) & root.below(1.0);
        let middle = root.unless(!crosses, 1.0);
        let mut height = peak(&n, &w, &slope, zero, middle);
        if crosses.any() {
            height =
                L::select(crosses, peak(&n, &w, &slope, middle, zero + 1.0).max(height), height);
        }
        let chord = (cx * cx + cy * cy + FLOOR).sqrt();
        let [x, y] = each!(axis in 2 => {
            let Powers { a, b, c, .. } = self.numerators[axis];
            a.abs() + b.abs() + c.abs()
        });
        (height / chord).unless(chord.lt((x + y) * (to - from) * SHORTEST_CHORD), -1.0)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn loop_reach(&self, from: L, to: L) -> L {
        let (e, w) = self.piece(from, to);
        reach(e, w)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn arm_reach(&self, cusp: L, end: L) -> L {
        let ([x, y], w) = self.piece(cusp, end);
        // The velocity at the cusp is zero but for rounding, whose roots would be sought too.
        let zero = cusp.constant(0.0);
        reach([[zero, x[1], x[2]], [zero, y[1], y[2]]], w)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn chord(&self, from: L, to: L) -> L {
        let ([x, y], _) = self.piece(from, to);
        let (x, y) = (x[0] + x[1] + x[2], y[0] + y[1] + y[2]);
        (x * x + y * y).sqrt() / self.weight.at(to)
    }
}
