//! The rows that a sieve takes at a time, and where it writes what it finds.
//!
//! Each row gets a byte of flags: its five [`Marks`], and whether it is settled.

use std::marker::PhantomData;

use wide::u8x16;

use crate::segment::{Coordinate, Shape};
use crate::simd::{Lanes, Mask, each, prefetch, set_bits};

pub(super) const TILE_ROWS: usize = 256;

/// A sieve asks for the memory that it will need this many rows later.
pub(super) const PREFETCH_ROWS: usize = 64;
pub(super) const CACHE_LINE_BYTES: usize = 64;

/// The flags that stand for [`Marks::has_t0`] and [`Marks::has_t1`].
pub(super) const HAS_T0: u8 = 1 << 3;
pub(super) const HAS_T1: u8 = 1 << 4;
/// Without this one, a row's other flags and its parameters mean nothing.
pub(super) const SETTLED: u8 = 1 << 5;

pub(super) struct Tile<'a, T, const N: usize> {
    pub columns: [&'a [T; TILE_ROWS]; N],
    pub flags: &'a mut [u8; TILE_ROWS],
    /// NaN stands for a parameter that does not apply.
    pub t0: &'a mut [f64; TILE_ROWS],
    pub t1: &'a mut [f64; TILE_ROWS],
    pub notes: &'a mut Notes,
}

/// Columns in which a sieve's first loop leaves numbers for the others.
#[repr(align(64))]
pub(super) struct Notes(pub [[f64; TILE_ROWS]; 5]);

impl<T: Coordinate, const N: usize> Tile<'_, T, N> {
    /// Gives every row the marks and notes that `judge` finds, and no parameters. `judge` also returns the
    /// lanes that are settled, and must not branch.
    #[inline(always)]
    pub fn sweep<L: Lanes, const M: usize>(
        &mut self,
        token: L::Token,
        judge: impl Fn(&[L; N]) -> (Marks<u64>, L::Mask, [L; M]),
    ) {
        for first in (0..TILE_ROWS / L::WIDTH).map(|vector| vector * L::WIDTH) {
            if (first * size_of::<T>()).is_multiple_of(CACHE_LINE_BYTES) {
                self.columns.iter().for_each(|&column| prefetch(column, first + PREFETCH_ROWS));
                prefetch(self.t0, first + PREFETCH_ROWS);
                prefetch(self.t1, first + PREFETCH_ROWS);
            }
            let (marks, settled, notes) =
                judge(&each!(i in N => L::load(token, &self.columns[i][first..])));
            let mut flags = spread(settled.bits());
            for bits in marks.in_order().into_iter().rev() {
                flags = 2 * flags + spread(bits);
            }
            self.set_flags::<L>(first, flags);
            for (note, column) in notes.into_iter().zip(&mut self.notes.0) {
                note.store(&mut column[first..]);
            }
            L::splat(token, f64::NAN).store(&mut self.t0[first..]);
            L::splat(token, f64::NAN).store(&mut self.t1[first..]);
        }
    }

    /// Asks for these rows of the next tile, so that memory is not idle during a later loop. Half the columns are
    /// as many as such a loop has time for.
    #[inline(always)]
    pub fn prefetch_next(&self, first: usize) {
        self.columns[..N / 2].iter().for_each(|&column| prefetch(column, first + TILE_ROWS));
    }

    #[inline(always)]
    pub fn notes<L: Lanes, const M: usize>(&self, token: L::Token, first: usize) -> [L; M] {
        each!(i in M => L::load(token, &self.notes.0[i][first..]))
    }

    /// Takes these flags from these rows of a vector.
    #[inline(always)]
    pub fn unflag<L: Lanes, const M: usize>(&mut self, first: usize, taken: [(u8, L::Mask); M]) {
        let mut bytes = [0; 8];
        bytes[..L::WIDTH].copy_from_slice(&self.flags[first..][..L::WIDTH]);
        let mut flags = u64::from_le_bytes(bytes);
        for (flag, lanes) in taken {
            flags &= !(spread(lanes.bits()) * u64::from(flag));
        }
        self.set_flags::<L>(first, flags);
    }

    #[inline(always)]
    fn set_flags<L: Lanes>(&mut self, first: usize, flags: u64) {
        self.flags[first..][..L::WIDTH].copy_from_slice(&flags.to_le_bytes()[..L::WIDTH]);
    }
}

/// Some of a tile's vectors. It yields their first rows, so that a loop over them has no branch that depends
/// on one row.
#[derive(Clone, Copy)]
pub(super) struct Vectors<L> {
    /// A bit for each run of rows. The runs of the tile's quarters take turns, so that all fit in one word.
    runs: u64,
    /// The next vector within the first of those runs.
    vector: usize,
    lanes: PhantomData<L>,
}

impl<L: Lanes> Vectors<L> {
    /// A run is one vector, or four scalars.
    const RUN_ROWS: usize = if L::WIDTH > 4 { L::WIDTH } else { 4 };

