//! Keyword arguments and inputs, as the library takes them.

use std::path::PathBuf;
use std::str::FromStr;

use cuspid::{Options, Source};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::to_exception;

/// A path, or a name and the file's content.
#[derive(FromPyObject)]
pub enum Input {
    Path(PathBuf),
    Content(String, PyBackedBytes),
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        match input {
            Input::Path(path) => path.into(),
            Input::Content(name, bytes) => Self::content(name, bytes),
        }
    }
}

/// A list of names, or one string with commas as on the command line.
pub fn names(value: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    match value.extract::<String>() {
        Ok(text) => Ok(text.split(',').map(str::to_owned).collect()),
        Err(_) => value.try_iter()?.map(|name| name?.extract()).collect(),
    }
}

fn parsed<T: FromStr<Err = cuspid::Error>>(value: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    names(value)?.iter().map(|name| name.parse().map_err(to_exception)).collect()
}

fn ascii(value: &Bound<'_, PyAny>) -> PyResult<Option<u8>> {
    let mark = u8::try_from(value.extract::<char>()?).ok().filter(u8::is_ascii);
    mark.map(Some).ok_or_else(|| PyTypeError::new_err("expected one ASCII character"))
}

pub fn options(keywords: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (key, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        match key.extract::<String>()?.as_str() {
            "columns" => options.columns = parsed(&value)?,
            "shape" => options.shapes = parsed(&value)?,
            "min_size" => options.min_size = value.extract()?,
            "keep" => options.keep = names(&value)?,
            "implicit" => options.implicit = value.extract()?,
            "location" => options.location = value.cast::<PyDict>()?.items().extract()?,
            "instances" => options.instances = value.extract()?,
            "planarity" => options.planarity = value.extract()?,
            "parameter_space" => options.parameter_space = value.extract()?,
            "delimiter" => options.delimiter = ascii(&value)?,
            "decimal" => options.decimal = ascii(&value)?,
            "encoding" => options.encoding = value.extract()?,
            "names" => options.names = names(&value)?,
            "threads" => options.threads = value.extract()?,
            "simd" => options.simd = value.extract::<String>()?.parse().map_err(to_exception)?,
            other => {
                return Err(PyTypeError::new_err(format!("unexpected keyword argument '{other}'")));
            }
        }
    }
    Ok(options)
}
