//! Whether contours or components would pair better in another order.
//!
//! Each is summed up by its place and size within the glyph's box. A pairing costs the squares of the
//! differences. In a source, only those with equally many nodes may trade places.

use std::collections::BTreeMap;

use super::super::geometry::minus;
use super::Link;
use crate::audit::bounds::Bounds;
use crate::glyph::Part;
use crate::segment::Point;

/// In a larger group of like contours, only this many trade places: those that fit worst.
const TRADERS: usize = 48;

/// A centre, a width and height, the signed root of an area, and a lean.
type Summary = [f64; 6];

pub(in crate::audit) struct Swap {
    /// Each part of the first master that is paired wrongly, with its right partner in the second.
    pub moves: Vec<(Part, Part)>,
    /// The cost of that pairing, as a share of the stored one's.
    pub share: f64,
    /// Halfway, about how far the worst of them is from where it should be.
    pub misplacement: f64,
}

impl Link<'_> {
    pub fn swaps(self) -> Vec<Swap> {
        let mut swaps = Vec::new();
        let [from, to] = self.drawings;
        if from.contours.len() > 1 {
            // A compiler splits curves as each pairing needs, so its counts of nodes tell nothing.
            let mut by_count = BTreeMap::<usize, Vec<_>>::new();
            self.pairs().for_each(|pair| {
                by_count
                    .entry(if from.is_compiled { 0 } else { pair.kinds.len() })
                    .or_default()
                    .push(pair)
            });
            by_count.retain(|_, group| group.len() > 1);
            let place = (!by_count.is_empty())
                .then(|| placing([from, to].map(|it| Bounds::of(&it.points))));
            for (group, place) in
                by_count.values().filter_map(|group| Some((group, place.as_ref()?)))
            {
                let summed_up = |pair: &super::Pair| {
                    let ([first, _, second], [a, b]) = (pair.areas(), pair.points);
                    let summaries = [
                        summary(a.iter().map(|&point| place(point)), first),
                        summary(b.iter().copied(), second),
                    ];
                    (Part::Node { contour: pair.contour, index: 0 }, summaries)
                };
                swaps.extend(best_order(group.iter().map(summed_up).collect()));
            }
        }
        if from.components.len() > 1 {
            swaps.extend(self.swaps_of_components());
        }
        swaps
    }

    fn swaps_of_components(self) -> Vec<Swap> {
        let mut by_base = BTreeMap::<&str, Vec<_>>::new();
        for (index, (a, b)) in
            self.drawings[0].components.iter().zip(&self.drawings[1].components).enumerate()
        {
            // Mirrored copies of one base have offsets that cannot be compared.
            if let (Some(first), Some(second)) = (a.transform, b.transform)
                && a.base == b.base
            {
                let summaries = [first, second]
                    .map(|[a, _, _, d, x, y]| [x, y, 1e4 * a.signum(), 1e4 * d.signum(), 0.0, 0.0]);
                by_base.entry(&a.base).or_default().push((Part::Component(index), summaries));
            }
        }
        by_base.into_values().filter(|group| group.len() > 1).filter_map(best_order).collect()
    }
}

/// The map from the first box onto the second.
fn placing([from, to]: [Bounds; 2]) -> impl Fn(Point) -> Point {
    move |point| {
        [0, 1].map(|k| {
            let share = (point[k] - from.low[k]) / (from.high[k] - from.low[k]);
            to.low[k] + if share.is_finite() { share * (to.high[k] - to.low[k]) } else { 0.0 }
        })
    }
}

/// The lean tells the two strokes of an X apart: it compares the extents along the two diagonals.
fn summary(points: impl Iterator<Item = Point>, area: f64) -> Summary {
    let grown = |[upright, turned]: [Bounds; 2], [x, y]: Point| {
        [upright.union(Bounds::of(&[[x, y]])), turned.union(Bounds::of(&[[x + y, x - y]]))]
    };
    let [Bounds { low, high }, turned] = points.fold([Bounds::EMPTY; 2], grown);
    let ([width, height], [rising, falling]) = (minus(high, low), minus(turned.high, turned.low));
    let (root, lean) = (area.abs().sqrt().copysign(area), 0.5 * (rising - falling));
    [low[0] + high[0], low[1] + high[1], width, height, root, lean].map(|value| 0.5 * value)
}

fn cost(a: &Summary, b: &Summary) -> f64 {
    a.iter().zip(b).map(|(p, q)| (p - q) * (p - q)).sum()
}

/// Trades pairs of partners for as long as that lowers the cost.
fn best_order(mut group: Vec<(Part, [Summary; 2])>) -> Option<Swap> {
    if group.len() > TRADERS {
        group.sort_by(|a, b| cost(&b.1[0], &b.1[1]).total_cmp(&cost(&a.1[0], &a.1[1])));
        group.truncate(TRADERS);
    }
    let of = |first: usize, second: usize| cost(&group[first].1[0], &group[second].1[1]);
    let mut partners: Vec<usize> = (0..group.len()).collect();
    for _ in 0..group.len() {
        let before = partners.clone();
        for (i, j) in (0..group.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            if of(i, partners[j]) + of(j, partners[i]) < of(i, partners[i]) + of(j, partners[j]) {
                partners.swap(i, j);
            }
        }
        if partners == before {
            break;
        }
    }
    let moved: Vec<usize> = (0..group.len()).filter(|&i| partners[i] != i).collect();
    let [best, stored] = [true, false].map(|is_best| {
        moved.iter().map(|&i| of(i, if is_best { partners[i] } else { i })).sum::<f64>()
    });
    let apart = |&i: &usize| 0.5 * cost(&group[i].1[1], &group[partners[i]].1[1]).sqrt();
    (!moved.is_empty()).then(|| Swap {
        moves: moved.iter().map(|&i| (group[i].0, group[partners[i]].0)).collect(),
        share: best / stored,
        misplacement: moved.iter().map(apart).fold(0.0, f64::max),
    })
}
