//! The native half of the Python package. It only converts: the geometry is all in `cuspid`.

mod algebra;
mod audit;
mod caller;
mod explain;
mod options;
mod problems;
mod rows;
mod stream;
mod tables;

use std::ffi::OsString;

use pyo3::prelude::*;

/// As in the command: the system's allocator would fault in every batch's memory anew.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| cuspid::run_command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::algebra::algebra;
    #[pymodule_export]
    use super::audit::{Report, audit, audit_glyph, audit_glyph_set};
    #[pymodule_export]
    use super::explain::Explanation;
    #[pymodule_export]
    use super::problems::Problems;
    #[pymodule_export]
    use super::rows::Batches;
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::stream::Stream;
    #[pymodule_export]
    use super::tables::{Table, reads_column};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
