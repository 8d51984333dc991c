//! What to read and what to compute.

use std::num::NonZeroUsize;

use crate::columns::Group;
use crate::simd::Simd;

/// The options of a scan, or of classifying a record batch. Change the fields of the default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The groups of columns to compute; `source` and `class` by default. They come out in the
    /// order of [`Group::ALL`].
    pub columns: Vec<Group>,
    /// The instruction set; the fastest by default.
    pub simd: Simd,
    /// How many threads a scan computes on; one per core by default.
    pub threads: Option<NonZeroUsize>,
}

impl Default for Options {
    fn default() -> Self {
        Self { columns: vec![Group::Source, Group::Class], simd: Simd::default(), threads: None }
    }
}
