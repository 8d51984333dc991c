//! Outlines from the drawings of whole glyphs.

use super::{Contour, Outline, line_class};
use crate::audit::skipped::{Cause, Skipped};
use crate::glyph::{Drawing, NodeKind, View};
use crate::segment::{Class, Classes, Point, Segments, Shape};
use crate::simd::Simd;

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
            let segments = first..self.segments.len();
            self.contours.push(Contour { segments, is_open, last_node, ..like.clone() });
        }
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
        let sizes =
            outlines.iter().flat_map(|it| it.own_curves().map(|index| it.points(index).len()));
        let counts = sizes.fold(0u32, |counts, size| counts | 1 << size);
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
                outline.paint = crate::batch::Paint::Unknown;
            }
        }
    }

    /// Classifies the curves of `POINTS` control points, and returns how many are invalid.
    fn classify_degree<const POINTS: usize>(&mut self, outlines: &mut [Outline]) -> u64 {
        let columns = &mut self.columns[..2 * POINTS];
        let room = outlines.iter().map(|outline| outline.curves.len()).sum();
        columns.iter_mut().for_each(|column| column.resize(room, 0.0));
        let mut rows = 0;
        for outline in outlines.iter() {
            for index in outline.own_curves() {
                let Ok(points) = <&[Point; POINTS]>::try_from(outline.points(index)) else {
                    continue;
                };
                columns
                    .iter_mut()
                    .zip(points.as_flattened())
                    .for_each(|(column, &value)| column[rows] = value);
                rows += 1;
            }
        }
        let columns = columns.iter().map(|column| &column[..rows]).collect();
        Segments::unchecked(columns).classify_into(self.simd, &mut self.classes);
        let mut row = 0;
        for Outline { segments, curves, .. } in outlines {
            for &index in curves.iter() {
                let segment = &mut segments[index as usize];
                if segment.points.len() == POINTS {
                    segment.class = self.classes.at(row);
                    row += 1;
                }
            }
        }
        self.classes.shapes().iter().filter(|&&shape| shape == Shape::Invalid).count() as u64
    }
}
