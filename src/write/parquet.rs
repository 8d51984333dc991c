//! Parquet, compressed with Snappy, which every reader knows.

use arrow::array::RecordBatch;
use arrow::datatypes::SchemaRef;
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;

use super::{Destination, Encoder};
use crate::error::Result;

/// A row group is held in memory until it is whole.
const GROUP_ROWS: usize = 1 << 18;

pub(super) fn start(
    destination: Destination,
    schema: &SchemaRef,
) -> Result<ArrowWriter<Destination>> {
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
    Ok(ArrowWriter::try_new(destination, schema.clone(), Some(properties.build()))?)
}

impl Encoder for ArrowWriter<Destination> {
    fn write(&mut self, batch: &RecordBatch) -> Result<()> {
        Ok(ArrowWriter::write(self, batch)?)
    }

    fn finish(self: Box<Self>) -> Result<Destination> {
        Ok(self.into_inner()?)
    }
}
