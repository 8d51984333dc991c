//! What the rules look at: one glyph, element or spline, with its lines and its scale.

mod drawn;
mod rows;

use std::ops::Range;

pub(super) use self::drawn::Classifier;
pub(super) use self::rows::Rows;
use crate::batch::matrix::apply;
use crate::batch::{Item, Medium, Plane, Unused, extent};
use crate::kernel::measures;
use crate::segment::{Class, Curve, MeasuredFeature, Net, Point, Shape};

/// An item's segments in order, as they are drawn: an SVG element's transforms are applied.
/// Segments that are invalid or spatial are left out.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub segments: Vec<Segment>,
    pub contours: Vec<Contour>,
    points: Vec<Point>,
    /// The points before any transform; empty if there is none.
    stored: Vec<Point>,
    weights: Vec<f64>,
    pub medium: Medium,
    /// Whether it is one of the shapes that a variable font takes.
    pub is_variable: bool,
    /// The length in which thresholds are counted.
    pub unit: f64,
    pub unused: Option<Unused>,
    /// For a CAD spline.
    pub plane: Option<Plane>,
}

#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub contour: i32,
    /// As in the column `segment`.
    pub number: i64,
    /// A stored line has the shape `Line`, or `Point` if it has no length.
    pub class: Class,
    points: Range<usize>,
    weights: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Contour {
    /// Into [`Outline::segments`]. A contour of one node may have none.
    pub segments: Range<usize>,
}

impl Outline {
    /// The control points of a segment; two for a stored line.
    pub fn points(&self, index: usize) -> &[Point] {
        &self.points[self.segments[index].points.clone()]
    }

    /// `None` for a polynomial segment.
    pub fn weights(&self, index: usize) -> Option<&[f64]> {
        Some(&self.weights[self.segments[index].weights.clone()])
            .filter(|weights| !weights.is_empty())
    }

    /// Whether segment `next` starts just where `index` ends.
    pub fn joins(&self, index: usize, next: usize) -> bool {
        self.points(index).last() == self.points(next).first()
    }

    /// A segment's exact features, measured as drawn.
    pub fn features(&self, index: usize) -> Vec<MeasuredFeature> {
        let (class, range) = (self.segments[index].class, self.segments[index].points.clone());
        let stored = self.stored.get(range).unwrap_or(self.points(index));
        let features = measures::features_of(stored, self.weights(index), class);
        measures::measure(self.points(index), self.weights(index), &features)
    }

    /// Where a segment is at `t`, as drawn.
    pub fn at(&self, index: usize, t: f64) -> Point {
        Net::new(self.points(index), self.weights(index)).at(t)
    }

    /// Where a segment is at `t`, in the coordinates that the file stores.
    pub fn stored_at(&self, index: usize, t: f64) -> Point {
        let stored = self.stored.get(self.segments[index].points.clone());
        Net::new(stored.unwrap_or(self.points(index)), self.weights(index)).at(t)
    }

    /// How many segments are not stored lines.
    pub fn curves(&self) -> u64 {
        self.segments.iter().filter(|segment| segment.points.len() > 2).count() as u64
    }

    /// False if a transform or the outline's size overflows.
    pub fn is_finite(&self) -> bool {
        self.unit.is_finite() && self.points.as_flattened().iter().all(|value| value.is_finite())
    }

    #[inline]
    fn push(
        &mut self,
        (contour, number): (i32, i64),
        class: Class,
        points: impl IntoIterator<Item = Point>,
        weights: impl IntoIterator<Item = f64>,
    ) {
        let (first_point, first_weight) = (self.points.len(), self.weights.len());
        self.points.extend(points);
        self.weights.extend(weights);
        let (points, weights) = (first_point..self.points.len(), first_weight..self.weights.len());
        self.segments.push(Segment { contour, number, class, points, weights });
    }

    fn clear(&mut self) {
        self.segments.clear();
        self.contours.clear();
        self.points.clear();
        self.stored.clear();
        self.weights.clear();
    }

    /// Makes a contour of each run of segments with one contour number.
    fn group_contours(&mut self) {
        self.contours.clear();
        let mut start = 0;
        for run in self.segments.chunk_by(|a, b| a.contour == b.contour) {
            self.contours.push(Contour { segments: start..start + run.len() });
            start += run.len();
        }
    }

    /// Applies the item's transform, and finds the unit. A table's row has no item.
    fn finish(&mut self, item: Option<&Item>) {
        let scale = item.map(|item| item.scale).unwrap_or_default();
        if let Some(transform) = scale.transform {
            self.stored.clone_from(&self.points);
            self.points.iter_mut().for_each(|point| *point = apply(transform, *point));
        }
        let own_size =
            || extent(&self.points.iter().map(|&[x, y]| [x, y, 0.0]).collect::<Vec<_>>());
        self.unused = item.and_then(|item| item.unused);
        let size = scale.size.unwrap_or_else(own_size);
        let spline = item.and_then(|item| item.spline.as_deref());
        // Some programs claim an accuracy far finer than the digits that they write.
        self.unit = spline.map_or(size / 1000.0, |spline| 10.0 * spline.accuracy.max(size * 1e-6));
        self.plane = spline.and_then(|spline| spline.plane);
        self.medium = scale.medium;
        self.is_variable = item.is_some_and(|item| item.location_kind.is_some());
    }
}

/// The class of a segment that is stored as a line.
fn line_class([start, end]: [Point; 2]) -> Class {
    let (curve, shape) =
        if start == end { (Curve::Point, Shape::Point) } else { (Curve::Line, Shape::Line) };
    Class { curve, shape, t0: None, t1: None }
}
