//! Outlines from the drawings of whole glyphs.

use super::{Contour, Outline, line_class};
use crate::audit::skipped::{Cause, Skipped};
use crate::glyph::View;
use crate::segment::{Class, Classes, Point, Segments, Shape};
use crate::simd::Simd;

/// The highest degree that a drawing has: Glyphs draws quartics.
const HIGHEST_DEGREE: usize = 4;

impl Outline {
    /// Becomes a view's own contours. Its curves have no class until a [`Classifier`] has seen it.
    pub fn draw(&mut self, view: &View) {
        self.clear();
        for (number, contour) in (0..).zip(&view.drawing.contours) {
            let first = self.segments.len();
            view.drawing.trace(contour, |points: &[Point], _| {
                let class = match *points {
                    [start, end] => line_class([start, end]),
                    _ => Class::INVALID,
                };
                let numbers = (number, (self.segments.len() - first) as i64);
                self.push(numbers, class, points.iter().copied(), []);
            });
            self.contours.push(Contour { segments: first..self.segments.len() });
        }
        self.finish(Some(&view.item));
    }
}

/// Classifies the curves of several outlines together, since one glyph has too few to fill the lanes.
pub(in crate::audit) struct Classifier {
    simd: Simd,
    columns: [Vec<f64>; 2 * HIGHEST_DEGREE + 2],
    classes: Classes,
}

impl Classifier {
    pub fn new(simd: Simd) -> Self {
        Self { simd, columns: Default::default(), classes: Classes::default() }
    }

    /// A curve that is invalid is counted, and taken out of its outline.
    pub fn classify(&mut self, outlines: &mut [Outline], skipped: &mut Skipped) {
        let segments = outlines.iter().flat_map(|outline| &outline.segments);
        let counts = segments.fold(0u32, |counts, segment| counts | 1 << segment.points.len());
        let is_used = |count: usize| counts >> count & 1 == 1;
        let invalid = [
            is_used(3).then(|| self.classify_degree::<3>(outlines)),
            is_used(4).then(|| self.classify_degree::<4>(outlines)),
            is_used(5).then(|| self.classify_degree::<5>(outlines)),
        ];
        let invalid = invalid.into_iter().flatten().sum();
        skipped.add(Cause::Invalid, invalid);
        for outline in outlines.iter_mut().filter(|_| invalid > 0) {
            let all = outline.segments.len();
            outline.segments.retain(|segment| segment.class.shape != Shape::Invalid);
            if outline.segments.len() < all {
                outline.group_contours();
            }
        }
    }

    /// Classifies the curves of `POINTS` control points, and returns how many are invalid.
    fn classify_degree<const POINTS: usize>(&mut self, outlines: &mut [Outline]) -> u64 {
        let columns = &mut self.columns[..2 * POINTS];
        let room = outlines.iter().map(|outline| outline.segments.len()).sum();
        columns.iter_mut().for_each(|column| column.resize(room, 0.0));
        let mut rows = 0;
        for outline in outlines.iter() {
            for segment in outline.segments.iter().filter(|it| it.points.len() == POINTS) {
                let numbers = outline.points[segment.points.clone()].as_flattened();
                columns.iter_mut().zip(numbers).for_each(|(column, &value)| column[rows] = value);
                rows += 1;
            }
        }
        let columns = columns.iter().map(|column| &column[..rows]).collect();
        Segments::unchecked(columns).classify_into(self.simd, &mut self.classes);
        let segments = outlines.iter_mut().flat_map(|outline| &mut outline.segments);
        for (row, segment) in segments.filter(|it| it.points.len() == POINTS).enumerate() {
            segment.class = self.classes.at(row);
        }
        self.classes.shapes().iter().filter(|&&shape| shape == Shape::Invalid).count() as u64
    }
}
