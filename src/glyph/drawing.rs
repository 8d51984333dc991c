//! Outlines as fonts store them: lists of nodes, where each on-curve node ends a segment.

use std::ops::Range;
use std::sync::Arc;

use crate::batch::matrix::Matrix;
use crate::segment::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NodeKind {
    /// The first node of an open contour.
    Move,
    Line,
    Curve,
    Quadratic,
    /// It has three off-curve nodes before it.
    Quartic,
    OffCurve,
}

/// One master or layer of a glyph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub points: Vec<Point>,
    /// One for each point.
    pub kinds: Vec<NodeKind>,
    pub contours: Vec<Contour>,
    pub components: Vec<Component>,
    /// In a compiled font, a contour that ends where it starts has no closing line.
    pub is_compiled: bool,
    /// Some contour is a stroke or a mask, from which an editor builds other contours.
    pub is_styled: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contour {
    /// Never empty. The first is on the curve, if any is.
    pub nodes: Range<usize>,
    /// The number that its first node has in the file, since it may have been turned to start there.
    pub first_number: usize,
    /// The line of a text file on which it starts.
    pub line: Option<u64>,
}

/// A use of another glyph.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    /// A key of [`Glyph::bases`](super::Glyph::bases).
    pub base: Arc<str>,
    /// `None` if it takes more than a matrix to draw it.
    pub transform: Option<Matrix>,
}

impl Component {
    /// Whether it is so much larger or smaller than its base that other faults show.
    pub fn is_rescaled(&self) -> bool {
        self.transform
            .is_some_and(|[a, b, c, d, ..]| !(0.25..=2.0).contains(&(a * d - b * c).abs()))
    }
}

/// Something in a drawing that a message can point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    /// `index` counts from the contour's first node here, and not from the first in the file.
    Node {
        contour: usize,
        index: usize,
    },
    Component(usize),
}

impl Contour {
    /// The number in the file of the node with this index in the contour.
    pub fn number_of(&self, index: usize) -> usize {
        (self.first_number + index) % self.nodes.len()
    }
}

impl Drawing {
    pub fn compiled() -> Self {
        Self { is_compiled: true, ..Self::default() }
    }

    pub fn is_blank(&self) -> bool {
        self.contours.is_empty() && self.components.is_empty()
    }

    pub fn clear(&mut self) {
        self.points.clear();
        self.kinds.clear();
        self.contours.clear();
        self.components.clear();
    }

    /// Adds a contour, unless it has no node, and turns it to start on the curve. `first_number` is
    /// the number in the file of the first node given.
    pub fn push_contour(
        &mut self,
        nodes: impl IntoIterator<Item = (Point, NodeKind)>,
        first_number: usize,
        line: Option<u64>,
    ) {
        let start = self.points.len();
        for (point, kind) in nodes {
            self.points.push(point);
            self.kinds.push(kind);
        }
        let (points, kinds) = (&mut self.points[start..], &mut self.kinds[start..]);
        let turn = kinds.iter().position(|&kind| kind != NodeKind::OffCurve).unwrap_or(0);
        points.rotate_left(turn);
        kinds.rotate_left(turn);
        // Nodes that draw nothing, and kinds that draw alike, must not make masters differ.
        let mut count = kinds.len();
        while count > 0 && kinds[0] == NodeKind::Move && kinds[count - 1] == NodeKind::OffCurve {
            count -= 1;
        }
        let Some(&(mut before)) = kinds[..count].last() else { return };
        for kind in &mut kinds[..count] {
            let is_curve = matches!(kind, NodeKind::Curve | NodeKind::Quadratic);
            if is_curve && before != NodeKind::OffCurve {
                *kind = NodeKind::Line;
            }
            before = *kind;
        }
        self.points.truncate(start + count);
        self.kinds.truncate(start + count);
        let first_number = (first_number + turn) % count;
        self.contours.push(Contour { nodes: start..start + count, first_number, line });
    }

    /// Starts a contour, which is open until [`close`](Self::close).
    #[inline]
    pub fn move_to(&mut self, point: Point) {
        let start = self.points.len();
        self.contours.push(Contour { nodes: start..start + 1, first_number: 0, line: None });
        self.points.push(point);
        self.kinds.push(NodeKind::Move);
    }

    /// Adds a segment of degree `N` to the last contour, from its handles and its end.
    #[inline(always)]
    pub fn segment_to<const N: usize>(&mut self, points: [Point; N]) {
        let mut kinds = [NodeKind::OffCurve; N];
        kinds[N - 1] = [NodeKind::Line, NodeKind::Quadratic, NodeKind::Curve][N - 1];
        if self.contours.is_empty() {
            self.move_to([0.0; 2]);
        }
        self.points.extend_from_slice(&points);
        self.kinds.extend_from_slice(&kinds);
        let last = self.contours.len() - 1;
        self.contours[last].nodes.end += N;
    }

    #[inline]
    pub fn close(&mut self) {
        if let Some(contour) = self.contours.last() {
            self.kinds[contour.nodes.start] = NodeKind::Line;
        }
    }

    /// Whether the two have the same nodes at the same points.
    pub fn has_contours_of(&self, other: &Self) -> bool {
        self.has_structure_of(other) && self.points == other.points
    }

    /// Whether the two differ in coordinates alone, components aside.
    pub fn has_structure_of(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| it.contours.iter().map(|c| &c.nodes));
        self.kinds == other.kinds && ours.eq(theirs)
    }
}
