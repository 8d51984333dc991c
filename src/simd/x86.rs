//! The back ends chosen at run time: AVX2 and AVX-512.
//!
//! A vector is one register, except for [chains](super::LaneWork::IS_ONE_CHAIN). With two, most formulas would
//! be slower, since they would not fit in the sixteen of AVX2.

use fearless_simd::{
    Avx2, Avx512, ExtractToken, Select, SimdBase, SimdFloat, SimdMask, f64x4, f64x8, mask64x4,
    mask64x8,
};

use super::{Lanes, Mask};

macro_rules! back_end {
    ($token:ty, $lanes:ident, $mask:ident, $width:literal) => {
        impl Mask for $mask<$token> {
            #[inline(always)]
            fn bits(self) -> u64 {
                self.to_bitmask()
            }
        }

        impl Lanes for $lanes<$token> {
            type Token = $token;
            type Mask = $mask<$token>;
            const WIDTH: usize = $width;

            #[inline(always)]
            fn token(self) -> $token {
                ExtractToken::token(&self)
            }
            #[inline(always)]
            fn splat(token: $token, value: f64) -> Self {
                SimdBase::splat(token, value)
            }
            #[inline(always)]
            fn load<T: Copy + Into<f64>>(token: $token, values: &[T]) -> Self {
                let values = &values[..$width];
                Self::load_array(token, super::each!(i in $width => values[i].into()))
            }
            #[inline(always)]
            fn store(self, values: &mut [f64]) {
                self.store_slice(&mut values[..$width]);
            }
            #[inline(always)]
            fn abs(self) -> Self {
                SimdBase::abs(self)
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                SimdFloat::sqrt(self)
            }
            #[inline(always)]
            fn min(self, other: Self) -> Self {
                SimdBase::min(self, other)
            }
            #[inline(always)]
            fn max(self, other: Self) -> Self {
                SimdBase::max(self, other)
            }
            #[inline(always)]
            fn lt(self, other: Self) -> $mask<$token> {
                self.simd_lt(other)
            }
            #[inline(always)]
            fn le(self, other: Self) -> $mask<$token> {
                self.simd_le(other)
            }
            #[inline(always)]
            fn eq(self, other: Self) -> $mask<$token> {
                self.simd_eq(other)
            }
            #[inline(always)]
            fn select(mask: $mask<$token>, then: Self, otherwise: Self) -> Self {
                mask.select(then, otherwise)
            }
            #[inline(always)]
            fn product_error(self, other: Self) -> Self {
                self.mul_sub_precise(other, self * other)
            }
            #[inline(always)]
            fn is_integer(self) -> $mask<$token> {
                self.round_ties_even().simd_eq(self)
            }
        }
    };
}

back_end!(Avx2, f64x4, mask64x4, 4);
back_end!(Avx2, f64x8, mask64x8, 8);
back_end!(Avx512, f64x8, mask64x8, 8);