    /// Returns those in whose run some row has this flag.
    #[inline(always)]
    pub fn with(flags: &[u8; TILE_ROWS], flag: u8) -> Self {
        let (first_rows, mut runs) = (u64::MAX / ((1 << Self::RUN_ROWS) - 1), 0);
        for (quarter, mut rows) in rows_with(flags, flag).into_iter().enumerate() {
            for step in 0..Self::RUN_ROWS.ilog2() {
                rows |= rows >> (1 << step);
            }
            runs |= (rows & first_rows) << quarter;
        }
        Self { runs, vector: 0, lanes: PhantomData }
    }

    #[inline(always)]
    pub fn without(self, others: Self) -> Self {
        Self { runs: self.runs & !others.runs, ..self }
    }
}

impl<L: Lanes> Iterator for Vectors<L> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let bit = set_bits(self.runs).next()?;
        let first = bit % 4 * 64 + bit / Self::RUN_ROWS * Self::RUN_ROWS + self.vector * L::WIDTH;
        self.vector = (self.vector + 1) % (Self::RUN_ROWS / L::WIDTH);
        if self.vector == 0 {
            self.runs &= self.runs - 1;
        }
        Some(first)
    }
}

/// Returns one bit for each row that has this flag.
#[inline(always)]
pub(super) fn rows_with(flags: &[u8; TILE_ROWS], flag: u8) -> [u64; TILE_ROWS / 64] {
    let mut words = [0; TILE_ROWS / 64];
    for (i, &bytes) in flags.as_chunks::<16>().0.iter().enumerate() {
        let has = (u8x16::from_array(bytes) & u8x16::splat(flag)).simd_eq(u8x16::splat(flag));
        words[i / 4] |= u64::from(has.to_bitmask()) << (16 * (i % 4));
    }
    words
}

/// The facts that tell the classes of settled rows apart. `T` is a `bool` for one row, or a word with
/// a bit for each of several.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks<T> {
    /// A cubic is a crunode and not an acnode, or a conic is a hyperbola and not an ellipse.
    pub crunode_or_hyperbola: T,
    /// A polynomial cubic has Δ = 0, as cusps and parabolas do.
    pub zero_discriminant: T,
    /// A polynomial cubic has A = 0, as explicit cubics and parabolas do.
    pub zero_leading: T,
    /// The segment has a feature, and so is no arch.
    pub has_t0: T,
    /// It has a loop if it is a crunode, and otherwise two inflections.
    pub has_t1: T,
}

impl Marks<bool> {
    #[inline(always)]
    pub fn of(flags: u8) -> Self {
        let [crunode_or_hyperbola, zero_discriminant, zero_leading, has_t0, has_t1] =
            each!(bit in 5 => flags >> bit & 1 == 1);
        Self { crunode_or_hyperbola, zero_discriminant, zero_leading, has_t0, has_t1 }
    }

    #[inline(always)]
    pub fn shape(self) -> Shape {
        let pick = std::hint::select_unpredictable;
        let with_both = pick(self.crunode_or_hyperbola, Shape::Loop, Shape::TwoInflections);
        pick(self.has_t0, pick(self.has_t1, with_both, Shape::Inflection), Shape::Arch)
    }
}

impl Marks<u64> {
    #[inline(always)]
    pub fn of_arches(crunode_or_hyperbola: impl Mask) -> Self {
        Self { crunode_or_hyperbola: crunode_or_hyperbola.bits(), ..Self::default() }
    }
}

impl<T> Marks<T> {
    /// Returns them in the order of their bits in a row's byte of flags.
    #[inline(always)]
    pub fn in_order(self) -> [T; 5] {
        [
            self.crunode_or_hyperbola,
            self.zero_discriminant,
            self.zero_leading,
            self.has_t0,
            self.has_t1,
        ]
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{LaneWork, Simd};

    struct Listing;

    impl LaneWork for Listing {
        /// This gives eight lanes to a processor without AVX-512 too.
        const IS_ONE_CHAIN: bool = true;

        fn run<L: Lanes>(self, _: L::Token) {
            let rng = &mut fastrand::Rng::with_seed(256);
            for rarity in 1..200 {
                let mut sometimes = |flag: u8| if rng.u8(..rarity) == 0 { flag } else { 0 };
                let flags = std::array::from_fn(|_| sometimes(HAS_T0) | sometimes(HAS_T1));
                let [wanted, unwanted] =
                    [HAS_T0, HAS_T1].map(|flag| Vectors::<L>::with(&flags, flag));
                let mut found = Vec::from_iter(wanted.without(unwanted));
                found.sort_unstable();
                let runs = Vec::from_iter(flags.chunks(Vectors::<L>::RUN_ROWS));
                let expected = (0..TILE_ROWS).step_by(L::WIDTH).filter(|first| {
                    runs[first / runs[0].len()].iter().fold(0, |all, row| all | row) == HAS_T0
                });
                assert_eq!(found, Vec::from_iter(expected));
            }
        }
    }

    #[test]
    fn vectors_are_listed_by_their_flags_at_every_width() {
        Simd::available().for_each(|simd| simd.run(Listing));
    }
}
