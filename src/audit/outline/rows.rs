//! Outlines from the rows of a batch: SVG elements, CAD splines and the rows of tables.

use std::borrow::Cow;

use super::{Outline, line_class};
use crate::audit::skipped::{Cause, Skipped};
use crate::batch::{Batch, Item, Origin};
use crate::error::Error;
use crate::segment::{Classes, Shape};
use crate::simd::Simd;

/// Reads a batch back into outlines.
pub(in crate::audit) struct Rows<'a> {
    batch: &'a Batch,
    classes: Classes,
    /// For each block, its degree and columns.
    blocks: Vec<(usize, Vec<Cow<'a, [f64]>>)>,
    /// For each row, its block and its index there.
    homes: Vec<(u32, u32)>,
}

impl<'a> Rows<'a> {
    pub fn new(batch: &'a Batch, simd: Simd) -> Self {
        let blocks =
            batch.blocks.iter().map(|block| (block.degree(), block.segments().numbers())).collect();
        Self { batch, classes: batch.classify(simd), blocks, homes: batch.homes() }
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
                outline.group_contours();
                outline.finish(item);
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
                            outline.push(line.place, line_class(line.ends), line.ends, []);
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
