//! The columns of a table that pass through to the output.

use arrow::array::{ArrayRef, new_null_array};
use arrow::compute::cast;
use arrow::datatypes::{DataType, Field};

use crate::error::Error;
use crate::segment::Batch;

/// `examples` are the columns as the first table has them; without a table they are text.
pub(super) fn fields(names: &[String], examples: &[ArrayRef]) -> Vec<Field> {
    let data_type = |index: usize| {
        examples.get(index).map_or(DataType::Utf8, |column| plain(column.data_type()))
    };
    names.iter().enumerate().map(|(index, name)| Field::new(name, data_type(index), true)).collect()
}

/// Dictionaries differ from batch to batch, which an IPC file cannot hold, and views would carry
/// the whole of their buffers into each slice.
fn plain(data_type: &DataType) -> DataType {
    match data_type {
        DataType::Dictionary(_, values) => plain(values),
        DataType::Utf8View | DataType::Null => DataType::Utf8,
        DataType::BinaryView => DataType::Binary,
        other => other.clone(),
    }
}

/// A column that cannot take its field's type without loss is null, and is added to `problems`.
pub(super) fn arrays(fields: &[Field], batch: &Batch, problems: &mut Vec<Error>) -> Vec<ArrayRef> {
    let column = |(index, field): (usize, &Field)| {
        let converted = batch.kept.get(index).and_then(|column| {
            let converted = without_loss(column, field.data_type());
            if converted.is_none() {
                let (here, first) = (column.data_type(), field.data_type());
                let cause =
                    format!("not kept: its {here} values do not fit the first table's {first}");
                problems.push(Error::input(cause).at(format_args!("column {}", field.name())));
            }
            converted
        });
        converted.unwrap_or_else(|| new_null_array(field.data_type(), batch.len))
    };
    fields.iter().enumerate().map(column).collect()
}

fn without_loss(column: &ArrayRef, wanted: &DataType) -> Option<ArrayRef> {
    let own = cast(column, &plain(column.data_type())).ok()?;
    if own.data_type() == wanted {
        return Some(own);
    }
    let converted = cast(&own, wanted).ok()?;
    (*cast(&converted, own.data_type()).ok()? == *own).then_some(converted)
}
