//! What a polynomial formula needs of its numbers.

use std::ops::{Add, Mul, Sub};

use super::IBig;

/// This trait lets one formula serve plain lanes, lanes with error bounds, and integers.
pub(crate) trait Ring:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn times(self, factor: i32) -> Self;

    #[inline(always)]
    fn product(&self, other: &Self) -> Self {
        self.clone() * other.clone()
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.clone() - other.clone()
    }
}

impl Ring for IBig {
    fn times(self, factor: i32) -> Self {
        self * factor
    }

    fn product(&self, other: &Self) -> Self {
        self * other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}
