//! A proof that no cubic contains a curve.
//!
//! At ten points of a cubic, the ten monomials of degree 3 make a singular matrix. It stays singular
//! modulo an odd prime, so a matrix that is regular there rules out every cubic, conic and line.

use std::array::from_fn;

use super::bernstein::binomials;
use crate::segment::Point;

const PRIME: u64 = (1 << 61) - 1;

/// Returns `true` if the curve's degree is proved to be above 3. `false` proves nothing.
pub(super) fn exceeds_three(points: &[Point], weights: Option<&[f64]>) -> bool {
    // Any ten parameters are sound; these are unlikely to be special for a curve.
    let parameters: [u64; 10] = from_fn(|i| 0x9e37_79b9_7f4b * (i * i * i + 2) as u64 + 1);
    let mut samples = [[0; 3]; 10];
    for (i, binomial) in binomials(points.len() - 1).enumerate() {
        let w = times(weights.map_or(1, |weights| residue(weights[i])), binomial.into());
        let term = [times(residue(points[i][0]), w), times(residue(points[i][1]), w), w];
        for (sample, t) in samples.iter_mut().zip(parameters) {
            *sample = from_fn(|axis| reduce(wide(sample[axis], t) + u128::from(term[axis])));
        }
    }
    is_regular(samples.map(|[x, y, w]| {
        let [xx, yy, ww, xy] = [times(x, x), times(y, y), times(w, w), times(x, y)];
        [(ww, w), (ww, x), (ww, y), (xx, w), (xy, w), (yy, w), (xx, x), (xx, y), (yy, x), (yy, y)]
            .map(|(a, b)| times(a, b))
    }))
}

/// Returns whether the matrix is regular modulo the prime, by elimination without division.
fn is_regular(mut rows: [[u64; 10]; 10]) -> bool {
    for k in 0..10 {
        let Some(found) = (k..10).find(|&i| rows[i][k] != 0) else { return false };
        rows.swap(k, found);
        let pivot = rows[k];
        for row in &mut rows[k + 1..] {
            let opposite = PRIME - row[k];
            for j in k + 1..10 {
                row[j] = reduce(wide(row[j], pivot[k]) + wide(pivot[j], opposite));
            }
        }
    }
    true
}

/// Returns the residue of zero or of a normal number. As 2⁶¹ ≡ 1, only the exponent modulo 61
/// matters.
fn residue(value: f64) -> u64 {
    if value == 0.0 {
        return 0;
    }
    let bits = value.abs().to_bits();
    let (mantissa, exponent) = (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as i32 - 1075);
    let size = reduce(u128::from(mantissa) << exponent.rem_euclid(61));
    if value < 0.0 { PRIME - size } else { size }
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

fn times(a: u64, b: u64) -> u64 {
    reduce(wide(a, b))
}

/// Returns the least residue of a value below 2¹²⁴.
fn reduce(value: u128) -> u64 {
    let folded = (value as u64 & PRIME) + (value >> 61) as u64;
    let folded = (folded & PRIME) + (folded >> 61);
    folded.min(folded.wrapping_sub(PRIME))
}
