//! Parquet, compressed with Snappy, which every reader knows.

use std::sync::Arc;

use arrow::array::{ArrayRef, RecordBatch, StringArray};
use arrow::compute::{CastOptions, cast_with_options};
use arrow::datatypes::{DataType, Field, IntervalUnit, Schema, SchemaRef, TimeUnit};
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;

use super::{Destination, Encoder, cells};
use crate::batch::table::arrays::{has_type, map_children};
use crate::error::Result;

/// A row group is held in memory until it is whole.
const GROUP_ROWS: usize = 1 << 18;
const GROUP_BYTES: usize = 256 << 20;

pub(super) struct Parquet {
    writer: ArrowWriter<Destination>,
    /// With the types in which the columns are stored.
    schema: SchemaRef,
}

pub(super) fn start(destination: Destination, schema: &SchemaRef) -> Result<Parquet> {
    // Readers that do not decode the Arrow schema still find the format's version.
    let metadata =
        schema.metadata().iter().map(|(key, value)| KeyValue::new(key.clone(), value.clone()));
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_max_row_group_row_count(Some(GROUP_ROWS))
        .set_key_value_metadata(Some(metadata.collect()));
    for field in schema.fields().iter().filter(|field| field.data_type().is_floating()) {
        properties = properties.set_column_dictionary_enabled(field.name().as_str().into(), false);
    }
    let fields = schema.fields().iter().map(|field| {
        Field::clone(field).with_data_type(match field.data_type() {
            kind if has_type(kind, is_unknown_to_parquet) => DataType::Utf8,
            kind => in_parquet_units(kind),
        })
    });
    let schema =
        Arc::new(Schema::new_with_metadata(fields.collect::<Vec<_>>(), schema.metadata().clone()));
    let writer = ArrowWriter::try_new(destination, schema.clone(), Some(properties.build()))?;
    Ok(Parquet { writer, schema })
}

fn is_unknown_to_parquet(data_type: &DataType) -> bool {
    use DataType::{Decimal32, Decimal64, Decimal128, Decimal256};
    match data_type {
        DataType::Union(..) | DataType::Interval(IntervalUnit::MonthDayNano) => true,
        DataType::Struct(members) => members.is_empty(),
        Decimal32(_, scale) | Decimal64(_, scale) | Decimal128(_, scale) | Decimal256(_, scale) => {
            *scale < 0
        }
        _ => false,
    }
}

/// In a unit that Parquet lacks, other readers would find bare integers.
fn in_parquet_units(data_type: &DataType) -> DataType {
    match map_children(data_type, in_parquet_units) {
        DataType::Timestamp(TimeUnit::Second, zone) => {
            DataType::Timestamp(TimeUnit::Millisecond, zone)
        }
        DataType::Time32(TimeUnit::Second) => DataType::Time32(TimeUnit::Millisecond),
        DataType::Date64 => DataType::Date32,
        other => other,
    }
}

fn stored(column: &ArrayRef, data_type: &DataType) -> Result<ArrayRef> {
    if !has_type(column.data_type(), is_unknown_to_parquet) {
        let strict = CastOptions { safe: false, ..CastOptions::default() };
        return Ok(cast_with_options(column, data_type, &strict)?);
    }
    let (cell, nulls) = (cells::cell(column, cells::PLAIN)?, column.logical_nulls());
    let texts = (0..column.len()).map(|row| {
        let mut text = String::new();
        cell(row, &mut text);
        nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row)).then_some(text)
    });
    Ok(Arc::new(texts.collect::<StringArray>()))
}

impl Encoder for Parquet {
    fn write(&mut self, batch: &RecordBatch) -> Result<()> {
        let columns = batch.columns().iter().zip(self.schema.fields());
        let columns = columns.map(|(column, field)| match field.data_type() {
            same if same == column.data_type() => Ok(column.clone()),
            other => stored(column, other),
        });
        let columns = columns.collect::<Result<_>>()?;
        self.writer.write(&RecordBatch::try_new(self.schema.clone(), columns)?)?;
        if self.writer.in_progress_size() > GROUP_BYTES {
            self.writer.flush()?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<Destination> {
        Ok(self.writer.into_inner()?)
    }
}
