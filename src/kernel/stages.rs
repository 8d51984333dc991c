//! The three stages that every classifying kernel runs.
//!
//! 1. The *sieve* sees every row, and keeps only what is certainly an arch.
//! 2. The rest are gathered into dense vectors and *resolved* with error bounds.
//! 3. Lanes that do not clear their bounds are *patched* from exact integers.
//!
//! A row's result depends on that row alone, so it is the same in any vector, batch or thread.

use std::marker::PhantomData;

use crate::segment::{Class, Classes, Curve, Shape};
use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Mask, Simd, each, prefetch, set_bits};

/// The sieve's masks are packed into words of this many rows, so that it never branches on data.
const WORD: usize = 64;
/// Room for gathered rows. Not a power of two, which would put all columns in one cache set.
const GATHERED: usize = 3 * WORD + MAX_WIDTH;

/// How far ahead to fetch. The processor's own prefetcher stops whenever the sieve does.
const PREFETCH_ROWS: usize = 2 * WORD;

/// A way to classify segments that are given by `N` numbers.
pub(super) trait ClosedForm<const N: usize> {
    /// The curves that the sieve tells apart.
    const SIEVED: [Curve; 2];

    /// The lanes that are certainly arches, and the lanes whose curve is then `SIEVED[1]`.
    fn sieve<L: Lanes>(numbers: &[L; N]) -> (L::Mask, L::Mask);

    fn resolve<L: Lanes>(numbers: &[L; N]) -> Verdict<L>;
}

/// A [`Class`] in each lane: the enums by their positions, and NaN for no parameter.
pub(super) struct Verdict<L> {
    pub curve: L,
    pub shape: L,
    pub t0: L,
    pub t1: L,
}

impl<L: Lanes> Verdict<L> {
    #[inline(always)]
    pub fn arch(like: L, curve: Curve) -> Self {
        Self {
            curve: like.constant(f64::from(curve as u8)),
            shape: like.constant(f64::from(Shape::Arch as u8)),
            t0: like.constant(f64::NAN),
            t1: like.constant(f64::NAN),
        }
    }

    #[inline(always)]
    pub fn set_curve(&mut self, lanes: L::Mask, curve: Curve) {
        self.curve = self.curve.unless(lanes, f64::from(curve as u8));
    }

    #[inline(always)]
    pub fn set_shape(&mut self, lanes: L::Mask, shape: Shape) {
        self.shape = self.shape.unless(lanes, f64::from(shape as u8));
    }

    #[inline(always)]
    pub fn set(&mut self, lanes: L::Mask, curve: Curve, shape: Shape) {
        self.set_curve(lanes, curve);
        self.set_shape(lanes, shape);
    }
}

/// Replaces the `unsure` lanes of `estimates` by what `exact` makes of those lanes' numbers.
#[inline(always)]
pub(super) fn patch<L: Lanes, const N: usize, const M: usize>(
    numbers: &[L; N],
    estimates: [L; M],
    unsure: L::Mask,
    exact: impl Fn([f64; N]) -> [f64; M],
) -> [L; M] {
    if !unsure.any() {
        return estimates;
    }
    let inputs = each!(i in N => numbers[i].to_array());
    let mut outputs = each!(i in M => estimates[i].to_array());
    for lane in set_bits(unsure.bits()) {
        let values = exact(each!(i in N => inputs[i][lane]));
        for (output, value) in outputs.iter_mut().zip(values) {
            output[lane] = value;
        }
    }
    each!(i in M => L::load(numbers[0].token(), &outputs[i]))
}

pub(super) fn classify_one<F: ClosedForm<N>, const N: usize>(numbers: [f64; N]) -> Class {
    let Verdict { curve, shape, t0, t1 } = F::resolve(&numbers);
    Class::new(Curve::ALL[curve as usize], Shape::ALL[shape as usize], [t0, t1])
}

/// `columns` holds `N` columns of one length.
pub(super) fn classify_columns<F: ClosedForm<N>, T: Copy + Into<f64>, const N: usize>(
    columns: &[&[T]],
    simd: Simd,
    classes: &mut Classes,
) {
    classes.clear_for(columns[0].len());
    simd.run(Sieve::<F, T, N> {
        columns: std::array::from_fn(|i| columns[i]),
        simd,
        classes,
        form: PhantomData,
    });
}

struct Sieve<'a, F, T, const N: usize> {
    columns: [&'a [T]; N],
    simd: Simd,
    classes: &'a mut Classes,
    form: PhantomData<F>,
}

