//! Runs a formula on the rows that it applies to, gathered into whole vectors.

use std::marker::PhantomData;

use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Simd, each, set_bits};

const WORD: usize = 64;
const GATHERED: usize = 3 * WORD + MAX_WIDTH;

/// `M` numbers of a row from `N`. `apply` must be `#[inline(always)]`, and each lane's result must
/// depend on that lane alone.
pub(super) trait Formula<const N: usize, const M: usize> {
    fn apply<L: Lanes>(inputs: &[L; N]) -> [L; M];
}

/// Overwrites `outputs` in the rows that are `wanted`. `inputs` holds `N` columns.
pub(super) fn map_rows<F: Formula<N, M>, const N: usize, const M: usize>(
    inputs: &[&[f64]],
    wanted: impl Fn(usize) -> bool,
    outputs: &mut [Vec<f64>; M],
    simd: Simd,
) {
    let inputs: [&[f64]; N] = std::array::from_fn(|i| inputs[i]);
    let len = inputs[0].len();
    let mut rows = Vec::with_capacity(GATHERED);
    let mut scratch = ([[0.0; GATHERED]; N], [[0.0; GATHERED]; M]);
    for start in (0..len).step_by(WORD) {
        let end = len.min(start + WORD);
        let word = (start..end).fold(0, |word, row| word | u64::from(wanted(row)) << (row - start));
        rows.extend(set_bits(word).map(|offset| start + offset));
        if rows.len() >= 2 * WORD || (end == len && !rows.is_empty()) {
            simd.run(Map::<F, N, M> {
                inputs,
                rows: &rows,
                scratch: &mut scratch,
                outputs,
                formula: PhantomData,
            });
            rows.clear();
        }
    }
}

struct Map<'a, F, const N: usize, const M: usize> {
    inputs: [&'a [f64]; N],
    rows: &'a [usize],
    scratch: &'a mut ([[f64; GATHERED]; N], [[f64; GATHERED]; M]),
    outputs: &'a mut [Vec<f64>; M],
    formula: PhantomData<F>,
}

impl<F: Formula<N, M>, const N: usize, const M: usize> LaneWork for Map<'_, F, N, M> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { inputs, rows, scratch: (gathered, results), outputs, .. } = self;
        let (first, len) = (rows[0], rows.len());
        let unbroken = rows[len - 1] == first + len - 1;
        for (column, input) in gathered.iter_mut().zip(inputs) {
            if unbroken {
                column[..len].copy_from_slice(&input[first..][..len]);
            } else {
                column.iter_mut().zip(rows).for_each(|(value, &row)| *value = input[row]);
            }
            // Spare lanes repeat a real row, so that a formula meets only what it applies to.
            column[len..][..MAX_WIDTH].fill(input[first]);
        }
        for start in (0..len).step_by(L::WIDTH) {
            let values = F::apply(&each!(i in N => L::load(token, &gathered[i][start..])));
            for (value, column) in values.into_iter().zip(results.iter_mut()) {
                value.store(&mut column[start..]);
            }
        }
        for (output, column) in outputs.iter_mut().zip(results.iter()) {
            if unbroken {
                output[first..][..len].copy_from_slice(&column[..len]);
            } else {
                column.iter().zip(rows).for_each(|(&value, &row)| output[row] = value);
            }
        }
    }
}
