//! Lanes of twice the precision, without fused operations, after Dekker, "A floating-point
//! technique for extending the available precision" (1971).
//!
//! Barring overflow and underflow, each operation has a relative error under 2⁻¹⁰³: see Joldes,
//! Muller and Popescu, "Tight and rigorous error bounds for basic building blocks of double-word
//! arithmetic" (2017).

use std::ops::{Add, Mul, Sub};

use crate::exact::dyadic::power_of_two;
use crate::segment::net::Scalar;
use crate::simd::Lanes;

/// The number `high` + `low`, of which `high` is the rounded value.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Twofold<L> {
    pub high: L,
    pub low: L,
}

impl<L: Lanes> Twofold<L> {
    /// Returns a + b exactly.
    #[inline(always)]
    pub fn sum(a: L, b: L) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// Returns a · b exactly.
    #[inline(always)]
    pub fn product(a: L, b: L) -> Self {
        let (high, [a1, a0], [b1, b0]) = (a * b, halves(a), halves(b));
        Self { high, low: a1 * b1 - high + a1 * b0 + a0 * b1 + a0 * b0 }
    }

    #[inline(always)]
    pub fn of(value: L) -> Self {
        Self { high: value, low: value.constant(0.0) }
    }

    /// Returns a / b.
    #[inline(always)]
    pub fn quotient(a: L, b: L) -> Self {
        let high = a / b;
        Self::ordered_sum(high, (Self::of(a) - Self::product(high, b)).high / b)
    }

    /// Returns large + small exactly, provided that |large| ≥ |small|.
    #[inline(always)]
    fn ordered_sum(large: L, small: L) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }
}

impl Scalar for Twofold<f64> {
    fn from_f64(value: f64) -> Self {
        Self::of(value)
    }

    fn from_ratio(a: f64, b: f64) -> Self {
        Self::quotient(a, b)
    }
}

/// Splits a value into two parts of 26 bits each, whose products do not round.
#[inline(always)]
fn halves<L: Lanes>(value: L) -> [L; 2] {
    let spread = value * (power_of_two(27) + 1.0);
    let upper = spread - (spread - value);
    [upper, value - upper]
}

impl<L: Lanes> Add for Twofold<L> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (highs, lows) = (Self::sum(self.high, other.high), Self::sum(self.low, other.low));
        let most = Self::ordered_sum(highs.high, highs.low + lows.high);
        Self::ordered_sum(most.high, most.low + lows.low)
    }
}

impl<L: Lanes> Sub for Twofold<L> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + Self { high: -other.high, low: -other.low }
    }
}

impl<L: Lanes> Mul for Twofold<L> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let most = Self::product(self.high, other.high);
        Self::ordered_sum(most.high, most.low + (self.high * other.low + self.low * other.high))
    }
}
