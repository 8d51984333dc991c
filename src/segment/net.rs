//! One rational Bézier segment in floating point, evaluated and cut by De Casteljau's algorithm.
//!
//! The results are rounded, so they serve to measure and to draw. No class is decided with them.

use std::ops::{Add, Mul, Sub};

use super::Point;
use super::vector::lerp;

/// Nets of up to this many points are evaluated without allocating.
const POINTS_ON_STACK: usize = 8;

/// The control net of a segment of any degree: its homogeneous points (wx, wy, w). The weights may
/// have any sign.
#[derive(Clone, Debug)]
pub(crate) struct Net<N = f64>(pub Vec<[N; 3]>);

/// A number type in which a net can be cut: `f64`, or one of higher precision.
pub(crate) trait Scalar:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn from_f64(value: f64) -> Self;

    /// Returns a / b to the precision of this type.
    fn from_ratio(a: f64, b: f64) -> Self;
}

impl Scalar for f64 {
    fn from_f64(value: f64) -> Self {
        value
    }

    fn from_ratio(a: f64, b: f64) -> Self {
        a / b
    }
}

impl Net {
    /// Makes the net of these control points. Without `weights`, the segment is polynomial.
    #[cfg(any(test, feature = "audit"))]
    pub fn new(points: &[Point], weights: Option<&[f64]>) -> Self {
        let homogeneous = |(i, &[x, y]): (usize, &Point)| {
            let w = weights.map_or(1.0, |weights| weights[i]);
            [w * x, w * y, w]
        };
        Self(points.iter().enumerate().map(homogeneous).collect())
    }

    /// Returns the point at `t`, which is not finite at a pole.
    pub fn at(&self, t: f64) -> Point {
        let [point] = self.reduce(t);
        project(point)
    }

    /// Returns the point at `t`, and a vector of no particular length in the direction of motion
    /// there. The vector is zero where the segment stands still.
    #[cfg(any(test, feature = "audit"))]
    pub fn tangent(&self, t: f64) -> (Point, Point) {
        let [a, b] = self.reduce(t);
        (project(lerp(a, b, t)), [0, 1].map(|axis| b[axis] * a[2] - a[axis] * b[2]))
    }

    /// Takes De Casteljau's steps at `t` until `K` points are left. The net must have at least `K`.
    pub fn reduce<const K: usize>(&self, t: f64) -> [[f64; 3]; K] {
        let (mut on_stack, mut on_heap) = ([[0.0; 3]; POINTS_ON_STACK], Vec::new());
        let points = on_stack.get_mut(..self.0.len()).unwrap_or_else(|| {
            on_heap.resize(self.0.len(), [0.0; 3]);
            &mut on_heap
        });
        points.copy_from_slice(&self.0);
        for last in (K..points.len()).rev() {
            for i in 0..last {
                points[i] = lerp(points[i], points[i + 1], t);
            }
        }
        std::array::from_fn(|i| points[i])
    }

    pub fn start(&self) -> Point {
        project(self.0[0])
    }

    pub fn end(&self) -> Point {
        project(self.0[self.0.len() - 1])
    }
}

impl<N: Scalar> Net<N> {
    /// Returns the pieces before and after `t`.
    pub fn split(self, t: N) -> [Self; 2] {
        let (mut after, s) = (self.0, N::from_f64(1.0) - t);
        let mut before = Vec::with_capacity(after.len());
        for last in (0..after.len()).rev() {
            before.push(after[0]);
            for i in 0..last {
                after[i] = [0, 1, 2].map(|k| after[i][k] * s + after[i + 1][k] * t);
            }
        }
        [Self(before), Self(after)]
    }

    /// Returns the piece between two parameters, where 0 ≤ `from` ≤ `to`.
    pub fn between(self, from: f64, to: f64) -> Self {
        let [head, _] = self.split(N::from_f64(to));
        let [_, piece] =
            head.split(if from < to { N::from_ratio(from, to) } else { N::from_f64(1.0) });
        piece
    }

    pub fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }
}

/// Returns the point of the plane that a homogeneous point stands for.
pub(crate) fn project([x, y, w]: [f64; 3]) -> Point {
    [x / w, y / w]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::segment::vector::{cross, distance, dot};

    #[test]
    fn a_piece_of_a_circle_has_its_points_and_tangents() {
        let arc = Net::new(&[[5.0, 0.0], [5.0, 5.0], [0.0, 5.0]], Some(&[1.0, 1.0, 2.0]));
        let (point, direction) = arc.tangent(0.5);
        assert_eq!((point, arc.at(0.5)), ([3.0, 4.0], [3.0, 4.0]));
        assert!(dot(point, direction) == 0.0 && cross(point, direction) > 0.0);
        let piece = arc.clone().between(0.25, 0.75);
        for (t, u) in [(0.0, 0.25), (0.5, 0.5), (1.0, 0.75)] {
            assert!(distance(piece.at(t), arc.at(u)) < 1e-14);
        }
    }

    #[test]
    fn a_net_too_long_for_the_stack_is_evaluated() {
        let line: Vec<Point> = (0..=2 * POINTS_ON_STACK).map(|i| [i as f64, 1.0]).collect();
        assert_eq!(Net::new(&line, None).at(0.5), [POINTS_ON_STACK as f64, 1.0]);
    }
}
