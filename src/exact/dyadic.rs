//! Conversions between finite f64 values and the integers that they are, up to a power of two.

use dashu_int::ops::{BitTest, UnsignedAbs};

use super::IBig;

/// Returns 2^exponent, for the exponents of normal numbers.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// Returns `(m, e)` with `value` = m · 2^e and m odd, or `None` for zero.
fn split(value: f64) -> Option<(i64, i32)> {
    let bits = value.to_bits();
    let biased = (bits >> 52 & 0x7ff) as i32;
    let mantissa = (bits & ((1 << 52) - 1)) as i64 | i64::from(biased != 0) << 52;
    (mantissa != 0).then(|| {
        let zeros = mantissa.trailing_zeros();
        let signed = if value < 0.0 { -mantissa } else { mantissa };
        (signed >> zeros, biased.max(1) - 1075 + zeros as i32)
    })
}

/// Returns the largest `e` such that every value is a multiple of 2^e.
pub(crate) fn common_exponent(values: impl IntoIterator<Item = f64>) -> i32 {
    let exponents = values.into_iter().filter_map(split).map(|(_, e)| e);
    exponents.min().unwrap_or(0)
}

/// Returns `value` / 2^exponent, which must be an integer.
pub(crate) fn to_integer(value: f64, exponent: i32) -> IBig {
    split(value).map_or(IBig::ZERO, |(m, e)| IBig::from(m) << (e - exponent) as usize)
}

/// Returns the values as integers, all multiplied by one power of two.
pub(crate) fn to_integers<const N: usize>(values: [f64; N]) -> [IBig; N] {
    let exponent = common_exponent(values);
    values.map(|value| to_integer(value, exponent))
}

/// Does what [`to_integers`] does, if the integers stay below 2^61. Otherwise it returns `None`, as
/// it does for NaN and infinities.
#[inline(always)]
pub(crate) fn to_words<const N: usize>(values: [f64; N]) -> Option<[i64; N]> {
    let largest = values.iter().map(|v| v.abs().to_bits()).max()?;
    if largest == 0 {
        return Some([0; N]);
    }
    let exponent = (largest >> 52) as i32 - 1023;
    // Scaling up never rounds; scaling down could flush a tiny value to zero.
    if !(-900..=60).contains(&exponent) {
        return None;
    }
    let scale = power_of_two(60 - exponent);
    let scaled = values.map(|value| value * scale);
    let words = scaled.map(|value| value as i64);
    let are_exact = (0..N).fold(true, |all, i| all & (words[i] as f64 == scaled[i]));
    are_exact.then_some(words)
}

/// Returns `value` within two roundings. This is several times as fast as `as f64`, which calls a
/// routine.
#[inline(always)]
pub(crate) fn approximate_wide(value: i128) -> f64 {
    let size = value.unsigned_abs();
    let (high, low) = ((size >> 63) as u64, size as i64 & i64::MAX);
    let sum = high as f64 * power_of_two(63) + low as f64;
    sum.copysign((value >> 64) as i64 as f64)
}

pub(crate) fn bit_length(value: &IBig) -> usize {
    value.unsigned_abs().bit_len()
}

/// Returns `value` · 2^exponent within two roundings. The result is zero or infinite beyond the
/// range of f64.
pub(crate) fn approximate(value: &IBig, exponent: i64) -> f64 {
    let dropped = bit_length(value).saturating_sub(62);
    let leading = (value >> dropped).to_f64().value();
    let total = (exponent + dropped as i64).clamp(-2000, 2000) as i32;
    leading * power_of_two(total / 2) * power_of_two(total - total / 2)
}

pub(crate) fn sign(value: &IBig) -> f64 {
    f64::from(value.cmp(&IBig::ZERO) as i8)
}

/// Does what [`approximate`] does, but a value other than zero is at least 2^floor, so that its
/// sign lasts.
pub(crate) fn approximate_signed(value: &IBig, exponent: i64, floor: i32) -> f64 {
    sign(value) * approximate(value, exponent).abs().max(power_of_two(floor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_give_back_their_floats_at_every_magnitude() {
        let values = [f64::MAX, -5e-324, 0.1, 0.0, -f64::MIN_POSITIVE, 3.0];
        assert_eq!(common_exponent(values), -1074);
        let back = to_integers(values).map(|integer| approximate(&integer, -1074));
        assert_eq!(back, values);
    }

    #[test]
    fn words_refuse_what_would_round() {
        assert_eq!(to_words([1.0, -0.5]), Some([1 << 60, -(1 << 59)]));
        for unfit in [[1000.0, 0.1], [1e30, 5e-324], [f64::NAN, 1.0], [1.0, f64::INFINITY]] {
            assert_eq!(to_words(unfit), None, "{unfit:?}");
        }
    }

    #[test]
    fn wide_integers_keep_sign_and_size() {
        for value in [0, 1, -1, -3 << 70, i128::MAX, -i128::MAX, 1 << 63] {
            assert_eq!(approximate_wide(value), value as f64);
        }
    }
}
