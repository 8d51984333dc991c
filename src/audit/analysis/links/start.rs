//! Whether a contour's nodes would pair better if one master started elsewhere, or ran the other way.
//!
//! A pairing is judged by its *shrinkage*: the share of the control polygon's length that is lost
//! halfway, because paired legs point different ways. Legs that turn by θ lose 1 − cos(θ/2). It looks
//! at directions alone, so a hairline pairs as well with a black master as a regular does.

use super::super::geometry::{cross, dot, minus};
use super::Pair;
use crate::glyph::NodeKind;
use crate::segment::Point;

/// A pairing that loses less than this is sound: all its legs may turn by 20°.
const SOUND: f64 = 0.015;

/// With a better start, a contour that was not meant to turn is left with less than this: 10°.
const UNTURNED: f64 = 0.004;

/// A contour that turns as a whole keeps its shape to within this.
const ALIKE: f64 = 0.06;

/// Every start is tried on this many legs, and only the best on all.
const SAMPLED_LEGS: usize = 96;

pub(in crate::audit) struct Restart {
    /// The second master's node that belongs with the first master's first.
    pub shift: usize,
    pub is_reversed: bool,
    /// Its shrinkage, as a share of the stored pairing's.
    pub share: f64,
    /// Halfway, the greatest distance of a node from where it should be.
    pub misplacement: f64,
}

fn norm(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

fn shrinkage(legs: impl Iterator<Item = [Point; 2]>) -> f64 {
    let (apart, together) = legs.fold((0.0, 0.0), |(apart, together), [a, b]| {
        (apart + norm(a) + norm(b), together + norm([a[0] + b[0], a[1] + b[1]]))
    });
    if apart > 0.0 { 1.0 - together / apart } else { 0.0 }
}

impl Pair<'_> {
    /// The second master's node that is paired with node `index` of the first.
    fn partner(&self, index: usize, (shift, is_reversed): (usize, bool)) -> usize {
        let count = self.kinds.len();
        (if is_reversed { shift + count - index } else { shift + index }) % count
    }

    fn legs(&self, pairing: (usize, bool), step: usize) -> impl Iterator<Item = [Point; 2]> {
        let [a, b] = self.points;
        (0..a.len()).step_by(step).map(move |i| {
            let next = if i + 1 == a.len() { 0 } else { i + 1 };
            [
                minus(a[next], a[i]),
                minus(b[self.partner(next, pairing)], b[self.partner(i, pairing)]),
            ]
        })
    }

    /// The share of the second master that no turning and scaling of the first accounts for.
    fn unlikeness(&self) -> f64 {
        let sum = |times: fn([Point; 2]) -> f64| self.legs((0, false), 1).map(times).sum::<f64>();
        let (along, across) = (sum(|[a, b]| dot(a, b)), sum(|[a, b]| cross(a, b)));
        1.0 - (along * along + across * across)
            / (sum(|[a, _]| dot(a, a)) * sum(|[_, b]| dot(b, b)))
    }

    fn best_pairing(&self) -> ((usize, bool), f64) {
        let (count, is_on_curve) =
            (self.kinds.len(), |index: usize| self.kinds[index] != NodeKind::OffCurve);
        let starts = (0..count).filter(|&shift| is_on_curve(shift) == is_on_curve(0));
        let pairings = starts.flat_map(|shift| [(shift, false), (shift, true)]);
        let step = count.div_ceil(SAMPLED_LEGS);
        // A long leg loses nothing with a short partner, so the nodes must also travel less far.
        let travel = |pairing| {
            let way = |i: usize| minus(self.points[1][self.partner(i, pairing)], self.points[0][i]);
            let ways: Vec<_> = (0..count).step_by(step).map(way).collect();
            let sum = ways.iter().fold([0.0; 2], |[x, y], [u, v]| [x + u, y + v]);
            ways.iter().map(|&way| dot(way, way)).sum::<f64>() - dot(sum, sum) / ways.len() as f64
        };
        let stored = travel((0, false));
        let nearer = pairings.filter(|&pairing| travel(pairing) <= stored);
        let scored = nearer.map(|pairing| (pairing, shrinkage(self.legs(pairing, step))));
        let best = scored.min_by(|a, b| a.1.total_cmp(&b.1)).map_or((0, false), |best| best.0);
        (best, shrinkage(self.legs(best, 1)))
    }

    /// Whether the contour turns as a whole, to an angle that no other start would explain.
    pub fn turns_on_purpose(&self) -> bool {
        self.unlikeness() < ALIKE && self.best_pairing().1 > UNTURNED
    }

    /// The best pairing, if the stored one is not sound and is not that.
    pub fn restart(&self) -> Option<Restart> {
        let ([a, b], count) = (self.points, self.kinds.len());
        // This spares nearly every contour the square roots: no leg turns by over 20°.
        let keeps_direction = |[p, q]: [Point; 2]| cross(p, q).abs() <= 0.36 * dot(p, q);
        let mut legs =
            (1..=count).map(|i| [a, b].map(|points| minus(points[i % count], points[i - 1])));
        if legs.all(keeps_direction) {
            return None;
        }
        let stored = shrinkage(self.legs((0, false), 1));
        let (pairing, best) = (stored > SOUND).then(|| self.best_pairing())?;
        (pairing != (0, false) && !self.turns_on_purpose()).then(|| {
            let misplacement = (0..count)
                .map(|i| 0.5 * norm(minus(b[i], b[self.partner(i, pairing)])))
                .fold(0.0, f64::max);
            Restart { shift: pairing.0, is_reversed: pairing.1, share: best / stored, misplacement }
        })
    }
}
