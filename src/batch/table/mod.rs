//! Turns a table's record batches into batches of segments, without a copy where it can.

pub(crate) mod arrays;
mod flat;
pub(crate) mod ignored;
mod names;
mod nested;
mod row;
pub(crate) mod value;

use std::sync::Arc;

use arrow::array::{Array, ArrayRef, AsArray, NullArray, RecordBatch};
use arrow::compute::cast;
use arrow::datatypes::{DataType, Schema};

use self::arrays::widen;
use self::flat::Flat;
pub(crate) use self::names::{Axis, Role, coefficient_names, coordinate_name, degree_called};
use self::names::{find_all, find_column};
use self::nested::Nested;
pub(crate) use self::row::{Claims, Row};
use crate::batch::{Batch, Origin};
use crate::error::{Error, ErrorKind, Result};

/// The powers of x and y in the terms of an implicit cubic. Column `c21` holds the factor of x²y.
pub(crate) const EQUATION_POWERS: [[usize; 2]; 10] =
    [[3, 0], [2, 1], [1, 2], [0, 3], [2, 0], [1, 1], [0, 2], [1, 0], [0, 1], [0, 0]];

/// Whether a table's column of this name may hold a part of a curve. Any other matters only if it
/// is kept, so it need not be fetched or converted.
///
/// ```
/// assert!(["x0", "W12", "points", "c21", " degree"].into_iter().all(cuspid::reads_column));
/// assert!(!cuspid::reads_column("name"));
/// ```
pub fn reads_column(name: &str) -> bool {
    let name = name.trim().to_ascii_lowercase();
    Role::of(&name).is_some()
        || matches!(&*name, "degree" | "rational")
        || coefficient_names().any(|coefficient| coefficient == name)
}

/// Which of a table's columns hold the segments, or else the equations.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    content: Content,
    /// A scan's own `rational` column, which tells whether weights are missing.
    pub rational: Option<usize>,
    /// A scan's own `degree` column, which tells a quadratic from a cubic that lost its end.
    pub degree: Option<usize>,
    /// `None` for a column that the table lacks.
    pub kept: Vec<Option<usize>>,
}

#[derive(Clone, Debug)]
enum Content {
    Flat(Flat),
    /// Flat columns beside a list of weights or of z, which are read row by row.
    FlatWithLists(Flat, Nested),
    Nested(Nested),
    Equations(Vec<usize>),
}

impl Layout {
    /// Of a table that must have every column to keep.
    pub fn of(schema: &Schema, keep: &[String]) -> Result<Self> {
        let layout = Self::of_file(schema, keep)?;
        match layout.kept.iter().position(Option::is_none) {
            Some(index) => Err(missing_kept_column(&keep[index])),
            None => Ok(layout),
        }
    }

    /// Of a file, whose path may supply a column to keep, and whose rows count without it.
    pub fn of_file(schema: &Schema, keep: &[String]) -> Result<Self> {
        let content = Content::of(schema)?;
        let optional = |name: &str, fits: fn(&DataType) -> bool| {
            let index = find_column(schema, name).ok().flatten()?;
            let is_used = !matches!(content, Content::Equations(_));
            (is_used && fits(schema.field(index).data_type())).then_some(index)
        };
        Ok(Self {
            degree: optional("degree", |kind| kind.is_numeric() || arrays::holds_text(kind)),
            rational: optional("rational", |kind| {
                matches!(kind, DataType::Boolean | DataType::Float64)
            }),
            kept: keep.iter().map(|name| find_column(schema, name)).collect::<Result<_>>()?,
            content,
        })
    }

    pub fn holds_equations(&self) -> bool {
        matches!(self.content, Content::Equations(_))
    }

    /// Whether the points are in lists or structs, whose names alone do not show them to be curves.
    pub fn is_nested(&self) -> bool {
        matches!(self.content, Content::Nested(_))
    }

    /// Finds a nested table foreign if none of these rows is a whole segment.
    pub fn require_whole_row(&self, record: &RecordBatch) -> Result<()> {
        match &self.content {
            Content::Nested(nested) if !nested.has_whole_row(record) => {
                Err(Error::foreign("none of its first rows holds a segment"))
            }
            _ => Ok(()),
        }
    }

    /// About a column that is named like ours, but is not read.
    pub fn warning(&self) -> Option<Error> {
        match &self.content {
            Content::Flat(flat) | Content::FlatWithLists(flat, _) => {
                flat.lone_height.as_deref().map(ignored::lone_height)
            }
            _ => None,
        }
    }

