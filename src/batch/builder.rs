//! Sorts segments that arrive one at a time into blocks.

use arrow::buffer::ScalarBuffer;

use super::{Block, Columns, Space};
use crate::limits::DEGREE;
use crate::segment::{Point, Point3, are_uniform};

/// So many numbers stay in the first cache while they are sorted into columns.
const TILE: usize = 1024;

#[derive(Default)]
pub(crate) struct BlockBuilder {
    pending: Vec<PendingBlock>,
    len: usize,
    /// The rows that the first block has room for from the start.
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
    /// The count of numbers for [`Space`]: none, one, or three for each point.
    space: usize,
}

/// A block in the making.
struct PendingBlock {
    kind: Kind,
    rows: Vec<u32>,
    /// The coordinates, the weights, and the numbers for [`Space`].
    columns: Vec<Vec<f64>>,
    /// The latest rows, one after another: appending to one vector is cheaper than to eight.
    latest: Vec<f64>,
}

impl PendingBlock {
    fn move_latest_to_columns(&mut self) {
        let (width, latest) = (self.kind.width(), &self.latest);
        for (i, column) in self.columns.iter_mut().enumerate() {
            match width {
                // For cubics, a width that the compiler knows.
                8 => column.extend(latest.as_chunks::<8>().0.iter().map(|row| row[i])),
                _ => column.extend(latest.chunks_exact(width).map(|row| row[i])),
            }
        }
        self.latest.clear();
    }
}

impl Kind {
    fn width(self) -> usize {
        2 * self.points + self.weights + self.space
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
        self.push_row(points, weights, &[], false);
    }

    pub fn push_level(&mut self, points: &[Point], z: f64, weights: &[f64]) {
        self.push_row(points, weights, &[z], false);
    }

    /// `in_plane` are the same points in the coordinates of their plane, if they have one.
    pub fn push_in_space(
        &mut self,
        points: &[Point3],
        in_plane: Option<&[Point]>,
        weights: &[f64],
    ) {
        let (level, space) = (points[0][2], points.as_flattened());
        match in_plane {
            Some(flat) if flat.iter().map(|&[x, y]| [x, y, level]).eq(points.iter().copied()) => {
                self.push_level(flat, level, weights)
            }
            Some(flat) => self.push_row(flat, weights, space, false),
            None => {
                self.push_row(&[[f64::NAN; 2]; DEGREE + 1][..points.len()], weights, space, true)
            }
        }
    }

    /// Inlined, so that a caller's fixed degree turns the copies into a few moves.
    #[inline(always)]
    fn push_row(&mut self, points: &[Point], weights: &[f64], space: &[f64], spatial: bool) {
        let kind = Kind {
            points: points.len(),
            weights: weights.len(),
            rational: !are_uniform(weights),
            spatial,
            space: space.len(),
        };
        let index = self.pending.iter().position(|block| block.kind == kind);
        let index = index.unwrap_or_else(|| self.start_block(kind));
        let block = &mut self.pending[index];
        block.rows.push(self.len as u32);
        block.latest.extend_from_slice(points.as_flattened());
        block.latest.extend_from_slice(weights);
        block.latest.extend_from_slice(space);
        if block.latest.len() >= TILE {
            block.move_latest_to_columns();
        }
        self.len += 1;
    }

    #[cold]
    fn start_block(&mut self, kind: Kind) -> usize {
        let room = std::mem::take(&mut self.room);
        let columns = (0..kind.width()).map(|_| Vec::with_capacity(room)).collect();
        self.pending.push(PendingBlock {
            kind,
            rows: Vec::with_capacity(room),
            columns,
            latest: Vec::new(),
        });
        self.pending.len() - 1
    }

    /// Drops the rows from `len` on.
    pub fn truncate(&mut self, len: usize) {
        for block in &mut self.pending {
            let kept = block.rows.partition_point(|&row| (row as usize) < len);
            block.rows.truncate(kept);
            let moved = block.columns[0].len();
            block.latest.truncate(kept.saturating_sub(moved) * block.kind.width());
            block.columns.iter_mut().for_each(|column| column.truncate(kept));
        }
        self.pending.retain(|block| !block.rows.is_empty());
        self.len = self.len.min(len);
    }

    pub fn finish(self) -> Vec<Block> {
        let mixed = self.pending.len() > 1;
        let to_block = |mut block: PendingBlock| {
            block.move_latest_to_columns();
            let PendingBlock { kind, rows, columns, .. } = block;
            let mut columns = columns.into_iter().map(ScalarBuffer::from);
            Block {
                rows: mixed.then_some(rows),
                coordinates: Columns::new(columns.by_ref().take(2 * kind.points)),
                weights: columns.by_ref().take(kind.weights).collect(),
                rational: kind.rational,
                spatial: kind.spatial,
                space: match kind.space {
                    0 | 1 => columns.next().map_or(Space::Unknown, Space::Level),
                    _ => Space::Points(columns.collect()),
                },
            }
        };
        self.pending.into_iter().map(to_block).collect()
    }
}