impl<F: ClosedForm<N>, T: Copy + Into<f64>, const N: usize> LaneWork for Sieve<'_, F, T, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { columns, simd, classes, .. } = self;
        let curves_by_byte = const { &curves_by_byte(F::SIEVED) };
        let mut gathered = Gathered::<F, N>::new();
        let rows = columns[0].len();
        let whole_words = rows / WORD * WORD;

        for start in (0..whole_words).step_by(WORD) {
            let word = each!(i in N => &columns[i][start..][..WORD]);
            let (mut arches, mut seconds) = (0, 0);
            for offset in (0..WORD).step_by(L::WIDTH) {
                if offset % 8 == 0 {
                    for column in word {
                        prefetch(column, offset + PREFETCH_ROWS);
                    }
                    prefetch(&classes.t0, start + offset + PREFETCH_ROWS);
                    prefetch(&classes.t1, start + offset + PREFETCH_ROWS);
                }
                let (arch, second) = F::sieve(&each!(i in N => L::load(token, &word[i][offset..])));
                arches |= arch.bits() << offset;
                seconds |= second.bits() << offset;
            }

            let bytes = seconds.to_le_bytes();
            let curves = each!(i in 8 => curves_by_byte[usize::from(bytes[i])]);
            classes.curve.extend_from_slice(curves.as_flattened());
            classes.shape.extend([Shape::Arch; WORD]);
            classes.t0.extend(std::iter::repeat_n(f64::NAN, WORD));
            classes.t1.extend(std::iter::repeat_n(f64::NAN, WORD));

            for offset in set_bits(!arches) {
                gathered.push(start + offset, each!(i in N => word[i][offset].into()));
            }
            if gathered.len >= 2 * WORD {
                simd.run(Resolve { gathered: &mut gathered, classes });
            }
        }
        classes.resize(rows);
        (whole_words..rows).for_each(|row| gathered.push(row, columns.map(|c| c[row].into())));
        simd.run(Resolve { gathered: &mut gathered, classes });
    }
}

/// Turns eight mask bits into eight curves with one look-up.
const fn curves_by_byte(choices: [Curve; 2]) -> [[Curve; 8]; 256] {
    let mut table = [[choices[0]; 8]; 256];
    let mut cell = 0;
    while cell < 256 * 8 {
        let (byte, bit) = (cell / 8, cell % 8);
        table[byte][bit] = choices[byte >> bit & 1];
        cell += 1;
    }
    table
}

/// The rows that the sieve let through.
struct Gathered<F, const N: usize> {
    numbers: [[f64; GATHERED]; N],
    rows: [usize; GATHERED],
    len: usize,
    form: PhantomData<F>,
}

impl<F, const N: usize> Gathered<F, N> {
    fn new() -> Self {
        Self { numbers: [[0.0; GATHERED]; N], rows: [0; GATHERED], len: 0, form: PhantomData }
    }

    #[inline(always)]
    fn push(&mut self, row: usize, numbers: [f64; N]) {
        self.rows[self.len] = row;
        for (column, number) in self.numbers.iter_mut().zip(numbers) {
            column[self.len] = number;
        }
        self.len += 1;
    }
}

struct Resolve<'a, F, const N: usize> {
    gathered: &'a mut Gathered<F, N>,
    classes: &'a mut Classes,
}

impl<F: ClosedForm<N>, const N: usize> LaneWork for Resolve<'_, F, N> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { gathered, classes } = self;
        let len = std::mem::take(&mut gathered.len);
        let mut results = [[0.0; GATHERED]; 4];
        // The last vector's spare lanes hold earlier rows, whose results are ignored.
        for start in (0..len).step_by(L::WIDTH) {
            let numbers = each!(i in N => L::load(token, &gathered.numbers[i][start..]));
            let Verdict { curve, shape, t0, t1 } = F::resolve(&numbers);
            curve.store(&mut results[0][start..]);
            shape.store(&mut results[1][start..]);
            t0.store(&mut results[2][start..]);
            t1.store(&mut results[3][start..]);
        }
        for (i, &row) in gathered.rows[..len].iter().enumerate() {
            classes.curve[row] = Curve::ALL[small_integer(results[0][i])];
            classes.shape[row] = Shape::ALL[small_integer(results[1][i])];
            classes.t0[row] = results[2][i];
            classes.t1[row] = results[3][i];
        }
    }
}

/// `value as usize` for a whole number below 256, without the branches of a saturating cast.
#[inline(always)]
fn small_integer(value: f64) -> usize {
    usize::from((value + (1u64 << 52) as f64).to_bits() as u8)
}
