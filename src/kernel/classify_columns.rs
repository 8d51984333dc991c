//! Runs the [stages](super::stages) over columns of rows.
//!
//! ```text
//! for each tile of 256 rows:
//!     for each group of 8 rows:
//!         prefetch the inputs and outputs that lie 128 rows ahead
//!         load a vector from each column, and sieve the 8 rows at once
//!         store t0, and NaN for t1; keep four flags for each row, and whether it is settled
//!     write every row's curve and shape from its flags, right or not
//!     copy the rows that the sieve did not settle into a queue
//!     if the queue holds 64 rows or more:
//!         resolve them in full vectors, and overwrite their classes
//! queue the rows after the last full tile, and resolve the queue
//! ```
//!
//! A back end with fewer than 8 lanes takes several vectors for a group.
//!
//! The inner loop reads and writes each row once, at an even pace, and has no branch that depends
//! on one row. Memory bandwidth then stays in use. A pause for other work would waste it, however
//! far ahead the loop prefetches. The queue lets the slow stages fill their vectors with hard rows, where they
//! would otherwise run for one hard row among seven easy ones.

use std::marker::PhantomData;

use super::stages::{ClosedForm, Marks};
use crate::exact::dyadic::power_of_two;
use crate::segment::{Cell, Classes, Coordinate, Shape};
use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Simd, each, prefetch, set_bits};

// These sizes change the speed and never the result. `cargo bench --bench classify` shows their
// effect: its font mix stays in the sieve, and its uniform mix also fills the queue.

/// The sieve goes through this many rows before it queues those that it did not settle.
const TILE_ROWS: usize = 256;
/// The queue is resolved once it holds this many rows.
const RESOLVE_AT_ROWS: usize = 64;
/// The sieve asks for the memory that it will need this many rows later.
const PREFETCH_ROWS: usize = 128;

/// The queue has room for one more tile, and for a vector that reads past its last row. The sum must
/// not be a power of two, which would put all its columns in one cache set.
const QUEUE_CAPACITY: usize = TILE_ROWS + RESOLVE_AT_ROWS + MAX_WIDTH;

/// Up to this many rows get a small queue. It is a multiple of the widest vector.
const FEW_ROWS: usize = 64;
const CACHE_LINE_BYTES: usize = 64;

// A row's flags are packed into one byte, at these bits.
const CRUNODE_OR_HYPERBOLA_BIT: u8 = 0;
const ZERO_DISCRIMINANT_BIT: u8 = 1;
const ZERO_LEADING_BIT: u8 = 2;
const INFLECTS_BIT: u8 = 3;

/// Overwrites `classes` with those of all rows. `columns` holds `N` columns of one length.
pub(super) fn classify_columns<F: ClosedForm<N>, T: Coordinate, const N: usize>(
    columns: &[&[T]],
    simd: Simd,
    classes: &mut Classes,
) {
    let columns: [&[T]; N] = std::array::from_fn(|i| columns[i]);
    let rows = columns[0].len();
    classes.reserve_for(rows);
    // Clearing a full queue would take longer than classifying the few curves of one glyph.
    if rows <= FEW_ROWS {
        return resolve_rest(columns, &mut Queue::<F, N, FEW_ROWS>::new(), simd, classes);
    }
    let mut queue = Queue::<F, N>::new();
    simd.run(Sieve { columns, simd, classes, queue: &mut queue });
    resolve_rest(columns, &mut queue, simd, classes);
}

/// Queues the rows after the last full tile, and resolves the queue.
#[inline(always)]
fn resolve_rest<F: ClosedForm<N>, T: Coordinate, const N: usize, const CAPACITY: usize>(
    columns: [&[T]; N],
    queue: &mut Queue<F, N, CAPACITY>,
    simd: Simd,
    classes: &mut Classes,
) {
    let rows = columns[0].len();
    classes.resize(rows);
    for row in rows / TILE_ROWS * TILE_ROWS..rows {
        queue.set(queue.len, row, columns.map(|column| column[row].into()));
        queue.len += 1;
    }
    simd.run(queue.resolving(classes));
}

