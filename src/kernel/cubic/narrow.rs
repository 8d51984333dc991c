//! The sieve for columns of `f32` and `i16`, in lanes of `f32`. The compiler makes the vectors.
//!
//! With integer points and M < 2²⁴, as in [`super::sieve`], the coefficients a, b, c and A are exact.
//! Rounding is monotone, so if b² and 4ac round to different numbers, those are in their true order.
//! The few rows that inflect get their roots in f64, where Δ is exact.

use super::sieve::lone_inflection;
use crate::kernel::tile::{CACHE_LINE_BYTES, HAS_T0, Marks, SETTLED, TILE_ROWS, Tile, Vectors};
use crate::segment::Coordinate;
use crate::simd::{Lanes, each, prefetch};

/// Up to here, f32 holds every integer.
const EXACT: f32 = (1 << 24) as f32;

/// Adding this rounds away the fraction of any number that may have one, or else changes it too.
const SHIFT: f32 = (1 << 23) as f32;

/// Rows between two requests for memory, and how far ahead those reach.
const RUN_ROWS: usize = 32;
const PREFETCH_ROWS: usize = 256;

#[inline(always)]
pub(super) fn sieve<L: Lanes, T: Coordinate>(token: L::Token, tile: &mut Tile<'_, T, 8>) {
    let Tile { columns, flags, t0, t1, notes } = tile;
    let notes: &mut [[f32; TILE_ROWS]] = bytemuck::cast_slice_mut(&mut notes.0);
    // The compiler can see that these overlap no column. Flags as wide as a lane save it from packing each mask.
    let (mut coefficients, mut wide_flags) = ([[0.0; RUN_ROWS]; 3], [0; RUN_ROWS]);
    for first in (0..TILE_ROWS / RUN_ROWS).map(|run| run * RUN_ROWS) {
        for &column in columns.iter() {
            for line in (0..RUN_ROWS).step_by(CACHE_LINE_BYTES / size_of::<T>()) {
                prefetch(column, first + line + PREFETCH_ROWS);
            }
        }
        for row in 0..RUN_ROWS {
            let [a, b, c] = &mut coefficients;
            (wide_flags[row], [a[row], b[row], c[row]]) =
                sieve_row(each!(i in 8 => columns[i][first + row].narrow()), T::IS_INTEGER);
        }
        for (note, run) in notes.iter_mut().zip(&coefficients) {
            note[first..][..RUN_ROWS].copy_from_slice(run);
        }
        flags[first..][..RUN_ROWS]
            .copy_from_slice(&each!(row in RUN_ROWS => wide_flags[row] as u8));
        t0[first..][..RUN_ROWS].fill(f64::NAN);
        t1[first..][..RUN_ROWS].fill(f64::NAN);
    }
    for first in Vectors::<L>::with(flags, HAS_T0) {
        lone_inflection(each!(i in 3 => L::load(token, &notes[i][first..])))
            .store(&mut t0[first..]);
    }
}

/// Returns the row's flags, and a, b and c. It must not branch.
#[inline(always)]
fn sieve_row(points: [f32; 8], known_integers: bool) -> (u32, [f32; 3]) {
    let [x0, y0, x1, y1, x2, y2] = each!(i in 6 => points[i + 2] - points[i]);
    let (a, b, c) = (x0 * y1 - y0 * x1, x0 * y2 - y0 * x2, x1 * y2 - y1 * x2);
    let mut is_exact = (x0.abs() + x1.abs() + x2.abs()) * (y0.abs() + y1.abs() + y2.abs()) < EXACT;
    if !known_integers {
        let changed = points.iter().fold(0, |bits, point| {
            bits | ((point.abs() + SHIFT - SHIFT).to_bits() ^ point.abs().to_bits())
        });
        is_exact &= changed == 0;
    }
    let (least, most) = (lesser(lesser(a, b), c), greater(greater(a, b), c));
    let (square, product, zero_leading) = (b * b, 4.0 * (a * c), a + c == b);
    let changes_sign = least * most < 0.0;
    let (bends, changes_twice) = (greater(most, -least) > 0.0, changes_sign & (product > 0.0));
    let is_known = (square != product) | (square < EXACT) | (zero_leading & (a == c));
    let marks = Marks {
        crunode_or_hyperbola: square < product,
        zero_discriminant: square == product,
        zero_leading,
        has_t0: changes_sign,
        has_t1: false,
    };
    let flags =
        (0..).zip(marks.in_order()).fold(0, |flags, (bit, mark)| flags | u32::from(mark) << bit);
    (
        flags | if is_exact & is_known & bends & !changes_twice { SETTLED.into() } else { 0 },
        [a, b, c],
    )
}

/// Unlike `f32::min`, these are one instruction each.
#[inline(always)]
fn lesser(p: f32, q: f32) -> f32 {
    if p < q { p } else { q }
}

#[inline(always)]
fn greater(p: f32, q: f32) -> f32 {
    if p > q { p } else { q }
}
