//! Parts of segments, and the lines that separate their control polygons.

use super::{Budget, Outline, Point, between, cross, distance, dot, minus};

/// How often a pair of segments is halved in search of separating lines.
const HALVINGS: u32 = 10;

/// A rational Bézier curve with at most `N` control points.
#[derive(Clone, Copy)]
pub(super) struct Piece<const N: usize> {
    points: [Point; N],
    weights: [f64; N],
    len: usize,
}

impl<const N: usize> Piece<N> {
    pub fn new(outline: &Outline, index: usize) -> Self {
        let (points, weights) = (outline.points(index), outline.weights(index).unwrap_or(&[]));
        let mut piece = Self { points: [[0.0; 2]; N], weights: [1.0; N], len: points.len() };
        piece.points[..points.len()].copy_from_slice(points);
        piece.weights[..weights.len()].copy_from_slice(weights);
        piece
    }

    pub fn points(&self) -> &[Point] {
        &self.points[..self.len]
    }

    pub fn halves(&self) -> [Self; 2] {
        let (mut first, mut second) = (*self, *self);
        for round in 1..self.len {
            let Self { points, weights, .. } = &mut second;
            for i in 0..self.len - round {
                let sum = weights[i] + weights[i + 1];
                points[i] = between(points[i], points[i + 1], weights[i + 1] / sum);
                weights[i] = sum / 2.0;
            }
            (first.points[round], first.weights[round]) = (points[0], weights[0]);
        }
        [first, second]
    }

    /// Whether it keeps within `tolerance` of its chord, and runs along it at a steady pace.
    pub fn is_flat(&self, tolerance: f64) -> bool {
        let (points, degree) = (self.points(), self.len - 1);
        let steady = |i| between(points[0], points[degree], i as f64 / degree as f64);
        (1..degree).all(|i| distance(points[i], steady(i)) <= tolerance)
            && self.weights[..self.len].windows(2).all(|w| (w[1] / w[0] - 1.0).abs() <= 0.01)
    }
}

/// Whether a line shows that two curves meet only at their joins. `joins` says whether `b` follows
/// `a`, and whether `a` follows `b`.
pub(super) fn separated(a: &[Point], b: &[Point], joins: [bool; 2]) -> bool {
    match joins {
        [false, false] => beside(a, b) || beside(b, a) || beyond(a, b),
        [true, false] => part_at_join(a, b),
        [false, true] => part_at_join(b, a),
        [true, true] => false,
    }
}

/// Whether lines separate the parts of two curves that no one line separates.
pub(super) fn halves_separated<const N: usize>(
    pair: [&Piece<N>; 2],
    joins: [bool; 2],
    budget: &mut Budget,
) -> bool {
    halve(pair, joins, HALVINGS, budget)
}

fn halve<const N: usize>(
    [a, b]: [&Piece<N>; 2],
    joins: [bool; 2],
    halvings: u32,
    budget: &mut Budget,
) -> bool {
    if halvings == 0 || a.len + b.len == 4 || budget.spend(1).is_none() {
        return false;
    }
    let (a, b, joins) = if a.len == 2 { (b, a, [joins[1], joins[0]]) } else { (a, b, joins) };
    let [first, second] = a.halves();
    [(&first, [joins[1], false]), (&second, [false, joins[0]])].into_iter().all(|(half, joins)| {
        separated(b.points(), half.points(), joins) || halve([b, half], joins, halvings - 1, budget)
    })
}

fn chord(points: &[Point]) -> Point {
    minus(points[points.len() - 1], points[0])
}

fn part_at_join(before: &[Point], after: &[Point]) -> bool {
    let (u, v) = (chord(before), chord(after));
    let (u_length, v_length) = (dot(u, u).sqrt(), dot(v, v).sqrt());
    let ahead = [u[0] * v_length + v[0] * u_length, u[1] * v_length + v[1] * u_length];
    let end = before[before.len() - 1];
    dot(u, ahead) > 0.0
        && dot(v, ahead) > 0.0
        && before.iter().all(|&p| dot(minus(p, end), ahead) <= 0.0)
        && after.iter().all(|&p| dot(minus(p, after[0]), ahead) >= 0.0)
}

/// Whether a line parallel to `a`'s chord separates them.
fn beside(a: &[Point], b: &[Point]) -> bool {
    let along = chord(a);
    disjoint(a, b, |p| cross(along, minus(p, a[0])))
}

/// Whether a line across `a`'s chord separates them.
fn beyond(a: &[Point], b: &[Point]) -> bool {
    let along = chord(a);
    disjoint(a, b, |p| dot(along, minus(p, a[0])))
}

fn disjoint(a: &[Point], b: &[Point], height: impl Fn(Point) -> f64) -> bool {
    // A node on the other curve may round to either side, and must get one answer for both of its
    // segments. So a gap this small, against the heights, is no proof.
    const ROUNDING: f64 = 1e-6;
    let range = |points: &[Point]| {
        let heights = points.iter().map(|&p| height(p));
        heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), h| (low.min(h), high.max(h)))
    };
    let ((a_low, a_high), (b_low, b_high)) = (range(a), range(b));
    (b_low - a_high).max(a_low - b_high) > ROUNDING * dot(chord(a), chord(a))
}
