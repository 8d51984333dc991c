//! The columns of a table that pass through to the output.

use std::sync::Arc;

use arrow::array::{
    Array, ArrayRef, BooleanArray, Int32DictionaryArray, StringArray, UInt64Array, make_comparator,
    new_null_array,
};
use arrow::compute::{SortOptions, cast, concat, nullif, take};
use arrow::datatypes::{DataType, Field, FieldRef};

use super::partition;
#[cfg(feature = "scan")]
use crate::batch::table::arrays::has_type;
use crate::batch::table::arrays::{decoded, element_of, map_children, sizes};
use crate::batch::table::{Role, missing_kept_column};
use crate::batch::{Batch, Origin};
use crate::error::{Error, Result};
use crate::limits;

/// This prefix is added to a kept column's name, again and again until no other column has the
/// name.
const CLASH_PREFIX: &str = "input_";

/// One column to keep.
pub(super) struct Kept {
    /// This is its name in the inputs, which may differ from the field's.
    name: String,
    pub field: Field,
}

/// The best example so far of each kept column, which decides the column's type in the output.
#[cfg(feature = "scan")]
pub(crate) struct Examples(pub Vec<Option<ArrayRef>>);

#[cfg(feature = "scan")]
impl Examples {
    pub fn new(names: &[String]) -> Self {
        Self(vec![None; names.len()])
    }

    /// Keeps any of one table's columns that is a better example. Returns whether every column's
    /// type is settled.
    pub fn offer(&mut self, names: &[String], columns: Vec<Option<ArrayRef>>, file: &str) -> bool {
        let worth = |example: &Option<ArrayRef>| {
            example.as_ref().map(|column| {
                (!has_type(column.data_type(), DataType::is_null), !column.is_empty())
            })
        };
        for ((best, name), column) in self.0.iter_mut().zip(names).zip(columns) {
            let column = or_partition(column, name, file, 1);
            if worth(&column) > worth(best) {
                *best = column;
            }
        }
        self.0.iter().all(|best| worth(best) == Some((true, true)))
    }
}

impl Kept {
    /// Declares every kept column. One without an example is text. `others` are the output's own
    /// columns.
    pub fn all(
        names: &[String],
        examples: &[Option<ArrayRef>],
        others: &[Field],
    ) -> Result<Vec<Self>> {
        let mut all: Vec<Self> = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let is_taken = |name: &str| {
                let mut fields = others.iter().chain(all.iter().map(|kept| &kept.field));
                fields.any(|field| field.name().eq_ignore_ascii_case(name))
            };
            let is_repeat = all.iter().any(|kept| kept.name.eq_ignore_ascii_case(name))
                || (is_taken(name) && matches!(Role::of(name), Some(Role::Number(..))));
            if is_repeat {
                let cause = format!("cannot keep {name}: the output has such a column already");
                return Err(Error::usage(cause));
            }
            let mut title = name.clone();
            while is_taken(&title) {
                title.insert_str(0, CLASH_PREFIX);
            }
            let example = examples.get(index).and_then(Option::as_ref);
            let data_type = example.map(|column| plain(column.data_type()));
            let data_type = data_type.filter(|kind| !kind.is_null()).unwrap_or(DataType::Utf8);
            all.push(Self { name: name.clone(), field: Field::new(title, data_type, true) });
        }
        Ok(all)
    }

    /// Returns the batch's column at `index`. What cannot be kept is null, and is added to
    /// `problems`.
    pub fn array(
        &self,
        index: usize,
        batch: &Batch,
        file: &str,
        problems: &mut Vec<Error>,
    ) -> ArrayRef {
        let wanted = self.field.data_type();
        let first_row = if let Origin::Table { first_row } = batch.origin { first_row } else { 0 };
        let own = batch.kept.get(index);
        let Some(column) = or_partition(own.cloned().flatten(), &self.name, file, batch.len) else {
            if own.is_some() {
                problems.push(missing_kept_column(&self.name));
            }
            return new_null_array(wanted, batch.len);
        };
        let mut report = |row: usize, cause: String| {
            let place = format!("column {}", self.name);
            let cause = format!("not kept from row {}: {cause}", first_row + row as u64);
            problems.push(Error::input(cause).at(place));
        };
        convert(&column, wanted, limits::COLUMN_BYTES, &mut report).unwrap_or_else(|_| {
            report(0, misfit(batch.len, column.data_type(), wanted));
            new_null_array(wanted, batch.len)
        })
    }
}

/// Returns the column. If it is missing, or has neither type nor values, the value in a folder's
/// name stands in for it.
fn or_partition(column: Option<ArrayRef>, name: &str, file: &str, len: usize) -> Option<ArrayRef> {
    if column.as_ref().is_none_or(|column| column.data_type().is_null())
        && let Some(value) = partition::value(file, name)
    {
        let values = Arc::new(StringArray::from(vec![value.as_deref()]));
        return Some(Arc::new(Int32DictionaryArray::new(vec![0; len].into(), values)));
    }
    column
}

/// Returns the type without dictionaries and views. Dictionaries differ from batch to batch, which
/// an IPC file cannot hold, and a view would carry all of its buffers into each slice.
fn plain(data_type: &DataType) -> DataType {
    match map_children(decoded(data_type), plain) {
        DataType::Utf8View => DataType::Utf8,
        DataType::BinaryView => DataType::Binary,
        DataType::ListView(element) => DataType::List(element),
        DataType::LargeListView(element) => DataType::LargeList(element),
        other => other,
    }
}

