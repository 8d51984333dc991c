//! Sorts segments that arrive one at a time into blocks.

use super::{Block, Columns, Point};

#[derive(Default)]
pub(crate) struct BlockBuilder {
    piles: Vec<Pile>,
    len: usize,
}

/// A block, still row by row: appending to one vector is cheaper than to eight.
struct Pile {
    points_per_row: usize,
    rows: Vec<u32>,
    points: Vec<Point>,
}

impl BlockBuilder {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn push(&mut self, points: &[Point]) {
        let known = self.piles.iter().position(|pile| pile.points_per_row == points.len());
        let index = known.unwrap_or_else(|| {
            self.piles.push(Pile {
                points_per_row: points.len(),
                rows: Vec::new(),
                points: Vec::new(),
            });
            self.piles.len() - 1
        });
        let pile = &mut self.piles[index];
        pile.rows.push(self.len as u32);
        pile.points.extend_from_slice(points);
        self.len += 1;
    }

    /// Drops the rows from `len` on.
    pub fn truncate(&mut self, len: usize) {
        for pile in &mut self.piles {
            let kept = pile.rows.partition_point(|&row| (row as usize) < len);
            pile.rows.truncate(kept);
            pile.points.truncate(kept * pile.points_per_row);
        }
        self.piles.retain(|pile| !pile.rows.is_empty());
        self.len = self.len.min(len);
    }

    pub fn finish(self) -> Vec<Block> {
        let mixed = self.piles.len() > 1;
        let to_block = |pile: Pile| Block {
            coordinates: Columns::new((0..2 * pile.points_per_row).map(|i| {
                let rows = pile.points.chunks_exact(pile.points_per_row);
                rows.map(|row| row[i / 2][i % 2]).collect::<Vec<_>>().into()
            })),
            rows: mixed.then_some(pile.rows),
        };
        self.piles.into_iter().map(to_block).collect()
    }
}
