//! Operations on whole curves.

use pyo3::prelude::*;

use crate::caller::interruptibly;
use crate::problems::to_usage_exception;

/// Takes and returns JSON.
#[pyfunction]
pub fn algebra(py: Python<'_>, request: String) -> PyResult<String> {
    interruptibly(py, move || cuspid::bindings::algebra(&request))?.map_err(to_usage_exception)
}
