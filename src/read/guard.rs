//! Some decoders that we depend on panic on damaged input. That must cost one file, not the run.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{Error, Result};

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a decoder, and turns its panic into an error.
pub(crate) fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = GUARDED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(decode));
    GUARDED.set(outer);
    outcome.unwrap_or_else(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let detail = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no detail");
        Err(Error::input(format!("damaged in a way that stopped its decoder: {detail}")))
    })
}

/// Whether a panic on this thread is about to be reported as an error.
#[cfg(feature = "cli")]
pub(crate) fn is_guarded() -> bool {
    GUARDED.get()
}
