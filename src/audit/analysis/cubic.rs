//! The one kind of curve that the analyses of ink and of motion work with.

use crate::audit::bounds::Bounds;
use crate::segment::Point;
use crate::segment::vector::{between, cross, differ, dot, minus};

/// A polynomial cubic. Lines and quadratics are raised to it, which keeps their parameters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cubic(pub [Point; 4]);

impl Cubic {
    /// From the first two and the last two control points of a segment of degree 1, 2 or 3.
    #[inline(always)]
    pub fn raised(degree: usize, [start, second, last_but_one, end]: [Point; 4]) -> Self {
        let share = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0][degree];
        Self([start, between(start, second, share), between(end, last_but_one, share), end])
    }

    pub fn of_line(start: Point, end: Point) -> Self {
        Self::raised(1, [start, end, start, end])
    }

    /// The cubic that passes these points at 0, ⅓, ⅔ and 1.
    pub fn through([a, b, c, d]: [Point; 4]) -> Self {
        let handle = |a: Point, b: Point, c: Point, d: Point| {
            [0, 1].map(|k| (-5.0 * a[k] + 18.0 * b[k] - 9.0 * c[k] + 2.0 * d[k]) / 6.0)
        };
        Self([a, handle(a, b, c, d), handle(d, c, b, a), d])
    }

    #[inline]
    pub fn start(&self) -> Point {
        self.0[0]
    }

    #[inline]
    pub fn end(&self) -> Point {
        self.0[3]
    }

    #[inline]
    pub fn chord(&self) -> Point {
        minus(self.end(), self.start())
    }

    pub fn reversed(&self) -> Self {
        let [p0, p1, p2, p3] = self.0;
        Self([p3, p2, p1, p0])
    }

    #[inline(always)]
    pub fn bounds(&self) -> Bounds {
        let of = |index: usize| Bounds { low: self.0[index], high: self.0[index] };
        of(0).union(of(1)).union(of(2).union(of(3)))
    }

    /// The same curve gives the same halves in either direction, to the bit.
    #[inline]
    pub fn halves(&self) -> [Self; 2] {
        let middle = |p: Point, q: Point| [0.5 * (p[0] + q[0]), 0.5 * (p[1] + q[1])];
        let [p0, p1, p2, p3] = self.0;
        let (a, b, c) = (middle(p0, p1), middle(p1, p2), middle(p2, p3));
        let (ab, bc) = (middle(a, b), middle(b, c));
        let centre = middle(ab, bc);
        [Self([p0, a, ab, centre]), Self([centre, bc, c, p3])]
    }

    /// The polar form, which gives the point at t for (t, t, t).
    fn blossom(&self, [r, s, t]: [f64; 3]) -> Point {
        let [p0, p1, p2, p3] = self.0;
        let (a, b, c) = (between(p0, p1, r), between(p1, p2, r), between(p2, p3, r));
        between(between(a, b, s), between(b, c, s), t)
    }

    pub fn at(&self, t: f64) -> Point {
        self.blossom([t; 3])
    }

    pub fn part(&self, s: f64, t: f64) -> Self {
        Self([[s, s, s], [s, s, t], [s, t, t], [t, t, t]].map(|at| self.blossom(at)))
    }

    /// How many halvings bring every piece within `tolerance` of its chord, compared at equal t.
    pub fn halvings_to_flatten(&self, tolerance: f64) -> u32 {
        let [p0, p1, p2, p3] = self.0;
        let bend = |a, b, c| taxicab(minus(minus(c, b), minus(b, a)));
        // A cubic is within ¾ of its greater second difference from its chord, and each halving
        // quarters that.
        let ratio = 0.75 * bend(p0, p1, p2).max(bend(p1, p2, p3)) / tolerance;
        (ratio.ceil() as u64).next_power_of_two().ilog2().div_ceil(2)
    }

    /// Whether it only ever advances along its chord, and so cannot meet itself.
    #[inline]
    pub fn advances(&self) -> bool {
        let ([p0, p1, p2, p3], chord) = (self.0, self.chord());
        let along = |p, q| dot(minus(q, p), chord) >= 0.0;
        along(p0, p1) & along(p1, p2) & along(p2, p3) & differ(chord, [0.0; 2])
    }

    /// The signed area that it sweeps about the origin, by Green's formula.
    #[inline]
    pub fn swept_area(&self) -> f64 {
        let [p0, p1, p2, p3] = self.0;
        let (a, b, c) = (minus(p1, p0), minus(p2, p0), minus(p3, p0));
        0.15 * (cross(a, b) + cross(a, c) + 2.0 * cross(b, c)) + 0.5 * cross(self.0[0], c)
    }

    /// Gravesen's estimate, the mean of the chord and the control polygon.
    #[inline]
    pub fn rough_length(&self) -> f64 {
        let [p0, p1, p2, p3] = self.0;
        let sides = [minus(p1, p0), minus(p2, p1), minus(p3, p2), minus(p3, p0)];
        let [a, b, c, d] =
            wide::f64x4::from_array(sides.map(|side| dot(side, side))).sqrt().to_array();
        0.5 * ((a + b) + (c + d))
    }

    /// How often it crosses the ray to the right of a point, upwards less downwards.
    #[inline]
    pub fn crossings_right_of(&self, point: Point) -> i32 {
        let above = self.0.iter().map(|own| u8::from(own[1] > point[1])).sum::<u8>();
        if above % 4 == 0 { 0 } else { self.crossings_at_height_of(point) }
    }

    fn crossings_at_height_of(&self, point: Point) -> i32 {
        let ends = i32::from(self.end()[1] > point[1]) - i32::from(self.start()[1] > point[1]);
        let bounds = self.bounds();
        if bounds.high[0] < point[0] {
            0
        } else if bounds.low[0] > point[0] || bounds.extent() < 1.0 {
            ends
        } else {
            self.halves().iter().map(|half| half.crossings_right_of(point)).sum()
        }
    }
}

/// |x| + |y|, which is at least the length.
#[inline]
pub(super) fn taxicab([x, y]: Point) -> f64 {
    x.abs() + y.abs()
}
