//! Bounds the work that a font can cause by reusing its own bytes.
//!
//! A step is a TrueType point, a subroutine call, or as many bytes as the shortest cubic takes.

use std::cell::Cell;

use crate::error::{Error, Result};
use crate::limits::{CHARSTRING_WORK_FLOOR, CHARSTRING_WORK_PER_BYTE};

const BYTES_PER_STEP: usize = 4;

/// The steps that one reader may still take. Threads never share one, so where it runs out does
/// not depend on their timing.
pub(super) struct Budget {
    left: Cell<Option<u64>>,
}

/// The steps allowed to a whole file with so much outline data.
pub(super) fn allowance(bytes: u64) -> u64 {
    CHARSTRING_WORK_FLOOR + CHARSTRING_WORK_PER_BYTE * bytes
}

pub(super) fn steps_to_read(bytes: usize) -> usize {
    1 + bytes / BYTES_PER_STEP
}

/// `part / whole` of an amount.
pub(super) fn share(amount: u64, part: u64, whole: u64) -> u64 {
    (u128::from(amount) * u128::from(part) / u128::from(whole.max(1))) as u64
}

impl Budget {
    pub fn new(steps: u64) -> Self {
        Self { left: Cell::new(Some(steps)) }
    }

    pub fn left(&self) -> u64 {
        self.left.get().unwrap_or(0)
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.left.set(self.left.get().and_then(|left| left.checked_sub(steps as u64)));
        self.check()
    }

    #[inline]
    pub fn check(&self) -> Result<()> {
        self.left.get().map(drop).ok_or_else(past_the_limit)
    }
}

#[cold]
fn past_the_limit() -> Error {
    Error::input(format!(
        "the font reuses its data past the work limit of {CHARSTRING_WORK_PER_BYTE} steps per byte"
    ))
}
