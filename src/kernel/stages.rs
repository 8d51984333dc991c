//! The three stages that every classifying kernel runs.
//!
//! 1. A *sieve* sees every row of a full tile, and settles the common classes where they are certain.
//! 2. The rest are gathered into dense vectors and *resolved* with error bounds.
//! 3. Lanes that do not clear their bounds are *recomputed* from exact integers.
//!
//! A row's result depends on that row alone, so it is the same in any vector, batch or thread.
//! Where the sieve settles a row, it must give the very bits that resolving would.

use super::tile::{Marks, Tile};
use crate::segment::{Class, Coordinate, Curve, Shape};
use crate::simd::{Lanes, Mask, each, set_bits};

/// A way to classify segments that are given by `N` numbers.
pub(super) trait ClosedForm<const N: usize> {
    /// It has up to three sieves, each for a kind of data, with the quickest first. One that leaves more rows of
    /// a tile than its number here gives way to the next.
    const SIEVES: &[u32] = &[112];

    /// Settles the rows whose class is common and certain, with the sieve at this position.
    fn sieve<L: Lanes, T: Coordinate, const SIEVE: usize>(
        token: L::Token,
        tile: &mut Tile<'_, T, N>,
    );

    /// Returns the curve of a row that the sieve settled with these marks. It must not branch.
    fn curve(marks: Marks<bool>) -> Curve;

    /// Classifies every lane, with the help of exact arithmetic where it must.
    fn resolve<L: Lanes>(numbers: &[L; N]) -> Verdict<L>;
}

/// A [`Class`] in each lane. An enum is held as its position in `ALL`, and NaN stands for a
/// parameter that does not apply.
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
pub(super) fn recompute_exactly<L: Lanes, const N: usize, const M: usize>(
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

/// Classifies a single row. Resolving decides any row, so the sieve is not needed.
pub(super) fn classify_one<F: ClosedForm<N>, const N: usize>(numbers: [f64; N]) -> Class {
    let Verdict { curve, shape, t0, t1 } = F::resolve(&numbers);
    Class::new(Curve::ALL[curve as usize], Shape::ALL[shape as usize], [t0, t1])
}
