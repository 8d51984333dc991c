//! Asks [`Layout`] which named columns to read, and gathers their values for it.

use std::sync::Arc;

use arrow::array::{Array, ArrayRef, Float64Array, NullArray, RecordBatch, StringBuilder};
use arrow::buffer::{BooleanBuffer, NullBuffer};
use arrow::datatypes::{DataType, Field, Schema, SchemaRef};

use super::numbers::{Fault, Notation};
use super::records::Chunk;
use super::spaces::trim;
use crate::batch::Batch;
use crate::batch::table::{Layout, degree_called};
use crate::error::Result;

/// The columns of a table that are read as numbers.
pub(super) struct NumericColumns {
    pub columns: Vec<NumericColumn>,
    /// Of these columns alone.
    schema: SchemaRef,
    layout: Layout,
}

pub(super) struct NumericColumn {
    pub name: String,
    /// Among all the table's columns.
    pub index: usize,
    meaning: Meaning,
}

#[derive(Clone, Copy)]
enum Meaning {
    Number,
    Degree,
    Rational,
}

impl NumericColumns {
    pub fn among(names: &[String]) -> Result<Self> {
        let layout = layout_of(names, &[])?;
        let indices = layout.numeric();
        let schema = Arc::new(schema_of(names).project(&indices)?);
        let columns = indices.iter().map(|&index| {
            let meaning = match Some(index) {
                place if place == layout.degree => Meaning::Degree,
                place if place == layout.rational => Meaning::Rational,
                _ => Meaning::Number,
            };
            NumericColumn { name: names[index].clone(), index, meaning }
        });
        Ok(Self { columns: columns.collect(), layout: Layout::of(&schema, &[])?, schema })
    }
}

impl NumericColumn {
    /// `degree` and `rational` may be other people's columns, so no word in them spoils a row.
    pub fn parse(&self, cell: &[u8], notation: &mut Notation) -> Result<f64, Fault> {
        notation.parse(cell).or_else(|fault| match self.meaning {
            Meaning::Number => Err(fault),
            Meaning::Degree => {
                Ok(degree_called(&String::from_utf8_lossy(cell)).unwrap_or(f64::NAN))
            }
            Meaning::Rational => Ok(f64::from(is_true(cell))),
        })
    }
}

pub(super) fn is_true(cell: &[u8]) -> bool {
    let words = ["true", "t", "yes", "1", "1.0"];
    words.iter().any(|word| trim(cell).eq_ignore_ascii_case(word.as_bytes()))
}

fn schema_of(names: &[String]) -> Schema {
    let fields = names.iter().map(|name| Field::new(name, DataType::Float64, true));
    Schema::new(fields.collect::<Vec<_>>())
}

/// Of a table with these columns, if they hold segments.
pub(super) fn layout_of(names: &[String], keep: &[String]) -> Result<Layout> {
    Layout::of_file(&schema_of(names), keep)
}

/// A column that `may_lack_type` and has no values leaves its type to other tables.
pub(super) fn finish_kept(texts: &mut StringBuilder, may_lack_type: bool) -> ArrayRef {
    match texts.finish() {
        texts if may_lack_type && texts.null_count() == texts.len() => {
            Arc::new(NullArray::new(texts.len()))
        }
        texts => Arc::new(texts),
    }
}

/// The values of one chunk.
pub(super) struct Values {
    /// By column, then row. NaN stands for null.
    pub numbers: Vec<Vec<f64>>,
    /// Whether each row could not be read. It becomes NaN, where nulls would lower its degree.
    pub spoiled: Vec<bool>,
}

impl Values {
    pub fn new(numeric: &NumericColumns, rows: usize) -> Self {
        Self {
            numbers: numeric.columns.iter().map(|_| vec![f64::NAN; rows]).collect(),
            spoiled: vec![false; rows],
        }
    }

    pub fn finish(self, numeric: &NumericColumns, chunk: &Chunk) -> Result<Batch> {
        let arrays = self.numbers.into_iter().map(|mut values| {
            let is_present = |row: usize| self.spoiled[row] || !values[row].is_nan();
            let present = BooleanBuffer::collect_bool(values.len(), is_present);
            for (value, &is_spoiled) in values.iter_mut().zip(&self.spoiled) {
                *value = if is_spoiled { f64::NAN } else { *value };
            }
            let nulls = Some(NullBuffer::new(present)).filter(|nulls| nulls.null_count() > 0);
            Arc::new(Float64Array::new(values.into(), nulls)) as ArrayRef
        });
        let record = RecordBatch::try_new(numeric.schema.clone(), arrays.collect())?;
        let batch = numeric.layout.batch(&record, chunk.first_row)?;
        Ok(Batch { line_runs: chunk.line_runs(), ..batch })
    }
}
