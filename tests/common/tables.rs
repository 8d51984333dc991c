//! Record batches made from rows of numbers.

use std::sync::Arc;

use cuspid::arrow::array::{ArrayRef, Float64Array, RecordBatch};

pub const POINTS: [&str; 8] = ["x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"];
pub const WEIGHTS: [&str; 4] = ["w0", "w1", "w2", "w3"];

/// A table with one f64 column for each name.
pub fn table_of<const N: usize>(names: &[&str], rows: &[[f64; N]]) -> RecordBatch {
    let column = |i: usize| -> ArrayRef {
        Arc::new(Float64Array::from_iter_values(rows.iter().map(|row| row[i])))
    };
    RecordBatch::try_from_iter((0..N).map(|i| (names[i], column(i)))).unwrap()
}
