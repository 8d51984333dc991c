//! Arctangents from lane operations alone, so that every back end gives the same bits.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use crate::simd::Lanes;

/// Returns the angle of (x, y), in (−π, π].
#[inline(always)]
pub(super) fn direction<L: Lanes>(x: L, y: L) -> L {
    let acute = first_quadrant(x.abs(), y.abs());
    let size = L::select(x.below(0.0), -acute + PI, acute);
    L::select(y.below(0.0) & size.below(PI), -size, size)
}

/// Returns the angle of (x, y) for x, y ≥ 0.
#[inline(always)]
pub(super) fn first_quadrant<L: Lanes>(x: L, y: L) -> L {
    let (low, high) = (x.min(y), x.max(y));
    // An angle past π/8 is measured from the diagonal.
    let turned = (high * (SQRT_2 - 1.0)).lt(low);
    let t = L::select(turned, low - high, low) / L::select(turned, low + high, high);

    // For |t| ≤ tan π/8, twenty terms of t − t³/3 + t⁵/5 − … leave less than 2⁻⁵⁶ t.
    let square = t * t;
    let fourth = square * square;
    let (mut added, mut taken) = (t.constant(1.0 / 37.0), t.constant(1.0 / 39.0));
    for power in [33.0, 29.0, 25.0, 21.0, 17.0, 13.0, 9.0, 5.0, 1.0] {
        added = added * fourth + 1.0 / power;
        taken = taken * fourth + 1.0 / (power + 2.0);
    }
    let rest = t * (added - taken * square);
    let shallow = L::select(turned, rest + FRAC_PI_4, rest);
    L::select(x.lt(y), -shallow + FRAC_PI_2, shallow)
}