    /// The columns that are read as numbers.
    pub fn numeric(&self) -> Vec<usize> {
        let mut columns = match &self.content {
            Content::Flat(flat) => flat.columns(),
            Content::Nested(nested) | Content::FlatWithLists(_, nested) => nested.columns(),
            Content::Equations(columns) => columns.clone(),
        };
        columns.extend(self.degree.into_iter().chain(self.rational));
        columns
    }

    /// The columns that are read or kept, ascending.
    pub fn projection(&self) -> Vec<usize> {
        let mut used = self.numeric();
        used.extend(self.kept.iter().flatten());
        used.sort_unstable();
        used.dedup();
        used
    }

    pub fn batch(&self, record: &RecordBatch, first_row: u64) -> Result<Batch> {
        let kept = self.kept.iter().map(|index| match *index {
            Some(index) => Some(record.column(index).clone()),
            None => lacking_column(first_row, record.num_rows()),
        });
        let mut batch = Batch {
            len: record.num_rows(),
            origin: Origin::Table { first_row },
            kept: kept.collect(),
            ..Batch::default()
        };
        match &self.content {
            Content::Equations(columns) => batch.equations = arrays::widen_all(record, columns)?,
            _ if batch.len == 0 => {}
            Content::Flat(flat) => batch.blocks = flat.blocks(record, self)?,
            Content::Nested(nested) | Content::FlatWithLists(_, nested) => {
                (batch.blocks, batch.problem) = nested.blocks(record, self, first_row)?
            }
        }
        Ok(batch)
    }

    /// What the columns `degree` and `rational` say of each row.
    fn claims(&self, record: &RecordBatch) -> Result<impl Fn(usize) -> Claims + use<>> {
        let degrees = self.degree.map(|index| match record.column(index) {
            numbers if numbers.data_type().is_numeric() => widen(numbers),
            words => {
                let words = cast(words, &DataType::Utf8View)?;
                let degrees = words.as_string_view().iter().map(|word| degree_called(word?));
                Ok(degrees.map(|degree| degree.unwrap_or(f64::NAN)).collect())
            }
        });
        let degrees = degrees.transpose()?;
        let flags = self.rational.map(|index| widen(record.column(index))).transpose()?;
        Ok(move |row: usize| Claims {
            degree: degrees.as_ref().map(|degrees| degrees[row]),
            is_rational: flags.as_ref().is_some_and(|flags| flags[row] == 1.0),
        })
    }
}

impl Content {
    fn of(schema: &Schema) -> Result<Self> {
        let is_foreign = |error: &Error| error.kind() == ErrorKind::Foreign;
        match Flat::of(schema) {
            Ok(flat) => Ok(match Nested::beside(schema, &flat.columns()) {
                Some(nested) => Self::FlatWithLists(flat, nested),
                None => Self::Flat(flat),
            }),
            Err(error) if is_foreign(&error) => match find_all(schema, coefficient_names(), 8) {
                Err(other) if is_foreign(&other) => {
                    Nested::of(schema).map(Self::Nested).ok_or(error)
                }
                found => found.map(Self::Equations),
            },
            Err(error) => Err(error),
        }
    }
}

/// The most rows that a part should have if each keeps so many bytes: far fewer than would
/// overflow a column, so that memory stays low too.
pub(crate) fn rows_within_budget(row_bytes: usize) -> usize {
    const PART_BYTES: usize = 64 << 20;
    (PART_BYTES / row_bytes.max(1)).max(1)
}

/// What a part has for a kept column that its table lacks. `None` is reported, so only the first
/// part has that.
pub(crate) fn lacking_column(first_row: u64, rows: usize) -> Option<ArrayRef> {
    (first_row > 0).then(|| Arc::new(NullArray::new(rows)) as ArrayRef)
}

pub(crate) fn missing_kept_column(name: &str) -> Error {
    Error::input(format!("no column {name} to keep"))
}

#[cfg(test)]
mod tests {
    use arrow::array::Float64Array;
    use arrow::datatypes::Float64Type;

    use super::*;

    #[test]
    fn plain_columns_are_borrowed() {
        let column: ArrayRef = Arc::new(Float64Array::from(vec![1.0, 2.0]));
        for heights in [0, 4] {
            let names = (0..8).map(coordinate_name).chain((0..heights).map(|i| format!("z{i}")));
            let record = RecordBatch::try_from_iter(names.map(|n| (n, column.clone()))).unwrap();
            let batch = Layout::of(&record.schema(), &[]).unwrap().batch(&record, 0).unwrap();
            let stored = column.as_primitive::<Float64Type>().values();
            assert!(batch.blocks[0].coordinates.widened()[5].ptr_eq(stored));
        }
    }
}
