//! The few operations that the formulas need of a vector.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// No back end has more lanes than this.
pub(crate) const MAX_WIDTH: usize = 8;

/// A vector of f64. Each operation is one correctly rounded IEEE 754 operation per lane, or is
/// exact, so a formula gives the same bits on every back end.
///
/// Code that is generic over `Lanes` must be `#[inline(always)]`: only what is inlined into
/// [`Simd::run`](super::Simd::run) is compiled for the wider instruction sets.
pub(crate) trait Lanes:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// A value of this type proves that the processor has this back end's instructions.
    type Token: Copy;
    type Mask: Mask;
    const WIDTH: usize;

    fn token(self) -> Self::Token;
    fn splat(token: Self::Token, value: f64) -> Self;
    /// Loads the first `WIDTH` values, and widens them to f64.
    fn load<T: Copy + Into<f64>>(token: Self::Token, values: &[T]) -> Self;
    /// Overwrites the first `WIDTH` values.
    fn store(self, values: &mut [f64]);

    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    /// Returns the lesser in each lane. It is `other` where either is NaN, and where both are zero.
    fn min(self, other: Self) -> Self;
    /// Returns the greater in each lane, and treats NaN and zeros as [`Lanes::min`] does.
    fn max(self, other: Self) -> Self;

    fn lt(self, other: Self) -> Self::Mask;
    fn le(self, other: Self) -> Self::Mask;
    fn eq(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, then: Self, otherwise: Self) -> Self;

    /// Returns what rounding took from `self * other`. It is exact, barring overflow and underflow, so
    /// a back end may fuse it. This form is from Dekker, "A floating-point technique for extending the
    /// available precision" (1971).
    #[inline(always)]
    fn product_error(self, other: Self) -> Self {
        let ([a1, a0], [b1, b0]) = (halves(self), halves(other));
        a1 * b1 - self * other + a1 * b0 + a0 * b1 + a0 * b0
    }

    /// Returns `value` in every lane of a vector of this kind.
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.token(), value)
    }

    /// Returns `value` where `mask` holds, and `self` elsewhere.
    #[inline(always)]
    fn unless(self, mask: Self::Mask, value: f64) -> Self {
        Self::select(mask, self.constant(value), self)
    }

    #[inline(always)]
    fn below(self, limit: f64) -> Self::Mask {
        self.lt(self.constant(limit))
    }

    #[inline(always)]
    fn above(self, limit: f64) -> Self::Mask {
        self.constant(limit).lt(self)
    }

    #[inline(always)]
    fn is_zero(self) -> Self::Mask {
        self.eq(self.constant(0.0))
    }

    /// Returns the lanes that are not NaN.
    #[inline(always)]
    fn is_number(self) -> Self::Mask {
        self.eq(self)
    }

    /// Returns the lanes that hold an integer or an infinity.
    #[inline(always)]
    fn is_integer(self) -> Self::Mask {
        // Adding the shift rounds a fraction away. It also rounds some integers that are larger than it.
        let size = self.abs();
        (size + SHIFT + -SHIFT).eq(size) | self.constant(SHIFT).le(size)
    }

    #[inline(always)]
    fn to_array(self) -> [f64; MAX_WIDTH] {
        let mut values = [0.0; MAX_WIDTH];
        self.store(&mut values);
        values
    }
}

/// Splits a value into two parts of 26 bits each, whose products do not round.
#[inline(always)]
fn halves<L: Lanes>(value: L) -> [L; 2] {
    let spread = value * f64::from((1 << 27) + 1);
    let upper = spread - (spread - value);
    [upper, value - upper]
}

/// From here up, f64 holds only integers.
const SHIFT: f64 = (1u64 << 52) as f64;

/// One truth value per lane.
pub(crate) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    /// Bit `i` is lane `i`; the bits beyond the last lane are zero.
    fn bits(self) -> u64;

    #[inline(always)]
    fn any(self) -> bool {
        self.bits() != 0
    }

    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
}

/// Returns the positions of a word's set bits, ascending.
#[inline(always)]
pub(crate) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

/// Builds an array as `std::array::from_fn` does, but in a plain loop, since a closure might not be
/// inlined.
macro_rules! each {
    ($index:ident in $count:expr => $value:expr) => {{
        let $index = 0;
        let mut values = [$value; $count];
        #[allow(clippy::needless_range_loop)]
        for $index in 1..$count {
            values[$index] = $value;
        }
        values
    }};
}
pub(crate) use each;
