//! Arrow's many types of number and of list, each brought to one form.

use std::ops::Range;
use std::sync::Arc;

use arrow::array::{Array, ArrayRef, AsArray, OffsetSizeTrait, RecordBatch, downcast_run_array};
use arrow::buffer::ScalarBuffer;
use arrow::compute::cast;
use arrow::datatypes::{DataType, Field, FieldRef, Float64Type};

use crate::error::Result;

/// The type of the values, under any dictionary or run encoding.
pub(crate) fn decoded(data_type: &DataType) -> &DataType {
    match data_type {
        DataType::Dictionary(_, values) => decoded(values),
        DataType::RunEndEncoded(_, values) => decoded(values.data_type()),
        other => other,
    }
}

pub(super) fn holds_numbers(data_type: &DataType) -> bool {
    decoded(data_type).is_numeric() || decoded(data_type).is_null()
}

pub(super) fn holds_text(data_type: &DataType) -> bool {
    decoded(data_type).is_string()
}

/// The nearest f64 to each value, and NaN for null.
pub(super) fn widen(column: &ArrayRef) -> Result<ScalarBuffer<f64>> {
    let widened = cast(column, &DataType::Float64)?;
    let widened = widened.as_primitive::<Float64Type>();
    Ok(match widened.null_count() {
        0 => widened.values().clone(),
        _ => widened.iter().map(|value| value.unwrap_or(f64::NAN)).collect(),
    })
}

pub(super) fn widen_all(record: &RecordBatch, columns: &[usize]) -> Result<Vec<ScalarBuffer<f64>>> {
    columns.iter().map(|&index| widen(record.column(index))).collect()
}

/// For any kind of list.
pub(crate) fn element_of(data_type: &DataType) -> Option<&Field> {
    use DataType::{FixedSizeList, LargeList, LargeListView, List, ListView};
    match data_type {
        List(element) | LargeList(element) | FixedSizeList(element, _) => Some(element),
        ListView(element) | LargeListView(element) => Some(element),
        _ => None,
    }
}

/// For any kind of list, or a map: each row's stretch of the elements, and those.
pub(crate) fn elements(column: &dyn Array) -> Option<(Vec<Range<usize>>, &dyn Array)> {
    fn between<O: OffsetSizeTrait>(offsets: &[O]) -> Vec<Range<usize>> {
        offsets.windows(2).map(|pair| pair[0].as_usize()..pair[1].as_usize()).collect()
    }
    fn of_list<O: OffsetSizeTrait>(column: &dyn Array) -> (Vec<Range<usize>>, &dyn Array) {
        let list = column.as_list::<O>();
        (between(list.value_offsets()), list.values().as_ref())
    }
    fn of_view<O: OffsetSizeTrait>(column: &dyn Array) -> (Vec<Range<usize>>, &dyn Array) {
        let list = column.as_list_view::<O>();
        let stretches = list.value_offsets().iter().zip(list.value_sizes());
        let ranges = stretches.map(|(&start, &size)| start.as_usize()..(start + size).as_usize());
        (ranges.collect(), list.values().as_ref())
    }
    Some(match *column.data_type() {
        DataType::List(_) => of_list::<i32>(column),
        DataType::LargeList(_) => of_list::<i64>(column),
        DataType::ListView(_) => of_view::<i32>(column),
        DataType::LargeListView(_) => of_view::<i64>(column),
        DataType::FixedSizeList(_, size) => (
            even_ranges(column.len(), size as usize),
            column.as_fixed_size_list().values().as_ref(),
        ),
        DataType::Map(..) => (between(column.as_map().value_offsets()), column.as_map().entries()),
        _ => return None,
    })
}

pub(super) fn even_ranges(count: usize, size: usize) -> Vec<Range<usize>> {
    (0..count).map(|index| index * size..(index + 1) * size).collect()
}

/// The type with `change` applied to the type of each of its elements or members.
pub(crate) fn map_children(
    data_type: &DataType,
    mut change: impl FnMut(&DataType) -> DataType,
) -> DataType {
    let mut field = |field: &FieldRef| match change(field.data_type()) {
        same if same == *field.data_type() => field.clone(),
        // The field's metadata would describe the type that it had.
        other => Arc::new(Field::new(field.name(), other, field.is_nullable())),
    };
    match data_type {
        DataType::List(element) => DataType::List(field(element)),
        DataType::LargeList(element) => DataType::LargeList(field(element)),
        DataType::ListView(element) => DataType::ListView(field(element)),
        DataType::LargeListView(element) => DataType::LargeListView(field(element)),
        DataType::FixedSizeList(element, size) => DataType::FixedSizeList(field(element), *size),
        DataType::Map(entries, sorted) => DataType::Map(field(entries), *sorted),
        DataType::Struct(members) => DataType::Struct(members.iter().map(field).collect()),
        other => other.clone(),
    }
}

/// Whether the type, or that of an element or member at any depth, passes `test`.
pub(crate) fn has_type(data_type: &DataType, test: fn(&DataType) -> bool) -> bool {
    let mut found = test(data_type);
    map_children(decoded(data_type), |child| {
        found |= has_type(child, test);
        child.clone()
    });
    found
}

/// The bytes of text and the elements of lists that each row has, once nothing is shared. These
/// are what Arrow counts in 32 bits.
pub(crate) fn sizes(column: &dyn Array) -> Box<dyn Fn(usize) -> usize + '_> {
    let size: Box<dyn Fn(usize) -> usize> = match column.data_type() {
        DataType::Utf8 => Box::new(|row| column.as_string::<i32>().value(row).len()),
        DataType::Binary => Box::new(|row| column.as_binary::<i32>().value(row).len()),
        DataType::LargeUtf8 => Box::new(|row| column.as_string::<i64>().value(row).len()),
        DataType::LargeBinary => Box::new(|row| column.as_binary::<i64>().value(row).len()),
        DataType::Utf8View => Box::new(|row| column.as_string_view().value(row).len()),
        DataType::BinaryView => Box::new(|row| column.as_binary_view().value(row).len()),
        DataType::Dictionary(..) if !column.as_any_dictionary().values().is_empty() => {
            let dictionary = column.as_any_dictionary();
            let (keys, size) = (dictionary.normalized_keys(), sizes(dictionary.values()));
            Box::new(move |row| size(keys[row]))
        }
        DataType::RunEndEncoded(..) => downcast_run_array!(
            column => {
                let size = sizes(column.values());
                Box::new(move |row| size(column.get_physical_index(row)))
            },
            _ => Box::new(|_| 0)
        ),
        DataType::Struct(_) => {
            let members: Vec<_> = column.as_struct().columns().iter().map(|c| sizes(c)).collect();
            Box::new(move |row| members.iter().map(|size| size(row)).sum())
        }
        _ => match elements(column) {
            Some((ranges, values)) => {
                let size = sizes(values);
                Box::new(move |row| ranges[row].clone().map(|element| 1 + size(element)).sum())
            }
            None => Box::new(|_| 0),
        },
    };
    Box::new(move |row| if column.is_null(row) { 0 } else { size(row) })
}
