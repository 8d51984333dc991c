//! Errors and warnings as Python's exceptions.

use std::sync::{Mutex, MutexGuard, PoisonError};

use cuspid::{Error, ErrorKind};
use pyo3::prelude::*;

pyo3::import_exception!(cuspid._errors, UsageError);
pyo3::import_exception!(cuspid._errors, InputError);
pyo3::import_exception!(cuspid._errors, InputWarning);

pub fn to_exception(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    exception_of_kind(&error, error.kind())
}

/// A typed curve is an argument, so it raises `UsageError` even when it is past a limit.
pub fn to_usage_exception(error: Error) -> PyErr {
    exception_of_kind(&error, ErrorKind::Usage)
}

fn exception_of_kind(error: &Error, kind: ErrorKind) -> PyErr {
    let parts = [Some(&*error.to_string()), error.file(), error.place()]
        .map(|part| part.map(str::to_owned));
    let arguments = <(_, _, _)>::from(parts);
    match kind {
        ErrorKind::Usage => UsageError::new_err(arguments),
        ErrorKind::Warning => InputWarning::new_err(arguments),
        _ => InputError::new_err(arguments),
    }
}

pub fn to_objects(py: Python<'_>, problems: &[Error]) -> Vec<Py<PyAny>> {
    problems.iter().map(|error| to_exception(error.clone()).into_value(py).into_any()).collect()
}

pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What one pass has met so far. It can be read while the pass runs, and after it has gone.
#[pyclass(frozen, module = "cuspid._native")]
#[derive(Default)]
pub struct Problems {
    pub errors: Mutex<Vec<Error>>,
    pub warnings: Mutex<Vec<Error>>,
}

#[pymethods]
impl Problems {
    fn errors(&self, py: Python<'_>) -> Vec<Py<PyAny>> {
        let errors = lock(&self.errors).clone();
        to_objects(py, &errors)
    }

    fn warnings(&self, py: Python<'_>) -> Vec<Py<PyAny>> {
        let warnings = lock(&self.warnings).clone();
        to_objects(py, &warnings)
    }
}
