//! The bound on the work of one analysis.

use super::forms::{blend, degree, height};
use crate::error::{Error, Result};
use crate::exact::Poly;

/// The fifth power of a rational curve's degree, times the bits in its largest coefficient.
/// Resultants take most of the time, and it grows a little slower than the square of this.
const CURVE_SIZE: u64 = 400_000_000;

/// Refuses a curve whose resultants would take minutes.
pub(super) fn check_size(curve: &[Poly; 3]) -> Result<()> {
    let n = degree(curve);
    // The basis in which the curve was given does not change its resultants' size by much.
    let bits = height(curve).min(height(&curve.each_ref().map(|poly| blend(poly, n)))) as u64;
    let most = CURVE_SIZE / (n as u64).pow(5).max(1);
    if bits > most {
        return Err(Error::usage(format!(
            "with fractions cleared, the coefficients have {bits} bits, past the limit of {most} \
             for exact algebra at degree {n}"
        )));
    }
    Ok(())
}
