//! The kernels that derive further columns from segments and their classes.

pub(crate) mod conic;
pub(crate) mod implicit_cubic;
mod map_rows;
pub(crate) mod measures;
pub(crate) mod primitive;

use crate::segment::{Class, Curve, Segments, Shape, are_uniform};
use crate::simd::{Simd, each};

/// A kernel that derives `N` columns from segments and their classes. NaN stands for null.
pub(crate) type Derivation<const N: usize> =
    fn(&Segments<'_>, ClassView<'_>, Simd) -> [Vec<f64>; N];

/// The borrowed columns of some classes. NaN stands for a parameter that does not apply.
#[derive(Clone, Copy)]
pub(crate) struct ClassView<'a> {
    pub curve: &'a [Curve],
    pub shape: &'a [Shape],
    pub t0: &'a [f64],
    pub t1: &'a [f64],
}

impl ClassView<'_> {
    pub fn at(&self, row: usize) -> Class {
        Class::new(self.curve[row], self.shape[row], [self.t0[row], self.t1[row]])
    }
}

/// Returns whether a cubic row has no weights, or equal ones.
#[inline(always)]
fn is_polynomial(cubics: &Segments<'_>, row: usize) -> bool {
    let Some(weights) = &cubics.weights else { return true };
    weights[0][row] == weights[1][row] && are_uniform(&each!(i in 4 => weights[i][row]))
}
