//! Warnings about columns that are named like ours, but mean something else.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::Error;

pub(crate) fn lone_height(name: &str) -> Error {
    Error::warning(format!("`{name}` is ignored, since the other points have no z"))
}

pub(crate) fn unfit_list() -> Error {
    Error::warning("a list of weights or of z is ignored where it does not fit x0 y0 x1 …")
}

/// Lets one of a table's parts give a warning. Any may be the first to ask, so the warning must
/// name no row.
#[derive(Clone, Debug, Default)]
pub(crate) struct OneWarning(Arc<AtomicBool>);

impl OneWarning {
    pub fn give(&self, warning: impl FnOnce() -> Error) -> Option<Error> {
        (!self.0.swap(true, Ordering::Relaxed)).then(warning)
    }
}
