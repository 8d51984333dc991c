//! Runs the [stages](super::stages) over columns of rows.
//!
//! The sieve's loop reads and writes each row once, at an even pace. That keeps the memory busy:
//! any pause for other work leaves it idle, however far ahead we ask for the data.

use std::marker::PhantomData;

use super::stages::ClosedForm;
use crate::exact::dyadic::power_of_two;
use crate::segment::{Cell, Classes, Coordinate, Shape};
use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Simd, each, prefetch, set_bits};

/// The sieve goes through this many rows before it looks at what is left over.
const TILE: usize = 256;
/// So many rows that are left over are worth resolving.
const ENOUGH: usize = 64;
/// Not a power of two, which would put all columns in one cache set.
const ROOM: usize = TILE + ENOUGH + MAX_WIDTH;

const PREFETCH_ROWS: usize = 128;
const CACHE_LINE: usize = 64;

/// `columns` holds `N` columns of one length.
pub(super) fn classify_columns<F: ClosedForm<N>, T: Coordinate, const N: usize>(
    columns: &[&[T]],
    simd: Simd,
    classes: &mut Classes,
) {
    let columns: [&[T]; N] = std::array::from_fn(|i| columns[i]);
    let rows = columns[0].len();
    let mut unsettled = Unsettled::<F, N>::new();
    classes.reserve_for(rows);
    simd.run(Sieve { columns, simd, classes, unsettled: &mut unsettled });
    classes.resize(rows);
    for row in rows / TILE * TILE..rows {
        unsettled.set(unsettled.len, row, columns.map(|column| column[row].into()));
        unsettled.len += 1;
    }
    simd.run(Resolve { unsettled: &mut unsettled, classes });
}

/// Goes through the whole tiles.
struct Sieve<'a, F, T, const N: usize> {
    columns: [&'a [T]; N],
    simd: Simd,
    classes: &'a mut Classes,
    unsettled: &'a mut Unsettled<F, N>,
}

impl<F: ClosedForm<N>, T: Coordinate, const N: usize> LaneWork for Sieve<'_, F, T, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { columns, simd, classes, unsettled } = self;
        let rows = columns[0].len();
        let tiles = each!(i in N => columns[i][..rows].as_chunks::<TILE>().0);
        #[allow(clippy::needless_range_loop)]
        for index in 0..rows / TILE {
            let (tile, start) = (each!(i in N => &tiles[i][index]), index * TILE);
            if classes.len() < start + TILE {
                classes.grow::<TILE>();
            }
            let settled = sieve_tile::<F, L, T, N>(token, tile, classes, start);

            let mut len = unsettled.len;
            for (word, &bytes) in settled.as_chunks::<8>().0.iter().enumerate() {
                for offset in set_bits(!u64::from_le_bytes(bytes)).map(|bit| 64 * word + bit) {
                    unsettled.set(len, start + offset, each!(i in N => tile[i][offset].into()));
                    len += 1;
                }
            }
            unsettled.len = len;
            if len >= ENOUGH {
                simd.run(Resolve { unsettled, classes });
            }
        }
    }
}

/// Overwrites the tile's classes, and returns a bit for each row that is right.
#[inline(always)]
fn sieve_tile<F: ClosedForm<N>, L: Lanes, T: Coordinate, const N: usize>(
    token: L::Token,
    tile: [&[T; TILE]; N],
    classes: &mut Classes,
    start: usize,
) -> [u8; TILE / 8] {
    let (t0, t1) = (&mut classes.t0[start..][..TILE], &mut classes.t1[start..][..TILE]);
    let mut settled = [0; TILE / 8];
    // A byte for each row: the three marks, then whether it inflects.
    let mut facts = [[0; 8]; TILE / 8];
    for eighth in 0..TILE / 8 {
        let first = 8 * eighth;
        if (first * size_of::<T>()).is_multiple_of(CACHE_LINE) {
            for column in tile {
                prefetch(column, first + PREFETCH_ROWS);
            }
        }
        prefetch(t0, first + PREFETCH_ROWS);
        prefetch(t1, first + PREFETCH_ROWS);

        let mut bits = [0; 5];
        for bit in (0..8 / L::WIDTH).map(|vector| vector * L::WIDTH) {
            let numbers = each!(i in N => L::load(token, &tile[i][first + bit..]));
            let found = F::sieve(&numbers, T::IS_WHOLE);
            found.t0.store(&mut t0[first + bit..]);
            found.t0.constant(f64::NAN).store(&mut t1[first + bit..]);
            let [a, b, c] = found.marks;
            bits = each!(i in 5 => bits[i] | [a, b, c, found.inflects, found.settled][i] << bit);
        }
        let [a, b, c, inflects] = each!(i in 4 => SPREAD[usize::from(bits[i] as u8)] << i);
        facts[eighth] = (a | b | c | inflects).to_le_bytes();
        settled[eighth] = bits[4] as u8;
    }

    let facts = facts.as_flattened();
    for (curve, facts) in classes.curve[start..][..TILE].iter_mut().zip(facts) {
        *curve = F::curve(each!(i in 3 => facts >> i & 1 == 1));
    }
    for (shape, facts) in classes.shape[start..][..TILE].iter_mut().zip(facts) {
        *shape = if facts >> 3 & 1 == 1 { Shape::Inflection } else { Shape::Arch };
    }
    settled
}

/// Each bit of a byte in a byte of its own.
const SPREAD: &[u64; 256] = &{
    let mut table = [0; 256];
    let mut cell = 0;
    while cell < 256 * 8 {
        let (byte, bit) = (cell / 8, cell % 8);
        table[byte] |= (byte as u64 >> bit & 1) << (8 * bit);
        cell += 1;
    }
    table
};

/// The rows that the sieve left over.
#[repr(C, align(64))]
struct Unsettled<F, const N: usize> {
    numbers: [[f64; ROOM]; N],
    /// Each row's [`Cell`], t0 and t1.
    results: [[f64; ROOM]; 3],
    rows: [usize; ROOM],
    len: usize,
    form: PhantomData<F>,
}

impl<F, const N: usize> Unsettled<F, N> {
    #[inline(always)]
    fn new() -> Self {
        let blank = [0.0; ROOM];
        Self {
            numbers: [blank; N],
            results: [blank; 3],
            rows: [0; ROOM],
            len: 0,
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

struct Resolve<'a, F, const N: usize> {
    unsettled: &'a mut Unsettled<F, N>,
    classes: &'a mut Classes,
}

impl<F: ClosedForm<N>, const N: usize> LaneWork for Resolve<'_, F, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { unsettled: Unsettled { numbers, results, rows, len, .. }, classes } = self;
        let (rows, [cells, t0, t1]) = (&rows[..std::mem::take(len)], results);
        // The last vector's spare lanes hold earlier rows, whose results are ignored.
        for start in (0..rows.len()).step_by(L::WIDTH) {
            let verdict = F::resolve(&each!(i in N => L::load(token, &numbers[i][start..])));
            // Added to 2⁵², a small whole number fills the lowest bits.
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
