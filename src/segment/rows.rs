//! Sorts segments that arrive one at a time into blocks.

use arrow::buffer::ScalarBuffer;

use super::{Block, Columns, Point, are_uniform};

#[derive(Default)]
pub(crate) struct BlockBuilder {
    piles: Vec<Pile>,
    len: usize,
}

/// What the rows of a block share.
#[derive(Clone, Copy, PartialEq)]
struct Kind {
    points: usize,
    /// As many as `points`, or none.
    weights: usize,
    rational: bool,
    spatial: bool,
}

/// A block, still row by row: appending to one vector is cheaper than to eight.
struct Pile {
    kind: Kind,
    rows: Vec<u32>,
    /// Each row's coordinates, then its weights.
    numbers: Vec<f64>,
}

impl Kind {
    fn width(self) -> usize {
        2 * self.points + self.weights
    }
}

impl BlockBuilder {
    pub fn len(&self) -> usize {
        self.len
    }

    /// `weights` has one for each point, or is empty.
    #[inline]
    pub fn push(&mut self, points: &[Point], weights: &[f64]) {
        self.push_row(points, weights, false);
    }

    pub fn push_spatial(&mut self, degree: usize, weights: &[f64]) {
        self.push_row(&vec![[f64::NAN; 2]; degree + 1], weights, true);
    }

    #[inline]
    fn push_row(&mut self, points: &[Point], weights: &[f64], spatial: bool) {
        let kind = Kind {
            points: points.len(),
            weights: weights.len(),
            rational: !are_uniform(weights),
            spatial,
        };
        let index = self.piles.iter().position(|pile| pile.kind == kind).unwrap_or_else(|| {
            self.piles.push(Pile { kind, rows: Vec::new(), numbers: Vec::new() });
            self.piles.len() - 1
        });
        let pile = &mut self.piles[index];
        pile.rows.push(self.len as u32);
        pile.numbers.extend_from_slice(points.as_flattened());
        pile.numbers.extend_from_slice(weights);
        self.len += 1;
    }

    /// Drops the rows from `len` on.
    pub fn truncate(&mut self, len: usize) {
        for pile in &mut self.piles {
            let kept = pile.rows.partition_point(|&row| (row as usize) < len);
            pile.rows.truncate(kept);
            pile.numbers.truncate(kept * pile.kind.width());
        }
        self.piles.retain(|pile| !pile.rows.is_empty());
        self.len = self.len.min(len);
    }

    pub fn finish(self) -> Vec<Block> {
        let mixed = self.piles.len() > 1;
        let to_block = |Pile { kind, rows, numbers }| {
            let column = |i: usize| -> ScalarBuffer<f64> {
                numbers.chunks_exact(kind.width()).map(|row| row[i]).collect::<Vec<_>>().into()
            };
            Block {
                rows: mixed.then_some(rows),
                coordinates: Columns::new((0..2 * kind.points).map(column)),
                weights: (2 * kind.points..kind.width()).map(column).collect(),
                rational: kind.rational,
                spatial: kind.spatial,
            }
        };
        self.piles.into_iter().map(to_block).collect()
    }
}
