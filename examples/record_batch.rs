//! Classifies an Arrow table of control points, and prints the columns that come back.

use std::sync::Arc;

use cuspid::arrow::array::{ArrayRef, Float64Array, RecordBatch};
use cuspid::arrow::util::display::array_value_to_string;
use cuspid::{Group, Options};

fn main() -> Result<(), cuspid::Error> {
    let names = ["x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"];
    let cubic = [0.0, 0.0, 50.0, 0.0, 50.0, 80.0, 100.0, 80.0];
    let columns = cubic.map(|number| Arc::new(Float64Array::from(vec![number])) as ArrayRef);
    let table = RecordBatch::try_from_iter(names.into_iter().zip(columns))?;

    let mut options = Options::default();
    options.columns = vec![Group::Class, Group::Measures];
    let classified = cuspid::classify_batch(&table, &options)?;
    for (field, column) in classified.schema_ref().fields().iter().zip(classified.columns()) {
        println!("{}: {}", field.name(), array_value_to_string(column, 0)?);
    }
    Ok(())
}