/// The outer loop, which sieves every full tile and resolves the queue as it fills.
struct Sieve<'a, F, T, const N: usize> {
    columns: [&'a [T]; N],
    simd: Simd,
    classes: &'a mut Classes,
    queue: &'a mut Queue<F, N>,
}

impl<F: ClosedForm<N>, T: Coordinate, const N: usize> LaneWork for Sieve<'_, F, T, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { columns, simd, classes, queue } = self;
        let rows = columns[0].len();
        let tiles = each!(i in N => columns[i][..rows].as_chunks::<TILE_ROWS>().0);
        #[allow(clippy::needless_range_loop)]
        for index in 0..rows / TILE_ROWS {
            let (tile, start) = (each!(i in N => &tiles[i][index]), index * TILE_ROWS);
            if classes.len() < start + TILE_ROWS {
                classes.grow::<TILE_ROWS>();
            }
            let settled = sieve_tile::<F, L, T, N>(token, tile, classes, start);

            let mut len = queue.len;
            for (word, &bytes) in settled.as_chunks::<8>().0.iter().enumerate() {
                for offset in set_bits(!u64::from_le_bytes(bytes)).map(|bit| 64 * word + bit) {
                    queue.set(len, start + offset, each!(i in N => tile[i][offset].into()));
                    len += 1;
                }
            }
            queue.len = len;
            if len >= RESOLVE_AT_ROWS {
                simd.run(queue.resolving(classes));
            }
        }
    }
}

/// Overwrites the tile's classes, and returns a bit for each row that is settled. The other rows
/// hold wrong classes until they are resolved.
#[inline(always)]
fn sieve_tile<F: ClosedForm<N>, L: Lanes, T: Coordinate, const N: usize>(
    token: L::Token,
    tile: [&[T; TILE_ROWS]; N],
    classes: &mut Classes,
    start: usize,
) -> [u8; TILE_ROWS / 8] {
    let (t0, t1) = (&mut classes.t0[start..][..TILE_ROWS], &mut classes.t1[start..][..TILE_ROWS]);
    let mut settled = [0; TILE_ROWS / 8];
    let mut flags = [[0; 8]; TILE_ROWS / 8];
    for group in 0..TILE_ROWS / 8 {
        let first = 8 * group;
        if (first * size_of::<T>()).is_multiple_of(CACHE_LINE_BYTES) {
            for column in tile {
                prefetch(column, first + PREFETCH_ROWS);
            }
        }
        prefetch(t0, first + PREFETCH_ROWS);
        prefetch(t1, first + PREFETCH_ROWS);

        // Each of these words gathers one bit for each row of the group.
        let (mut marks, mut inflects, mut is_settled) = (Marks::<u64>::default(), 0, 0);
        for bit in (0..8 / L::WIDTH).map(|vector| vector * L::WIDTH) {
            let numbers = each!(i in N => L::load(token, &tile[i][first + bit..]));
            let found = F::sieve(&numbers, T::IS_INTEGER);
            found.t0.store(&mut t0[first + bit..]);
            found.t0.constant(f64::NAN).store(&mut t1[first + bit..]);
            marks.crunode_or_hyperbola |= found.marks.crunode_or_hyperbola << bit;
            marks.zero_discriminant |= found.marks.zero_discriminant << bit;
            marks.zero_leading |= found.marks.zero_leading << bit;
            inflects |= found.inflects << bit;
            is_settled |= found.settled << bit;
        }
        let bytes = spread(marks.crunode_or_hyperbola) << CRUNODE_OR_HYPERBOLA_BIT
            | spread(marks.zero_discriminant) << ZERO_DISCRIMINANT_BIT
            | spread(marks.zero_leading) << ZERO_LEADING_BIT
            | spread(inflects) << INFLECTS_BIT;
        flags[group] = bytes.to_le_bytes();
        settled[group] = is_settled as u8;
    }

    let flags = flags.as_flattened();
    for (curve, flags) in classes.curve[start..][..TILE_ROWS].iter_mut().zip(flags) {
        *curve = F::curve(Marks {
            crunode_or_hyperbola: flags >> CRUNODE_OR_HYPERBOLA_BIT & 1 == 1,
            zero_discriminant: flags >> ZERO_DISCRIMINANT_BIT & 1 == 1,
            zero_leading: flags >> ZERO_LEADING_BIT & 1 == 1,
        });
    }
    for (shape, flags) in classes.shape[start..][..TILE_ROWS].iter_mut().zip(flags) {
        *shape = if flags >> INFLECTS_BIT & 1 == 1 { Shape::Inflection } else { Shape::Arch };
    }
    settled
}

