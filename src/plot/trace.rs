//! Rational curves as polylines, by subdivision. Poles need no search: what is out of view is cut.

use super::View;
use crate::segment::net::project;
use crate::segment::vector::{distance, lerp};
use crate::segment::{Net, Point};

/// How far a chord may stray from the curve, in pixels.
const TOLERANCE: f64 = 0.08;
/// These limit the halvings of one piece, and of all pieces together. Where a curve is 0/0, no
/// piece ever becomes flat.
const DEPTH: u32 = 400;
const SPLITS: usize = 20_000;

/// A straight piece of a traced curve.
pub(super) struct Chord {
    pub ends: [Point; 2],
    pub parameters: [f64; 2],
}

impl Net {
    /// The rest of the curve: from t = 0 down through t = ∞ to t = 1.
    pub fn complement(&self) -> Self {
        let signs = [1.0, -1.0].into_iter().cycle();
        Self(self.0.iter().zip(signs).map(|(point, sign)| point.map(|v| v * sign)).collect())
    }

    pub(super) fn in_pixels(&self, view: &View) -> Self {
        Self(self.0.iter().map(|&point| view.homogeneous_pixel(point)).collect())
    }

    /// Returns the chords, in order, of a curve that is given in pixels. Some may reach out of
    /// view.
    pub(super) fn chords(&self, view: &View) -> Vec<Chord> {
        let mut chords = Vec::new();
        let mut pending = vec![(self.clone(), [0.0, 1.0], 0)];
        let mut splits = 0;
        while let Some((piece, [from, to], depth)) = pending.pop() {
            if piece.is_hidden(view) {
                continue;
            }
            if let Some(ends) = piece.as_chord() {
                chords.push(Chord { ends, parameters: [from, to] });
            } else if depth < DEPTH && splits < SPLITS {
                splits += 1;
                let ([left, right], middle) = (piece.split(0.5), f64::midpoint(from, to));
                pending
                    .extend([(right, [middle, to], depth + 1), (left, [from, middle], depth + 1)]);
            }
        }
        chords
    }

    /// A point shows only if x and x − w · width differ in sign, whatever the sign of w; so for y.
    fn is_hidden(&self, view: &View) -> bool {
        let beyond = |axis: usize, sign: f64| {
            self.0
                .iter()
                .all(|p| sign * p[axis] > 0.0 && sign * (p[axis] - p[2] * view.size[axis]) > 0.0)
        };
        self.0.iter().all(|point| point[2] == 0.0)
            || (0..2).any(|axis| beyond(axis, 1.0) || beyond(axis, -1.0))
    }

    /// Returns the piece's ends, if it is flat enough to draw as a line. With weights of one sign,
    /// the piece lies in the hull of its points.
    fn as_chord(&self) -> Option<[Point; 2]> {
        let (first, last) = (*self.0.first()?, *self.0.last()?);
        let (p, q) = (project(first), project(last));
        let (step, length) = ([q[0] - p[0], q[1] - p[1]], distance(p, q));
        let is_near = |&point: &[f64; 3]| {
            let r = project(point);
            let along = ((r[0] - p[0]) * step[0] + (r[1] - p[1]) * step[1]) / (length * length);
            let foot = lerp(p, q, if length > 0.0 { along.clamp(0.0, 1.0) } else { 0.0 });
            (point[2] > 0.0) == (first[2] > 0.0) && distance(r, foot) <= TOLERANCE
        };
        self.0.iter().all(is_near).then_some([p, q])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::Bounds;

    #[test]
    fn both_branches_of_a_hyperbola_are_traced_and_never_joined() {
        let mut bounds = Bounds::default();
        bounds.include([[-4.0, -4.0], [4.0, 4.0]]);
        let view = View::fit(bounds, [512.0, 512.0], false);
        // xy = 1, with a pole at each end of either half; a unit is 50 pixels.
        let branch = Net(vec![[2.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 2.0, 0.0]]);
        for (half, side) in [(branch.clone(), 1.0), (branch.complement(), -1.0)] {
            let chords = half.in_pixels(&view).chords(&view);
            for chord in &chords {
                let [x, y] = lerp(chord.ends[0], chord.ends[1], 0.5).map(|v| (v - 256.0) / 50.0);
                assert!(x * side > 0.0 && (x * y - 1.0).abs() / x.hypot(y) < TOLERANCE / 50.0);
            }
            assert!(!view.shows(chords[0].ends[0]) && !view.shows(chords.last().unwrap().ends[1]));
        }
    }
}