fn misfit(count: usize, own: &DataType, wanted: &DataType) -> String {
    format!("{count} of its {own} values do not fit the first table's {wanted}")
}

/// Returns the type `own`, with the type of `wanted` wherever it has none. Returns `None` if their
/// structs have different members at any depth, which a cast would pair by position, and so rename.
fn aligned(own: &DataType, wanted: &DataType) -> Option<DataType> {
    let counterparts: Vec<&DataType> = match (own, wanted) {
        (DataType::Null, _) => return Some(wanted.clone()),
        (DataType::Struct(own), DataType::Struct(wanted)) => {
            let has = |member: &FieldRef| own.find(member.name()).is_some();
            (own.len() == wanted.len() && wanted.iter().all(has)).then_some(())?;
            let types = own.iter().map(|member| Some(wanted.find(member.name())?.1.data_type()));
            types.collect::<Option<_>>()?
        }
        // Writers differ in what they call a map's keys and values.
        (DataType::Map(own, sorted), DataType::Map(wanted, _)) => {
            let DataType::Struct(pair) = wanted.data_type() else { return None };
            let entries = align_children(own.data_type(), pair.iter().map(|f| f.data_type()))?;
            let entries = Field::clone(own).with_data_type(entries);
            return Some(DataType::Map(Arc::new(entries), *sorted));
        }
        _ => match (element_of(own), element_of(wanted)) {
            (Some(_), element) => vec![element.map_or(wanted, Field::data_type)],
            (None, Some(element)) => return aligned(own, element.data_type()),
            (None, None) => return Some(own.clone()),
        },
    };
    align_children(own, counterparts.into_iter())
}

fn align_children<'a>(
    own: &DataType,
    mut counterparts: impl Iterator<Item = &'a DataType>,
) -> Option<DataType> {
    let mut agree = true;
    let changed = map_children(own, |child| {
        let changed = counterparts.next().and_then(|wanted| aligned(child, wanted));
        agree &= changed.is_some();
        changed.unwrap_or_else(|| child.clone())
    });
    agree.then_some(changed)
}

/// Converts the column to the type `wanted`. Rows are null if they would change, or lie past
/// `most_bytes`.
fn convert(
    column: &ArrayRef,
    wanted: &DataType,
    most_bytes: usize,
    report: &mut dyn FnMut(usize, String),
) -> Result<ArrayRef> {
    if column.data_type() == wanted {
        return Ok(column.clone());
    }
    if column.logical_null_count() == column.len() {
        return Ok(new_null_array(wanted, column.len()));
    }
    // A slice of a column of lists still has all the elements, and a cast would convert them all.
    let column = match decoded(column.data_type()).is_nested() {
        true => take(column, &UInt64Array::from_iter_values(0..column.len() as u64), None)?,
        false => column.clone(),
    };
    let size_of = sizes(&column);
    let totals = (0..column.len()).scan(0, |total: &mut usize, row| {
        *total = total.saturating_add(size_of(row));
        Some(*total)
    });
    let fitting = totals.take_while(|&total| total <= most_bytes).count();
    if fitting < column.len() {
        let (count, limit) = (column.len() - fitting, most_bytes >> 20);
        report(fitting, format!("{count} values are past the limit of {limit} MiB in a batch"));
        let start = convert(&column.slice(0, fitting), wanted, most_bytes, report)?;
        return Ok(concat(&[&start, &new_null_array(wanted, count)])?);
    }

    let own = cast(&column, &plain(column.data_type()))?;
    let typed = aligned(own.data_type(), wanted);
    let own = cast(&own, &typed.ok_or_else(|| Error::input("its members have other names"))?)?;
    if own.data_type() == wanted {
        return Ok(own);
    }
    let converted = cast(&own, wanted)?;
    let back = cast(&converted, own.data_type())?;
    let compare = make_comparator(&own, &back, SortOptions::default())?;
    let changed: BooleanArray = (0..own.len()).map(|row| Some(compare(row, row).is_ne())).collect();
    let Some(first) = changed.values().set_indices().next() else { return Ok(converted) };
    report(first, misfit(changed.true_count(), own.data_type(), wanted));
    Ok(nullif(&converted, &changed)?)
}

#[cfg(test)]
mod tests {
    use arrow::array::{AsArray, StringViewArray};

    use super::*;

    #[test]
    fn shared_text_is_kept_as_far_as_a_column_can_hold_it() {
        let texts = vec!["a text that every row shares"; 5];
        let dictionary: Int32DictionaryArray = texts.iter().copied().collect();
        let views = StringViewArray::from(texts.clone());
        for column in [Arc::new(dictionary) as ArrayRef, Arc::new(views)] {
            let mut reported = Vec::new();
            let kept = convert(&column, &DataType::Utf8, 60, &mut |row, _| reported.push(row));
            let expected = [Some(texts[0]), Some(texts[0]), None, None, None];
            assert!(kept.unwrap().as_string::<i32>().iter().eq(expected));
            assert_eq!(reported, [2]);
        }
    }
}
