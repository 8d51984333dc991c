//! Sorts segments that arrive one at a time into blocks.

use arrow::buffer::ScalarBuffer;

use super::{Block, Columns, Point, are_uniform};

#[derive(Default)]
pub(crate) struct BlockBuilder {
    piles: Vec<Pile>,
    len: usize,
    /// The rows that the first pile has room for from the start.
    room: usize,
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
    pub fn with_room(rows: usize) -> Self {
        Self { room: rows, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// `weights` has one for each point, or is empty.
    #[inline(always)]
    pub fn push(&mut self, points: &[Point], weights: &[f64]) {
        self.push_row(points, weights, false);
    }

    pub fn push_spatial(&mut self, degree: usize, weights: &[f64]) {
        self.push_row(&vec![[f64::NAN; 2]; degree + 1], weights, true);
    }

    /// Inlined, so that a caller's fixed degree turns the copies into a few moves.
    #[inline(always)]
    fn push_row(&mut self, points: &[Point], weights: &[f64], spatial: bool) {
        let kind = Kind {
            points: points.len(),
            weights: weights.len(),
            rational: !are_uniform(weights),
            spatial,
        };
        let index = self.piles.iter().position(|pile| pile.kind == kind);
        let index = index.unwrap_or_else(|| self.start_pile(kind));
        let pile = &mut self.piles[index];
        pile.rows.push(self.len as u32);
        pile.numbers.extend_from_slice(points.as_flattened());
        pile.numbers.extend_from_slice(weights);
        self.len += 1;
    }

    #[cold]
    fn start_pile(&mut self, kind: Kind) -> usize {
        let room = std::mem::take(&mut self.room);
        let (rows, numbers) = (Vec::with_capacity(room), Vec::with_capacity(room * kind.width()));
        self.piles.push(Pile { kind, rows, numbers });
        self.piles.len() - 1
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
            let mut columns = transposed(&numbers, kind.width()).map(ScalarBuffer::from);
            Block {
                rows: mixed.then_some(rows),
                coordinates: Columns::new(columns.by_ref().take(2 * kind.points)),
                weights: columns.collect(),
                rational: kind.rational,
                spatial: kind.spatial,
            }
        };
        self.piles.into_iter().map(to_block).collect()
    }
}

/// Works in tiles, so that each row comes into the first cache once and not once per column.
fn transposed(numbers: &[f64], width: usize) -> impl Iterator<Item = Vec<f64>> + use<> {
    const TILE_ROWS: usize = 256;
    let mut columns: Vec<_> =
        (0..width).map(|_| Vec::with_capacity(numbers.len() / width)).collect();
    for tile in numbers.chunks(TILE_ROWS * width) {
        for (i, column) in columns.iter_mut().enumerate() {
            column.extend(tile.chunks_exact(width).map(|row| row[i]));
        }
    }
    columns.into_iter()
}
