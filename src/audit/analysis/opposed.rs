//! Ink that winds against the ink that it meets, and the cause of that.
//!
//! Either a whole contour runs the wrong way, and cancels the ink that it overlaps; or a contour
//! has crossed over itself or another, and a piece of it has turned inside out.

use std::collections::HashSet;

use super::fill::{Edge, Fill, OUTSIDE, Position, Tone};

/// A contour with this share of its area in opposed ink is no counter that pokes out: it was meant
/// as ink.
const MEANT_AS_INK: f64 = 0.15;

/// A white patch is a contour's own hole if the contour draws this share of its rim.
const SHARE_OF_RIM: f64 = 0.2;

#[derive(Default)]
pub(in crate::audit) struct Opposed {
    /// The patches that have turned inside out, in order.
    pub twisted: Vec<usize>,
    pub reversed: Vec<Reversed>,
    /// The patches that the reversed contours make, of ink and of white, in order.
    pub by_reversal: Vec<usize>,
}

/// A contour that runs against the ink that it overlaps.
pub(in crate::audit) struct Reversed {
    /// The start of its longest stretch along a hole.
    pub position: Position,
    /// The segments round that hole, or its own along it.
    pub rim: Vec<usize>,
    /// A contour that it meets.
    pub other: usize,
    /// The ink that it cancels.
    pub area: f64,
    pub thickness: f64,
}

impl Opposed {
    pub fn of(fill: &Fill) -> Self {
        let has = |tone| fill.patches().iter().any(|patch| patch.tone == tone);
        let mut opposed = Self::default();
        if fill.has_no_contacts() || !(has(Tone::Positive) && has(Tone::Negative)) {
            return opposed;
        }
        let mut edges: Vec<Edge> = fill.edges().collect();
        edges.sort_by_key(|edge| edge.cluster());
        let mut explained = HashSet::new();
        for cluster in edges.chunk_by(|a, b| a.cluster() == b.cluster()) {
            let patches = distinct(cluster.iter().flat_map(|edge| edge.patches()));
            let [positive, negative] = [Tone::Positive, Tone::Negative].map(|tone| {
                patches.iter().copied().filter(move |&it| fill.patches()[it].tone == tone)
            });
            let (tone, lesser) =
                match area_of(fill, positive.clone()) < area_of(fill, negative.clone()) {
                    true => (Tone::Positive, positive),
                    false => (Tone::Negative, negative),
                };
            opposed.twisted.extend(lesser);
            let contours = cluster.chunk_by(|a, b| a.contour() == b.contour());
            let mut suspects: Vec<_> =
                contours.filter_map(|edges| Suspect::of(fill, edges, tone)).collect();
            // A counter that holds a reversed contour has opposed ink in it too, but a lesser share.
            suspects.sort_by(|a, b| b.share.total_cmp(&a.share));
            for suspect in suspects {
                let others = [cluster[0], cluster[cluster.len() - 1]].map(Edge::contour);
                let other = others.into_iter().find(|&it| it != suspect.edges[0].contour());
                if let Some(other) =
                    other.filter(|_| !suspect.ink.iter().all(|it| explained.contains(it)))
                {
                    explained.extend(suspect.ink.iter().copied());
                    opposed.add_reversed(fill, suspect, other);
                }
            }
        }
        opposed.twisted = distinct(opposed.twisted);
        opposed.twisted.retain(|patch| !explained.contains(patch));
        opposed.by_reversal = distinct(opposed.by_reversal);
        opposed
    }

    /// A contour that only touches the other ink leaves no hole, and is no fault.
    fn add_reversed(
        &mut self,
        fill: &Fill,
        Suspect { edges, inside, ink, .. }: Suspect,
        other: usize,
    ) {
        let (outside, tone_on) =
            (1 - inside, |edge: &Edge, side: usize| fill.patches()[edge.patches()[side]].tone);
        let is_along_hole =
            |it: &&Edge| tone_on(it, inside) == Tone::White && tone_on(it, outside) != Tone::White;
        let mut along: Vec<Edge> = edges.iter().filter(is_along_hole).copied().collect();
        along.sort_by_key(|edge| edge.patches()[inside]);
        let holes = along.chunk_by(|a, b| a.patches()[inside] == b.patches()[inside]);
        let holes = holes.map(|edges| hole(fill, edges, edges[0].patches()[inside], other));
        if let Some(largest) = holes.max_by(|a, b| a.area.total_cmp(&b.area)) {
            self.by_reversal
                .extend(ink.into_iter().chain(along.iter().map(|it| it.patches()[inside])));
            self.reversed.push(largest);
        }
    }
}

/// A contour that winds with the lesser ink of its cluster, and holds much of it.
struct Suspect<'a> {
    edges: &'a [Edge<'a>],
    /// The side of its edges that is its inside: 0 for the left.
    inside: usize,
    /// The patches of that ink, and their share of its area.
    ink: Vec<usize>,
    share: f64,
}

impl<'a> Suspect<'a> {
    fn of(fill: &Fill, edges: &'a [Edge<'a>], lesser: Tone) -> Option<Self> {
        let area: f64 = edges.iter().map(|edge| edge.area()).sum();
        let (inside, tone) = if area > 0.0 { (0, Tone::Positive) } else { (1, Tone::Negative) };
        let within = edges.iter().map(|edge| edge.patches()[inside]);
        let ink =
            distinct(within.filter(|&patch| tone == lesser && fill.patches()[patch].tone == tone));
        let share = area_of(fill, ink.iter().copied()) / area.abs();
        (share >= MEANT_AS_INK).then_some(Self { edges, inside, ink, share })
    }
}

/// Measures the white that a contour leaves along these of its edges.
fn hole(fill: &Fill, edges: &[Edge], patch: usize, other: usize) -> Reversed {
    let (white, length) = (fill.patches()[patch], edges.iter().map(|it| it.length()).sum::<f64>());
    let longest =
        edges.iter().max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(&edges[0]);
    let position = longest.start();
    if patch != OUTSIDE && length >= SHARE_OF_RIM * white.perimeter {
        let rim = fill.rim(patch).flat_map(Edge::segments).collect();
        return Reversed { position, rim, other, area: white.area, thickness: white.thickness() };
    }
    // A notch that opens into other white is taken for a square, of which these are three sides.
    let (rim, side) = (edges.iter().flat_map(|it| it.segments()).collect(), length / 3.0);
    Reversed { position, rim, other, area: side * side, thickness: side }
}

fn area_of(fill: &Fill, patches: impl Iterator<Item = usize>) -> f64 {
    patches.map(|patch| fill.patches()[patch].area).sum()
}

pub(in crate::audit) fn distinct(indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut indices: Vec<_> = indices.into_iter().collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}
