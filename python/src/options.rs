//! Keyword arguments and inputs, as the library takes them. Python has checked their types.

use std::path::PathBuf;
use std::str::FromStr;

use cuspid::{Options, Simd, Source};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::problems::to_exception;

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

fn parsed<T: FromStr<Err = cuspid::Error>>(value: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    value
        .extract::<Vec<String>>()?
        .iter()
        .map(|name| name.parse::<T>().map_err(to_exception))
        .collect()
}

pub fn options(keywords: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (key, value) in keywords {
        match key.extract::<String>()?.as_str() {
            "columns" => options.columns = parsed(&value)?,
            "by" => options.by = Some(value.extract::<String>()?.parse().map_err(to_exception)?),
            "shape" => options.shapes = parsed(&value)?,
            "min_size" => options.min_size = value.extract()?,
            "keep" => options.keep = value.extract()?,
            "implicit" => options.implicit = value.extract()?,
            "location" => options.location = value.extract()?,
            "instances" => options.instances = value.extract()?,
            "planarity" => options.planarity = value.extract()?,
            "parameter_space" => options.parameter_space = value.extract()?,
            "delimiter" => options.delimiter = value.extract()?,
            "decimal" => options.decimal = value.extract()?,
            "encoding" => options.encoding = value.extract()?,
            "names" => options.names = value.extract()?,
            "threads" => options.threads = value.extract()?,
            "simd" => {
                options.simd = value.extract::<String>()?.parse::<Simd>().map_err(to_exception)?
            }
            other => {
                return Err(PyTypeError::new_err(format!("unexpected keyword argument '{other}'")));
            }
        }
    }
    Ok(options)
}
