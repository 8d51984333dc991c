//! Two segments of one contour cross.
//!
//! Control polygons show that most segments keep apart. The rest are flattened and nudged into
//! general position, where a touch makes an even number of crossings that then cancel.

mod boxes;
mod passages;
mod piece;
mod polyline;

use std::ops::Range;

use self::boxes::{Bounds, Tree};
use self::piece::Piece;
use self::polyline::Polyline;
use super::{Analysis, ByDefault, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::outline::Outline;
use crate::limits::DEGREE;
use crate::segment::vector::{between, cross, dot, minus};
use crate::segment::{Point, Shape};

const SIZE: Threshold = Threshold { name: "size", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::WithoutOverlaps,
    explanation: include_str!("../../../../docs/rules/crossing.md"),
    thresholds: &[SIZE],
    check,
};

/// Strands only touch if they are within this share of the contour's extent,
const TOUCH_PER_EXTENT: f64 = 1e-5;
/// and within this many units.
const TOUCH_IN_UNITS: f64 = 0.1;
const FINDINGS_PER_CONTOUR: usize = 16;
/// The steps that a contour may take, and the steps that each of its segments adds.
const WORK: (usize, usize) = (200_000, 500);

/// The steps that are left.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps)?;
        Some(())
    }
}

/// Buffers that an outline's contours share.
struct Search<'a> {
    outline: &'a Outline,
    /// The contour's segments that have a length, and whether each may meet another.
    members: Vec<(usize, bool)>,
    tree: Tree,
}

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    let count = outline.segments.len();
    if count < 2 {
        return;
    }
    let mut search = Search { outline, members: Vec::with_capacity(count), tree: Tree::new(count) };
    for contour in outline.contours() {
        if search.contour(contour.clone(), thresholds.get(SIZE) * outline.unit, faults).is_none() {
            let points = contour.clone().flat_map(|index| outline.points(index));
            let message = "the contour is too tangled to search for crossings".into();
            let fault = Fault::worded(contour.start, 0.0, Bounds::of(points).extent(), message);
            faults.push(Fault { is_refusal: true, ..fault });
        }
    }
}

impl Search<'_> {
    /// `None` if the work runs out.
    fn contour(&mut self, contour: Range<usize>, least: f64, out: &mut Vec<Fault>) -> Option<()> {
        let Self { outline, members, tree } = self;
        let work = &mut Budget(WORK.0 + WORK.1 * contour.len());
        members.clear();
        let drawn = contour.filter(|&index| outline.segments[index].class.shape != Shape::Point);
        members.extend(drawn.map(|index| (index, false)));
        if members.len() < 2 {
            return Some(());
        }
        tree.fill(members.iter().map(|&(index, _)| Bounds::of(outline.points(index))));
        let touch = (TOUCH_PER_EXTENT * tree.extent()).min(TOUCH_IN_UNITS * outline.unit);
        let last = members.len() - 1;
        tree.overlaps(work, &mut |i, j, work| {
            let ((a, a_meets), (b, b_meets)) = (members[i], members[j]);
            let joins = [
                j == i + 1 && follows(outline, a, b, touch),
                (i, j) == (0, last) && follows(outline, b, a, touch),
            ];
            if !(a_meets && b_meets || keep_apart(outline, [a, b], joins, work)) {
                (members[i].1, members[j].1) = (true, true);
            }
            Some(())
        })?;
        if members.iter().all(|&(_, meets)| !meets) {
            return Some(());
        }
        let line = Polyline::new(outline, members, touch, work)?;
        let crossings = passages::measure(&line, &line.crossings(tree, work)?, work)?;
        let shown = crossings.into_iter().filter(|&(_, size)| size > touch && size >= least);
        let faults = shown.filter_map(|(places, size)| {
            let [(index, t), (other, _)] = places.map(|place| line.source(place));
            // Within one segment, it is a loop.
            (index != other).then(|| {
                let message = format!("crosses segment {}", outline.segments[other].number);
                Fault { other: Some(other), ..Fault::worded(index, t, size, message) }
            })
        });
        out.extend(faults.take(FINDINGS_PER_CONTOUR));
        Some(())
    }
}

/// Whether `next` starts where `index` ends, give or take a spline's rounding.
fn follows(outline: &Outline, index: usize, next: usize, touch: f64) -> bool {
    let points = outline.points(index);
    let gap = minus(points[points.len() - 1], outline.points(next)[0]);
    gap[0].abs().max(gap[1].abs()) <= touch
}

fn keep_apart(outline: &Outline, pair: [usize; 2], joins: [bool; 2], work: &mut Budget) -> bool {
    let [a, b] = pair.map(|index| outline.points(index));
    if piece::separated(a, b, joins) {
        true
    } else if a.len().max(b.len()) <= 4 {
        piece::halves_separated(pair.map(|i| Piece::<4>::new(outline, i)).each_ref(), joins, work)
    } else {
        let pieces = pair.map(|i| Piece::<{ DEGREE + 1 }>::new(outline, i));
        piece::halves_separated(pieces.each_ref(), joins, work)
    }
}

/// Much faster than `vector::distance`, but its squares can overflow.
fn distance(a: Point, b: Point) -> f64 {
    dot(minus(a, b), minus(a, b)).sqrt()
}
