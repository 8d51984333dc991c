//! Affine maps of the plane.

use crate::segment::Point;

/// As SVG's `matrix(a b c d e f)`.
pub(crate) type Matrix = [f64; 6];

pub(crate) const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

/// The map that applies `inner` first, and then `outer`.
pub(crate) fn product(outer: Matrix, inner: Matrix) -> Matrix {
    let ([a, b, c, d, ..], [g, h, i, j, k, l]) = (outer, inner);
    let [e, f] = apply(outer, [k, l]);
    [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, e, f]
}

#[inline]
pub(crate) fn apply([a, b, c, d, e, f]: Matrix, [x, y]: Point) -> Point {
    [a * x + c * y + e, b * x + d * y + f]
}
