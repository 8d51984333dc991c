//! Runs the [stages](super::stages) over columns of rows.
//!
//! ```text
//! for each tile of 256 rows:
//!     sieve it, which gives each row its parameters and a byte of flags
//!     write every row's curve and shape from its flags, right or not
//!     copy the rows that the sieve did not settle into a queue
//!     if the queue holds 64 rows or more:
//!         resolve them in full vectors, and overwrite their classes
//! queue the rows after the last full tile, and resolve the queue
//! ```
//!
//! A sieve that leaves many rows of a tile gives way to the kernel's next one, for that tile and a few more.
//! Where all have given way, tiles are resolved where they lie. Every way gives the same bits.
//!
//! The queue lets the slow stages fill their vectors with hard rows, where they would otherwise run for one
//! hard row among several easy ones.

use std::marker::PhantomData;

use super::stages::ClosedForm;
use super::tile::{Marks, Notes, PREFETCH_ROWS, SETTLED, TILE_ROWS, Tile, rows_with};
use crate::exact::dyadic::power_of_two;
use crate::segment::{Cell, Classes, Coordinate};
use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Simd, each, prefetch, set_bits};

// These sizes change the speed and never the result. `cargo bench --bench classify` shows their
// effect: its font mix stays in the sieves, and its near-degenerate mix fills the queue.

/// A sieve that has left too many rows is tried again after this many tiles.
const SKIPPED_TILES: usize = 15;
/// The queue is resolved once it holds this many rows.
const RESOLVE_AT_ROWS: usize = 64;

/// The queue has room for one more tile, and for a vector that reads past its last row. The sum must
/// not be a power of two, which would put all its columns in one cache set.
const QUEUE_CAPACITY: usize = TILE_ROWS + RESOLVE_AT_ROWS + MAX_WIDTH;

/// Up to this many rows get a small queue. It is a multiple of the widest vector.
const FEW_ROWS: usize = 64;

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
    sieve_tiles(columns, &mut queue, simd, classes);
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

