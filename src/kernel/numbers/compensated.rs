//! Lanes that carry what rounding took from them, after Ogita, Rump and Oishi, "Accurate sum and dot
//! product" (2005). They take half the work of [`Twofold`], but their error is small only beside K, the sum
//! of the sizes of a formula's terms.
//!
//! With u = 2⁻⁵³, let a correction be at most λuK, and the error of the corrected value at most εu²K. To
//! first order, and barring overflow and underflow:
//!
//! ```text
//! sum:      λ = max(λ₁, λ₂) + 1    ε = max(ε₁, ε₂) + 2λ
//! product:  λ = λ₁ + λ₂ + 1        ε = ε₁ + ε₂ + λ₁λ₂ + 3λ
//! ```

use std::ops::{Add, Mul, Sub};

use super::twofold::Twofold;
use crate::simd::Lanes;

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Compensated<L> {
    /// What plain f64 gives.
    pub plain: L,
    correction: L,
}

impl<L: Lanes> Compensated<L> {
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn exact(value: Twofold<L>) -> Self {
        Self { plain: value.high, correction: value.low }
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn corrected(self) -> L {
        self.plain + self.correction
    }
}

impl<L: Lanes> Add for Compensated<L> {
    type Output = Self;

    #[cfg_attr(not(unoptimised), inline(always))]
    fn add(self, other: Self) -> Self {
        let Twofold { high, low } = Twofold::sum(self.plain, other.plain);
        Self { plain: high, correction: (self.correction + other.correction) + low }
    }
}

impl<L: Lanes> Sub for Compensated<L> {
    type Output = Self;

    #[cfg_attr(not(unoptimised), inline(always))]
    fn sub(self, other: Self) -> Self {
        self + Self { plain: -other.plain, correction: -other.correction }
    }
}

impl<L: Lanes> Mul for Compensated<L> {
    type Output = Self;

    #[cfg_attr(not(unoptimised), inline(always))]
    fn mul(self, other: Self) -> Self {
        let Twofold { high, low } = Twofold::product(self.plain, other.plain);
        let crossed = self.plain * other.correction + self.correction * other.plain;
        Self { plain: high, correction: crossed + low }
    }
}
