//! Runs a formula on the rows that it applies to, in full vectors. The rows are taken 64 at a time,
//! with one word that has a bit for each wanted row. If most are wanted, all 64 are copied to
//! scratch columns and mapped. Otherwise the wanted ones are picked out, and mapped once 64 have
//! gathered.

use std::marker::PhantomData;

use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Simd, each, prefetch, set_bits};

const WORD_ROWS: usize = 64;
/// Picked rows can nearly fill two words, and the last vector may read past them.
const SCRATCH_ROWS: usize = 2 * WORD_ROWS + MAX_WIDTH;

/// A word with at least this many wanted rows is copied in full, which is cheaper than picking them
/// out. The value changes only the speed, which `cargo bench --bench kernels` shows for `measures`,
/// `primitive` and `conic`.
const COPY_ALL_FROM_ROWS: u32 = 40;

/// A formula computes `M` numbers from a row's `N`. `apply` must be `#[inline(always)]`, and each
/// lane's result must depend on that lane alone.
pub(super) trait Formula<const N: usize, const M: usize> {
    /// See [`LaneWork::IS_ONE_CHAIN`].
    const IS_ONE_CHAIN: bool = false;

    fn apply<L: Lanes>(inputs: &[L; N]) -> [L; M];
}

/// Overwrites `outputs` in the rows that are `wanted`. `inputs` holds `N` columns, and `outputs` the
/// first few of the `M`.
pub(super) fn map_rows<F: Formula<N, M>, const N: usize, const M: usize>(
    inputs: &[&[f64]],
    wanted: impl Fn(usize) -> bool,
    outputs: &mut [Vec<f64>],
    simd: Simd,
) {
    let inputs: [&[f64]; N] = std::array::from_fn(|i| inputs[i]);
    let len = inputs[0].len();
    let mut scratch =
        Scratch { inputs: [[0.0; SCRATCH_ROWS]; N], outputs: [[0.0; SCRATCH_ROWS]; M] };
    let mut map = |rows: Rows<'_>| {
        simd.run(Map::<F, N, M> {
            inputs,
            rows,
            scratch: &mut scratch,
            outputs,
            formula: PhantomData,
        });
    };
    let mut picked = Vec::with_capacity(SCRATCH_ROWS);
    for start in (0..len).step_by(WORD_ROWS) {
        let end = len.min(start + WORD_ROWS);
        let mut flags = [0u8; WORD_ROWS];
        flags.iter_mut().zip(start..end).for_each(|(flag, row)| *flag = u8::from(wanted(row)));
        let word = pack(flags);
        if word.count_ones() >= COPY_ALL_FROM_ROWS && end - start == WORD_ROWS {
            map(Rows::Word { start, wanted: word });
        } else {
            picked.extend(set_bits(word).map(|offset| start + offset));
        }
        if picked.len() >= WORD_ROWS || (end == len && !picked.is_empty()) {
            map(Rows::Picked(&picked));
            picked.clear();
        }
    }
}

/// Packs bytes that are 0 or 1 into one bit each. The multiplication gathers eight of them in its
/// top byte.
#[inline(always)]
fn pack(flags: [u8; WORD_ROWS]) -> u64 {
    let eights = flags.as_chunks::<8>().0.iter().map(|&eight| u64::from_le_bytes(eight));
    eights.rev().fold(0, |word, eight| word << 8 | eight.wrapping_mul(0x0102_0408_1020_4080) >> 56)
}

#[derive(Clone, Copy)]
enum Rows<'a> {
    Word { start: usize, wanted: u64 },
    Picked(&'a [usize]),
}

#[repr(align(64))]
struct Scratch<const N: usize, const M: usize> {
    inputs: [[f64; SCRATCH_ROWS]; N],
    outputs: [[f64; SCRATCH_ROWS]; M],
}

struct Map<'a, F, const N: usize, const M: usize> {
    inputs: [&'a [f64]; N],
    rows: Rows<'a>,
    scratch: &'a mut Scratch<N, M>,
    outputs: &'a mut [Vec<f64>],
    formula: PhantomData<F>,
}

impl<F: Formula<N, M>, const N: usize, const M: usize> LaneWork for Map<'_, F, N, M> {
    const IS_ONE_CHAIN: bool = F::IS_ONE_CHAIN;

    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { inputs, rows, scratch, outputs, .. } = self;
        // Spare lanes repeat a wanted row, so that a formula meets only what it applies to.
        let len = match rows {
            Rows::Word { start, wanted } => {
                for (column, input) in scratch.inputs.iter_mut().zip(inputs) {
                    column[..WORD_ROWS].copy_from_slice(&input[start..][..WORD_ROWS]);
                }
                for spare in set_bits(!wanted) {
                    scratch.inputs.iter_mut().for_each(|column| {
                        column[spare] = column[wanted.trailing_zeros() as usize]
                    });
                }
                WORD_ROWS
            }
            Rows::Picked(rows) => {
                for (column, input) in scratch.inputs.iter_mut().zip(inputs) {
                    column.iter_mut().zip(rows).for_each(|(value, &row)| *value = input[row]);
                    column[rows.len()..][..MAX_WIDTH].fill(input[rows[0]]);
                }
                rows.len()
            }
        };
        for offset in (0..len).step_by(L::WIDTH) {
            if let (Rows::Word { start, .. }, 0) = (rows, offset % 8) {
                inputs.iter().for_each(|input| prefetch(input, start + WORD_ROWS + offset));
                outputs.iter().for_each(|output| prefetch(output, start + offset));
            }
            let values = F::apply(&each!(i in N => L::load(token, &scratch.inputs[i][offset..])));
            for (value, column) in values.into_iter().zip(&mut scratch.outputs) {
                value.store(&mut column[offset..]);
            }
        }
        match rows {
            Rows::Word { start, wanted } => {
                for spare in set_bits(!wanted) {
                    scratch
                        .outputs
                        .iter_mut()
                        .zip(&*outputs)
                        .for_each(|(column, output)| column[spare] = output[start + spare]);
                }
                for (output, column) in outputs.iter_mut().zip(&scratch.outputs) {
                    output[start..][..WORD_ROWS].copy_from_slice(&column[..WORD_ROWS]);
                }
            }
            Rows::Picked(rows) => {
                for (output, column) in outputs.iter_mut().zip(&scratch.outputs) {
                    column.iter().zip(rows).for_each(|(&value, &row)| output[row] = value);
                }
            }
        }
    }
}
