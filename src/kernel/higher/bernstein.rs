//! Polynomials on [0, 1]. The *scaled Bernstein* coefficients are those of tⁱ(1 − t)ⁿ⁻ⁱ, so each is
//! a Bernstein coefficient times its binomial.

use crate::kernel::numbers::bounded::Bounded;

/// An interval is cut at this share of its length. It is off centre because symmetric input has its
/// events at simple fractions.
const CUT: f64 = 0.472_167_968_75;

/// A search gives up after this many cuts of one interval. Its ends are then still within 2⁻⁴⁵ of
/// the true ones.
pub(super) const DEPTH: usize = 30;

/// Returns C(n, 0) to C(n, n), for the degree of a segment.
pub(super) fn binomials(n: usize) -> impl Iterator<Item = u32> {
    (0..=n as u32)
        .scan(1, move |next, i| Some(std::mem::replace(next, *next * (n as u32 - i) / (i + 1))))
}

/// Returns 1/C(n, 0) to 1/C(n, n), which turn scaled Bernstein coefficients into plain ones.
pub(super) fn reciprocals(n: usize) -> impl Iterator<Item = Bounded> {
    (0..=n).scan(1.0, move |value, i| {
        if i > 0 {
            *value *= i as f64 / (n + 1 - i) as f64;
        }
        Some(Bounded::rounded(*value, 2 * i))
    })
}

pub(super) fn scaled_bernstein_at(coefficients: impl Iterator<Item = Bounded>, t: f64) -> Bounded {
    let rest = Bounded::ONE - Bounded::exact(t);
    let step = |(sum, power): (Bounded, Bounded), term| (sum * rest + term * power, power * t);
    coefficients.fold((Bounded::ZERO, Bounded::ONE), step).0
}

/// Returns the Bernstein coefficients on the two parts of an interval, by De Casteljau's algorithm.
pub(super) fn split(coefficients: &[Bounded]) -> [Vec<Bounded>; 2] {
    let (mut left, mut right) = (Vec::with_capacity(coefficients.len()), coefficients.to_vec());
    for last in (0..right.len()).rev() {
        left.push(right[0]);
        for i in 0..last {
            right[i] = right[i] * (1.0 - CUT) + right[i + 1] * CUT;
        }
    }
    [left, right]
}

/// Returns the intervals of the parts that [`split`] gives.
pub(super) fn parts([low, high]: [f64; 2]) -> [[f64; 2]; 2] {
    let cut = low + CUT * (high - low);
    [[low, cut], [cut, high]]
}
