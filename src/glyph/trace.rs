//! Turns a contour's nodes into segments.

use super::drawing::{Contour, Drawing, NodeKind};
use crate::segment::Point;
use crate::segment::vector::midpoint;

/// Takes a segment's control points, and the index in its contour of the node at which it starts.
/// A segment that starts at an implied point has the index of its first handle.
pub(crate) trait Visit: FnMut(&[Point], usize) {}
impl<F: FnMut(&[Point], usize)> Visit for F {}

impl Drawing {
    /// Visits a contour's segments in order. In a source their number depends on the kinds of the
    /// nodes, never on their coordinates.
    #[inline]
    pub fn trace(&self, contour: &Contour, mut visit: impl Visit) {
        let (points, kinds) =
            (&self.points[contour.nodes.clone()], &self.kinds[contour.nodes.clone()]);
        let count = points.len();
        if kinds[0] == NodeKind::OffCurve {
            let implied = midpoint(points[count - 1], points[0]);
            return quadratics(implied, points, implied, &mut |piece, i| visit(piece, i));
        }
        let last = if kinds[0] == NodeKind::Move { count - 1 } else { count };
        let mut from = 0;
        for to in 1..=last {
            let (end, kind) =
                if to < count { (points[to], kinds[to]) } else { (points[0], kinds[0]) };
            if kind == NodeKind::OffCurve {
                continue;
            }
            let (start, handles) = (points[from], &points[from + 1..to]);
            match (kind, handles) {
                (_, []) if to == count && self.is_compiled && start == end => {}
                (NodeKind::Move | NodeKind::Line, _) | (_, []) => visit(&[start, end], from),
                (NodeKind::Curve, &[first, second]) => visit(&[start, first, second, end], from),
                (NodeKind::Curve, [_, _, ..]) => {
                    cubics(start, handles, end, &mut |piece, _| visit(piece, from))
                }
                (NodeKind::Quartic, _) => visit(&[&[start], handles, &[end]].concat(), from),
                _ => quadratics(start, handles, end, &mut |piece, i| {
                    visit(piece, from + i + usize::from(i > 0))
                }),
            }
            from = to;
        }
    }
}

/// A point is implied halfway between two handles.
#[inline]
fn quadratics(mut start: Point, handles: &[Point], end: Point, visit: &mut impl Visit) {
    for (i, &handle) in handles.iter().enumerate() {
        let joint = handles.get(i + 1).map_or(end, |&next| midpoint(handle, next));
        visit(&[start, handle, joint], i);
        start = joint;
    }
}

/// More than two handles make a uniform B-spline, with one more cubic for each.
#[cold]
fn cubics(mut start: Point, controls: &[Point], end: Point, visit: &mut impl Visit) {
    let last = controls.len() - 1;
    let mut handles = vec![controls[0]];
    for (leg, pair) in controls.windows(2).enumerate() {
        let pieces = 1 + usize::from(leg > 0) + usize::from(leg + 1 < last);
        handles.extend((1..pieces).map(|cut| {
            let t = cut as f64 / pieces as f64;
            [0, 1].map(|i| pair[0][i] + t * (pair[1][i] - pair[0][i]))
        }));
    }
    handles.push(controls[last]);
    for i in (0..handles.len()).step_by(2) {
        let joint = handles.get(i + 2).map_or(end, |&next| midpoint(handles[i + 1], next));
        visit(&[start, handles[i], handles[i + 1], joint], i / 2);
        start = joint;
    }
}
