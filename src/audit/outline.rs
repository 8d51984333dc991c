//! What the rules look at: one glyph, element or spline, with its lines and its scale.

use std::borrow::Cow;
use std::ops::Range;

use super::skipped::{Cause, Skipped};
use crate::batch::{Batch, Item, Medium, Origin, Plane, Unused, extent};
use crate::error::Error;
use crate::kernel::measures;
use crate::segment::{Class, Classes, Curve, MeasuredFeature, Net, Point, Shape};
use crate::simd::Simd;

/// An item's segments in order, as they are drawn: an SVG element's transforms are applied.
/// Segments that are invalid or spatial are left out.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub segments: Vec<Segment>,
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

    /// The indices of each contour's segments.
    pub fn contours(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let runs = self.segments.chunk_by(|a, b| a.contour == b.contour);
        runs.scan(0, |start, run| Some(std::mem::replace(start, *start + run.len())..*start))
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

    fn push(
        &mut self,
        (contour, number): (i32, i64),
        class: Class,
        points: impl Iterator<Item = Point>,
        weights: impl Iterator<Item = f64>,
    ) {
        let (first_point, first_weight) = (self.points.len(), self.weights.len());
        self.points.extend(points);
        self.weights.extend(weights);
        let (points, weights) = (first_point..self.points.len(), first_weight..self.weights.len());
        self.segments.push(Segment { contour, number, class, points, weights });
    }

    fn clear(&mut self) {
        self.segments.clear();
        self.points.clear();
        self.stored.clear();
        self.weights.clear();
    }

    /// Applies the item's transform, and finds the unit. A table's row has no item.
    fn place(&mut self, item: Option<&Item>) {
        let scale = item.map(|item| item.scale).unwrap_or_default();
        if let Some([a, b, c, d, e, f]) = scale.transform {
            self.stored.clone_from(&self.points);
            self.points
                .iter_mut()
                .for_each(|p| *p = [a * p[0] + c * p[1] + e, b * p[0] + d * p[1] + f]);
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

/// Reads a batch back into outlines.
pub(super) struct Outlines<'a> {
    batch: &'a Batch,
    classes: Classes,
    /// For each block, its degree and columns.
    blocks: Vec<(usize, Vec<Cow<'a, [f64]>>)>,
    /// For each row, its block and its place there.
    homes: Vec<(u32, u32)>,
}

impl<'a> Outlines<'a> {
    pub fn new(batch: &'a Batch, simd: Simd) -> Self {
        let mut homes = vec![(0, 0); batch.len];
        for (number, block) in batch.blocks.iter().enumerate() {
            block
                .rows()
                .enumerate()
                .for_each(|(index, row)| homes[row] = (number as u32, index as u32));
        }
        let blocks =
            batch.blocks.iter().map(|block| (block.degree(), block.segments().numbers())).collect();
        Self { batch, classes: batch.classify(simd), blocks, homes }
    }

    /// Counts the rows that no outline has, and names those that were past the limit on work.
    pub fn left_out(&self, skipped: &mut Skipped) -> Vec<Error> {
        let count =
            |shape| self.classes.shape.iter().filter(|&&found| found == shape).count() as u64;
        let refused = &self.classes.refused;
        skipped.add(Cause::Invalid, count(Shape::Invalid) - refused.len() as u64);
        skipped.add(Cause::Spatial, count(Shape::Spatial));
        skipped.add(Cause::Refused, refused.len() as u64);
        refused.iter().map(|&row| self.batch.refusal(row)).collect()
    }

    /// Each row of a table is an outline of its own. `visit` is also told the line where it starts.
    pub fn for_each(&self, mut visit: impl FnMut(&Outline, Option<&Item>, Option<u64>)) {
        let mut outline = Outline::default();
        let mut finish = |outline: &mut Outline, item: Option<&Item>, line| {
            if !outline.segments.is_empty() {
                outline.place(item);
                visit(outline, item, line);
            }
            outline.clear();
        };
        match &self.batch.origin {
            Origin::Table { first_row } => {
                for row in 0..self.batch.len {
                    self.push_row(row, (0, (first_row + row as u64) as i64), &mut outline);
                    finish(&mut outline, None, self.batch.line_of(row));
                }
            }
            Origin::Outlines { items, contour, segment, lines } => {
                for item in items {
                    let mut lines = lines[item.lines.clone()].iter().peekable();
                    let rows =
                        item.rows.clone().map(|row| Some((row, (contour[row], segment[row]))));
                    for next in rows.chain([None]) {
                        while let Some(line) =
                            lines.next_if(|line| next.is_none_or(|(_, place)| line.place < place))
                        {
                            let class = match line.ends[0] == line.ends[1] {
                                true => Class::with(Curve::Point, Shape::Point, &[]),
                                false => Class::with(Curve::Line, Shape::Line, &[]),
                            };
                            outline.push(
                                line.place,
                                class,
                                line.ends.into_iter(),
                                std::iter::empty(),
                            );
                        }
                        next.into_iter()
                            .for_each(|(row, place)| self.push_row(row, place, &mut outline));
                    }
                    finish(&mut outline, Some(item), item.line);
                }
            }
        }
    }

    fn push_row(&self, row: usize, place: (i32, i64), outline: &mut Outline) {
        let class = self.classes.at(row);
        if matches!(class.shape, Shape::Invalid | Shape::Spatial) {
            return;
        }
        let (block, index) = (self.homes[row].0 as usize, self.homes[row].1 as usize);
        let (degree, columns) = &self.blocks[block];
        let (coordinates, weights) = columns.split_at(2 * degree + 2);
        let points = coordinates.chunks_exact(2).map(|xy| [xy[0][index], xy[1][index]]);
        outline.push(place, class, points, weights.iter().map(|column| column[index]));
    }
}
