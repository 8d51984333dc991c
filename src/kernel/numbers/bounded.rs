//! A number with a running bound on its error, for computations of any depth.
//!
//! With u = 2⁻⁵³, rounding a result to v errs by at most u·|v|. Operands that err by r₁ and r₂ move
//! a sum by at most r₁ + r₂, and a product by (|v₁| + r₁)·r₂ + r₁·|v₂|. A product that underflows,
//! or its radius, loses less than `UNDERFLOW`; a sum that underflows is exact.
//!
//! The radii round too, but are sums and products of non-negative numbers: 2⁴⁰ roundings shrink one
//! by less than `SLACK`. Overflow makes a radius infinite or NaN, and then no sign is sure.

use std::ops::{Add, Mul, Sub};

use crate::exact::dyadic::power_of_two;

const UNIT: f64 = power_of_two(-53);
const UNDERFLOW: f64 = power_of_two(-900);
const SLACK: f64 = 1.0 + power_of_two(-10);

#[derive(Clone, Copy)]
pub(in crate::kernel) struct Bounded {
    pub value: f64,
    radius: f64,
}

pub(in crate::kernel) type Vector = [Bounded; 2];

impl Bounded {
    pub const ZERO: Self = Self::exact(0.0);
    pub const ONE: Self = Self::exact(1.0);

    pub const fn exact(value: f64) -> Self {
        Self { value, radius: 0.0 }
    }

    /// Bounds a value that is `count` roundings of products and quotients from the truth.
    pub fn rounded(value: f64, count: usize) -> Self {
        Self { value, radius: value.abs() * (UNIT * count as f64) }
    }

    pub fn is_zero(self) -> bool {
        self.value == 0.0 && self.radius == 0.0
    }

    /// Returns whether the true number is above or below zero, if it is surely one of these.
    pub fn is_positive(self) -> Option<bool> {
        (self.value.abs() > self.radius * SLACK).then_some(self.value > 0.0)
    }

    /// Returns an upper bound on the absolute value of the true number, or NaN.
    pub fn reach(self) -> f64 {
        (self.value.abs() + self.radius) * SLACK
    }
}

impl Add for Bounded {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let value = self.value + other.value;
        Self { value, radius: self.radius + other.radius + UNIT * value.abs() }
    }
}

impl Sub for Bounded {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Self { value: -other.value, ..other })
    }
}

impl Mul for Bounded {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let value = self.value * other.value;
        let carried =
            (self.value.abs() + self.radius) * other.radius + self.radius * other.value.abs();
        Self { value, radius: carried + (UNIT * value.abs() + UNDERFLOW) }
    }
}

impl Mul<f64> for Bounded {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self::exact(factor)
    }
}

pub(in crate::kernel) fn dot([x, y]: Vector, [a, b]: [f64; 2]) -> Bounded {
    x * a + y * b
}
