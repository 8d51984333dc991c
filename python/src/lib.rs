//! The native half of the Python package. It only converts: the geometry is all in `cuspid`.

mod audit;
mod explain;
mod options;
mod rows;
mod tables;

use std::ffi::OsString;

use pyo3::prelude::*;

/// As in the command: the system's allocator would fault in every batch's memory anew.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pyo3::import_exception!(cuspid._errors, UsageError);
pyo3::import_exception!(cuspid._errors, InputError);

fn to_exception(error: cuspid::Error) -> PyErr {
    let parts = [Some(&*error.to_string()), error.file(), error.place()]
        .map(|part| part.map(str::to_owned));
    let arguments = <(_, _, _)>::from(parts);
    match error.kind() {
        cuspid::ErrorKind::Usage => UsageError::new_err(arguments),
        _ => InputError::new_err(arguments),
    }
}

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| cuspid::run_command(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::audit::{Report, audit};
    #[pymodule_export]
    use super::explain::Explanation;
    #[pymodule_export]
    use super::rows::{Batches, Stream};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::tables::{classify_array, classify_arrow};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
