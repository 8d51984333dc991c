//! Quadratics that were raised to cubics in floating point, as converters of TrueType outlines make them.
//! They are arches, and their curve depends only on how their points were rounded.

use super::formulas::{Quadratic, cross};
use crate::exact::Ring;
use crate::kernel::numbers::ball::Ball;
use crate::kernel::numbers::twofold::Twofold;
use crate::kernel::numbers::twofold_ball::are_moderate;
use crate::kernel::tile::{Marks, Tile};
use crate::segment::Coordinate;
use crate::simd::{Lanes, Mask, each};

/// Settles the arches whose a, b and c are sure to share a sign, and whose A and Δ are sure too.
#[inline(always)]
pub(super) fn sieve<L: Lanes, T: Coordinate>(token: L::Token, tile: &mut Tile<'_, T, 8>) {
    tile.sweep::<L, 0>(
        token,
        #[inline(always)]
        |points| {
            let legs = each!(i in 6 => Ball::rounded(points[i + 2] - points[i]));
            let Quadratic { a, b, c } = Quadratic::curvature(&legs);
            let (least, most) =
                (a.value.min(b.value).min(c.value), a.value.max(b.value).max(c.value));
            let is_arch = (a.radius + b.radius + c.radius).lt(least.max(-most));
            let [leading, discriminant] = by_third_difference(points, &legs, a);
            let marks = Marks {
                crunode_or_hyperbola: discriminant.value.below(0.0).bits(),
                zero_discriminant: discriminant.value.is_zero().bits(),
                zero_leading: leading.value.is_zero().bits(),
                ..Marks::default()
            };
            (marks, are_moderate(points) & is_arch & leading.is_sure() & discriminant.is_sure(), [])
        },
    );
}

/// Returns A and Δ. With the third difference f = d2 − 2d1 + d0, A = (d1 − d0) × f and B = d0 × f, and
/// Δ = B² − 4Aa. Error-free sums give f however small it is, and then none of these cancels.
#[inline(always)]
pub(super) fn by_third_difference<L: Lanes>(
    points: &[L; 8],
    legs: &[Ball<L>; 6],
    a: Ball<L>,
) -> [Ball<L>; 2] {
    let [x, y] = each!(axis in 2 => {
        let (outer, inner) = (Twofold::sum(points[6 + axis], -points[axis]), Twofold::sum(points[4 + axis], -points[2 + axis]));
        let thrice = Twofold::sum(inner.high * 2.0, inner.high);
        let lows = Ball::rounded(outer.low - thrice.low) - Ball::rounded(inner.low * 3.0);
        Ball::rounded(outer.high - thrice.high) + lows
    });
    let leading = cross(&(legs[2] - legs[0]), &(legs[3] - legs[1]), &x, &y);
    let linear = cross(&legs[0], &legs[1], &x, &y);
    [leading, linear * linear - (leading * a).times(4)]
}
