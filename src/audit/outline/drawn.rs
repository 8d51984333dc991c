//! Outlines from the drawings of whole glyphs.

use super::{Contour, Outline, line_class};
use crate::batch::Paint;
use crate::glyph::{Drawing, NodeKind, View};
use crate::segment::{Class, Classes, Point, Segments, Shape};
use crate::simd::{MAX_WIDTH, Simd};

/// The highest degree that a drawing has: Glyphs draws quartics.
const HIGHEST_DEGREE: usize = 4;

impl Outline {
    /// Becomes a view's own contours. Its curves have no class until a [`Classifier`] has seen it.
    pub fn draw(&mut self, view: &View) {
        self.clear();
        self.append(&view.drawing, &Contour::default(), |point| point);
        self.end_own();
        self.finish(Some(&view.item));
        (self.is_glyph, self.has_nodes) = (true, true);
    }

    /// Adds a drawing's contours, which take their component and mirroring from `like`.
    #[inline]
    pub(super) fn append(
        &mut self,
        drawing: &Drawing,
        like: &Contour,
        place: impl Fn(Point) -> Point,
    ) {
        for contour in &drawing.contours {
            let (first, number) = (self.segments.len(), self.contours.len() as i32);
            let node = |index: usize| match contour.first_number + index {
                node if node < contour.nodes.len() => node as u32,
                node => (node - contour.nodes.len()) as u32,
            };
            drawing.trace(
                contour,
                #[inline(always)]
                |points: &[Point], start| {
                    let class = match *points {
                        [start, end] => line_class([start, end]),
                        _ => Class::INVALID,
                    };
                    let index = self.segments.len();
                    self.push(
                        (number, (index - first) as i64),
                        class,
                        points.iter().map(|&p| place(p)),
                        [],
                    );
                    self.segments[index].node = node(start);
                },
            );
            let is_open = drawing.kinds[contour.nodes.start] == NodeKind::Move;
            let last_node = node(if is_open { contour.nodes.len() - 1 } else { 0 });
            let (start, last) = (contour.nodes.start, contour.nodes.end - 1);
            let omits_line = drawing.is_compiled
                && !is_open
                && drawing.kinds[last] != NodeKind::OffCurve
                && drawing.points[last] == drawing.points[start];
            let segments = first..self.segments.len();
            self.contours.push(Contour {
                segments,
                is_open,
                omits_line,
                last_node,
                ..like.clone()
            });
        }
    }
}

/// Classifies the curves of outlines, and keeps its memory from one to the next.
pub(in crate::audit) struct Classifier {
    simd: Simd,
    columns: [Vec<f64>; 2 * HIGHEST_DEGREE + 2],
    classes: Classes,
}

impl Classifier {
    pub fn new(simd: Simd) -> Self {
        Self { simd, columns: Default::default(), classes: Classes::default() }
    }

    /// A curve that is invalid is taken out of the outline. Returns how many were.
    pub fn classify(&mut self, outline: &mut Outline) -> u64 {
        let sizes = outline
            .own_curves()
            .fold(0u32, |sizes, index| sizes | 1 << outline.points(index).len());
        let is_used = |size: usize| sizes >> size & 1 == 1;
        let invalid = [
            is_used(3).then(|| self.classify_degree::<3>(outline)),
            is_used(4).then(|| self.classify_degree::<4>(outline)),
            is_used(5).then(|| self.classify_degree::<5>(outline)),
        ];
        let invalid = invalid.into_iter().flatten().sum();
        if invalid > 0 {
            outline.segments.retain(|segment| segment.class.shape != Shape::Invalid);
            outline.group_contours();
            outline.paint = Paint::Unknown;
        }
        invalid
    }

    /// Classifies the curves of `POINTS` control points, and returns how many are invalid.
    fn classify_degree<const POINTS: usize>(&mut self, outline: &mut Outline) -> u64 {
        let columns = &mut self.columns[..2 * POINTS];
        // Copies of the first row fill the last vector. Zeros would be a point, which takes the exact stage.
        let room = outline.curves.len().next_multiple_of(MAX_WIDTH);
        columns.iter_mut().for_each(|column| column.resize(room.max(column.len()), 0.0));
        let mut rows = 0;
        for index in outline.own_curves() {
            let Ok(points) = <&[Point; POINTS]>::try_from(outline.points(index)) else { continue };
            columns
                .iter_mut()
                .zip(points.as_flattened())
                .for_each(|(column, &value)| column[rows] = value);
            rows += 1;
        }
        let padded = usize::next_multiple_of(rows, MAX_WIDTH);
        for column in columns.iter_mut() {
            let first = column[0];
            column[rows..padded].fill(first);
        }
        let columns = columns.iter().map(|column| &column[..padded]).collect();
        Segments::unchecked(columns).classify_into(self.simd, &mut self.classes);
        let mut row = 0;
        for &index in &outline.curves {
            let segment = &mut outline.segments[index as usize];
            if segment.points.len() == POINTS {
                segment.class = self.classes.at(row);
                row += 1;
            }
        }
        self.classes.shapes()[..rows].iter().filter(|&&shape| shape == Shape::Invalid).count()
            as u64
    }
}