/// Moves bit i of the lowest eight to the bottom of byte i, so that 0b101 becomes 0x01_00_01.
#[inline(always)]
fn spread(bits: u64) -> u64 {
    SPREAD[usize::from(bits as u8)]
}

/// The table behind [`spread`]. Comparing vectors gives a bit for each row, but the columns `curve`
/// and `shape` have a byte for each. Once a row's flags have a byte of their own, the loops that fill
/// those columns go from bytes to bytes, which the compiler can vectorise.
const SPREAD: &[u64; 256] = &{
    let mut table = [0; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let (byte, bit) = (entry / 8, entry % 8);
        table[byte] |= (byte as u64 >> bit & 1) << (8 * bit);
        entry += 1;
    }
    table
};

/// The rows that the sieve did not settle, copied into dense columns.
#[repr(C, align(64))]
struct Queue<F, const N: usize, const CAPACITY: usize = QUEUE_CAPACITY> {
    numbers: [[f64; CAPACITY]; N],
    /// These columns receive each row's [`Cell`], t0 and t1.
    results: [[f64; CAPACITY]; 3],
    /// These are the rows' indices in the input.
    rows: [usize; CAPACITY],
    len: usize,
    form: PhantomData<F>,
}

impl<F, const N: usize, const CAPACITY: usize> Queue<F, N, CAPACITY> {
    #[inline(always)]
    fn new() -> Self {
        let blank = [0.0; CAPACITY];
        Self {
            numbers: [blank; N],
            results: [blank; 3],
            rows: [0; CAPACITY],
            len: 0,
            form: PhantomData,
        }
    }

    /// Empties the queue into the loop that resolves it.
    #[inline(always)]
    fn resolving<'a>(&'a mut self, classes: &'a mut Classes) -> Resolve<'a, F, N> {
        Resolve {
            numbers: self.numbers.each_ref().map(|column| &column[..]),
            results: self.results.each_mut().map(|column| &mut column[..]),
            rows: &self.rows[..std::mem::take(&mut self.len)],
            classes,
            form: PhantomData,
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, row: usize, numbers: [f64; N]) {
        self.rows[index] = row;
        for (column, number) in self.numbers.iter_mut().zip(numbers) {
            column[index] = number;
        }
    }
}

/// The loop that resolves every queued row and writes its class.
struct Resolve<'a, F, const N: usize> {
    numbers: [&'a [f64]; N],
    results: [&'a mut [f64]; 3],
    rows: &'a [usize],
    classes: &'a mut Classes,
    form: PhantomData<F>,
}

impl<F: ClosedForm<N>, const N: usize> LaneWork for Resolve<'_, F, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { numbers, results: [cells, t0, t1], rows, classes, .. } = self;
        // The last vector's spare lanes hold earlier rows, whose results are ignored.
        for start in (0..rows.len()).step_by(L::WIDTH) {
            let verdict = F::resolve(&each!(i in N => L::load(token, &numbers[i][start..])));
            // Adding 2⁵² moves a small integer into the lowest bits of an f64, so the cell can be
            // read back from them without a conversion.
            (verdict.curve * 16.0 + verdict.shape + power_of_two(52)).store(&mut cells[start..]);
            verdict.t0.store(&mut t0[start..]);
            verdict.t1.store(&mut t1[start..]);
        }
        for (i, &row) in rows.iter().enumerate() {
            (classes.curve[row], classes.shape[row]) = Cell(cells[i].to_bits() as u8).class();
            (classes.t0[row], classes.t1[row]) = (t0[i], t1[i]);
        }
    }
}
