//! Control points on their way in: any Arrow stream, or a NumPy array.

use std::sync::Arc;

use arrow::array::{ArrayRef, Float64Array, RecordBatch, RecordBatchIterator};
use arrow::ffi_stream::RecordBatchStreamReader;
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyDict};

use crate::options::options;
use crate::rows::Batches;
use crate::to_exception;

/// Rows of an array that are turned into columns at a time: few enough to stay in the cache.
const CHUNK_ROWS: usize = 1 << 13;

#[pyfunction]
pub fn classify_arrow(
    py: Python<'_>,
    stream: &Bound<'_, PyCapsule>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Batches> {
    let options = options(keywords)?;
    let pointer = stream.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: a capsule of this name holds an ArrowArrayStream, which its consumer may move out.
    let reader = unsafe { RecordBatchStreamReader::from_raw(pointer.as_ptr().cast()) };
    let reader = reader.map_err(|error| to_exception(error.into()))?;
    Batches::collect(py, || cuspid::classify_stream(reader, &options))
}

/// A C-contiguous array of f64 with one row per segment.
struct Rows {
    buffer: PyBuffer<f64>,
    names: Vec<String>,
}

impl Rows {
    fn columns(&self, start: usize, end: usize) -> impl Iterator<Item = (&str, ArrayRef)> {
        let values: &[f64] = match self.buffer.item_count() {
            0 => &[],
            // SAFETY: the buffer is contiguous and aligned, and is held for as long as `self`. As
            // in NumPy itself, another thread that writes to it meanwhile gets mixed results.
            count => unsafe { std::slice::from_raw_parts(self.buffer.buf_ptr().cast(), count) },
        };
        let width = self.names.len();
        self.names.iter().enumerate().map(move |(index, name)| {
            let column =
                values[start * width..end * width].chunks_exact(width).map(|row| row[index]);
            (name.as_str(), Arc::new(Float64Array::from(column.collect::<Vec<_>>())) as ArrayRef)
        })
    }
}

/// Takes arrays of `rows` rows, each with the names of its columns.
#[pyfunction]
pub fn classify_array(
    py: Python<'_>,
    rows: usize,
    arrays: Vec<(PyBuffer<f64>, Vec<String>)>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Batches> {
    let options = options(keywords)?;
    if !arrays.iter().all(|(buffer, names)| {
        buffer.is_c_contiguous() && rows.checked_mul(names.len()) == Some(buffer.item_count())
    }) {
        return Err(PyValueError::new_err(
            "each array must be contiguous, with one row per segment",
        ));
    }
    let arrays: Vec<Rows> =
        arrays.into_iter().map(|(buffer, names)| Rows { buffer, names }).collect();
    let chunk = move |start: usize, end: usize| {
        RecordBatch::try_from_iter(arrays.iter().flat_map(|array| array.columns(start, end)))
    };
    let schema = chunk(0, 0).map_err(|error| to_exception(error.into()))?.schema();
    let chunks =
        (0..rows).step_by(CHUNK_ROWS).map(move |start| chunk(start, rows.min(start + CHUNK_ROWS)));
    Batches::collect(py, || {
        cuspid::classify_stream(RecordBatchIterator::new(chunks, schema), &options)
    })
}