/// Sieves every full tile, and resolves the queue as it fills.
fn sieve_tiles<F: ClosedForm<N>, T: Coordinate, const N: usize>(
    columns: [&[T]; N],
    queue: &mut Queue<F, N>,
    simd: Simd,
    classes: &mut Classes,
) {
    let notes = &mut Notes([[0.0; TILE_ROWS]; _]);
    // The first tile at which each sieve is to be tried again.
    let mut resume = [0; 3];
    for index in 0..columns[0].len() / TILE_ROWS {
        let start = index * TILE_ROWS;
        let tile = each!(i in N => &columns[i].as_chunks::<TILE_ROWS>().0[index]);
        let mut left = [u64::MAX; TILE_ROWS / 64];
        let mut is_sieved = false;
        for (sieve, &most_left) in F::SIEVES.iter().enumerate() {
            if index < resume[sieve] {
                continue;
            }
            let work = Sieving { tile, index, classes, notes, left: &mut left };
            match sieve {
                1 if const { F::SIEVES.len() > 1 } => {
                    simd.run(Sieve::<F, T, N, 1>(work, PhantomData))
                }
                2 if const { F::SIEVES.len() > 2 } => {
                    simd.run(Sieve::<F, T, N, 2>(work, PhantomData))
                }
                _ => simd.run(Sieve::<F, T, N, 0>(work, PhantomData)),
            }
            is_sieved = left.iter().map(|word| word.count_ones()).sum::<u32>() <= most_left;
            if is_sieved {
                break;
            }
            resume[sieve] = index + 1 + SKIPPED_TILES;
        }
        classes.grow_to_hold::<TILE_ROWS>(index);
        // Columns of another type reach the next stage only through the queue, which widens them.
        if !is_sieved && T::as_wide(tile[0]).is_some() {
            let numbers = each!(i in N => T::as_wide(tile[i]).unwrap_or_default());
            let rows = Rows::Tile { start };
            simd.run(Resolve { numbers, rows, ..queue.resolving_first(0, classes) });
            continue;
        }

        let mut len = queue.len;
        for (word, bits) in left.into_iter().enumerate() {
            for offset in set_bits(bits).map(|bit| 64 * word + bit) {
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

/// One tile, and where its results go.
struct Sieving<'a, T, const N: usize> {
    tile: [&'a [T; TILE_ROWS]; N],
    index: usize,
    classes: &'a mut Classes,
    notes: &'a mut Notes,
    /// This receives a bit for each row that is not settled.
    left: &'a mut [u64; TILE_ROWS / 64],
}

/// Runs one sieve, and writes the tile's classes.
struct Sieve<'a, F, T, const N: usize, const SIEVE: usize>(Sieving<'a, T, N>, PhantomData<F>);

impl<F: ClosedForm<N>, T: Coordinate, const N: usize, const SIEVE: usize> LaneWork
    for Sieve<'_, F, T, N, SIEVE>
{
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Sieving { tile: columns, index, classes, notes, left } = self.0;
        classes.grow_to_hold::<TILE_ROWS>(index);
        let mut flags = [0; TILE_ROWS];
        let (t0, t1) = (nth_tile(&mut classes.t0, index), nth_tile(&mut classes.t1, index));
        F::sieve::<L, T, SIEVE>(token, &mut Tile { columns, flags: &mut flags, t0, t1, notes });
        for (curve, &flags) in nth_tile(&mut classes.curve, index).iter_mut().zip(&flags) {
            *curve = F::curve(Marks::of(flags));
        }
        for (shape, &flags) in nth_tile(&mut classes.shape, index).iter_mut().zip(&flags) {
            *shape = Marks::of(flags).shape();
        }
        *left = rows_with(&flags, SETTLED).map(|settled| !settled);
    }
}

#[inline(always)]
fn nth_tile<T>(column: &mut [T], index: usize) -> &mut [T; TILE_ROWS] {
    &mut column.as_chunks_mut().0[index]
}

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
        let len = std::mem::take(&mut self.len);
        self.resolving_first(len, classes)
    }

    #[inline(always)]
    fn resolving_first<'a>(
        &'a mut self,
        len: usize,
        classes: &'a mut Classes,
    ) -> Resolve<'a, F, N> {
        Resolve {
            numbers: self.numbers.each_ref().map(|column| &column[..]),
            results: self.results.each_mut().map(|column| &mut column[..]),
            rows: Rows::Queued(&self.rows[..len]),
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

/// Which rows of the input some numbers are.
#[derive(Clone, Copy)]
enum Rows<'a> {
    Queued(&'a [usize]),
    Tile { start: usize },
}

/// The loop that resolves rows and writes their classes.
struct Resolve<'a, F, const N: usize> {
    numbers: [&'a [f64]; N],
    results: [&'a mut [f64]; 3],
    rows: Rows<'a>,
    classes: &'a mut Classes,
    form: PhantomData<F>,
}

impl<F: ClosedForm<N>, const N: usize> LaneWork for Resolve<'_, F, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { numbers, results: [cells, queued_t0, queued_t1], rows, classes, .. } = self;
        let (len, [t0, t1]) = match rows {
            Rows::Queued(rows) => (rows.len(), [&mut *queued_t0, &mut *queued_t1]),
            Rows::Tile { start } => {
                (TILE_ROWS, [&mut classes.t0[start..], &mut classes.t1[start..]])
            }
        };
        // The last vector's spare lanes hold earlier rows, whose results are ignored.
        for start in (0..len).step_by(L::WIDTH) {
            if matches!(rows, Rows::Tile { .. }) && start.is_multiple_of(8) {
                numbers
                    .iter()
                    .chain(&[&*t0, &*t1])
                    .for_each(|column| prefetch(column, start + PREFETCH_ROWS));
            }
            let verdict = F::resolve(&each!(i in N => L::load(token, &numbers[i][start..])));
            // Adding 2⁵² moves a small integer into the lowest bits of an f64, so the cell can be
            // read back from them without a conversion.
            (verdict.curve * 16.0 + verdict.shape + power_of_two(52)).store(&mut cells[start..]);
            verdict.t0.store(&mut t0[start..]);
            verdict.t1.store(&mut t1[start..]);
        }
        let found = cells[..len].iter().map(|cell| Cell(cell.to_bits() as u8).class());
        match rows {
            Rows::Queued(rows) => {
                for (i, (&row, class)) in rows.iter().zip(found).enumerate() {
                    (classes.curve[row], classes.shape[row]) = class;
                    (classes.t0[row], classes.t1[row]) = (queued_t0[i], queued_t1[i]);
                }
            }
            Rows::Tile { start } => {
                let places = classes.curve[start..].iter_mut().zip(&mut classes.shape[start..]);
                places.zip(found).for_each(|((curve, shape), class)| (*curve, *shape) = class);
            }
        }
    }
}
