//! Parquet. Only the columns in use are decoded, a stretch of one row group per part.

use std::sync::Arc;

use bytes::Bytes;
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder,
};
use parquet::errors::ParquetError;
use parquet::file::metadata::RowGroupMetaData;

use super::{Format, Input, Part, Parts, Piece};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::table::Layout;

const MAGIC: &[u8] = b"PAR1";

/// Each part decodes its columns' dictionaries anew, so parts are larger than other tables'.
const PART_ROWS: usize = 1 << 17;

pub(super) const FORMAT: Format = Format {
    extensions: &["parquet", "pq"],
    recognises: |head| head.starts_with(MAGIC),
    open,
    is_table: true,
    ..Format::PLAIN
};

impl From<ParquetError> for Error {
    fn from(error: ParquetError) -> Self {
        match error {
            ParquetError::External(cause) => match cause.downcast::<std::io::Error>() {
                Ok(cause) => (*cause).into(),
                Err(cause) => Self::input(cause),
            },
            other => Self::input(other),
        }
    }
}

struct Table {
    bytes: Bytes,
    metadata: ArrowReaderMetadata,
    columns: ProjectionMask,
    layout: Layout,
}

fn open(input: Input, options: &Options) -> Result<Parts> {
    let bytes = input.into_bytes()?;
    if !bytes.starts_with(MAGIC) {
        return Err(Error::input("not Parquet: it does not start with PAR1"));
    }
    if !bytes[MAGIC.len()..].ends_with(MAGIC) {
        return Err(Error::input(
            "its Parquet footer is missing: the file is cut short or damaged",
        ));
    }
    let metadata = ArrowReaderMetadata::load(&bytes, ArrowReaderOptions::new());
    let metadata = metadata.map_err(|error| Error::from(error).at("footer"))?;
    let projection = Layout::of(metadata.schema(), &options.keep)?.projection();
    let layout = Layout::of(&metadata.schema().project(&projection)?, &options.keep)?;
    let columns = ProjectionMask::roots(metadata.parquet_schema(), projection);
    let table = Arc::new(Table { bytes, metadata, columns, layout });

    let mut next_row = 0;
    let groups = 0..table.metadata.metadata().num_row_groups();
    Ok(Box::new(groups.flat_map(move |index| -> Parts {
        let place = move |error: Error| error.at(format_args!("row group {index}"));
        let (rows, bytes) = match table.measure(table.metadata.metadata().row_group(index)) {
            Some(size) => size,
            None => {
                return Box::new(std::iter::once(Err(place(Error::input(
                    "its sizes are damaged",
                )))));
            }
        };
        let (table, first_row) = (table.clone(), next_row);
        next_row += rows as u64;
        Box::new((0..rows).step_by(PART_ROWS).map(move |start| {
            let (table, count) = (table.clone(), PART_ROWS.min(rows - start));
            let read = move || table.read(index, start, count, first_row).map_err(place);
            Ok(Part::new(bytes / rows.div_ceil(PART_ROWS) as u64, read).of_rows(count))
        }))
    })))
}

impl Table {
    /// A row group's rows and bytes, if its columns agree with them and lie inside the file.
    fn measure(&self, group: &RowGroupMetaData) -> Option<(usize, u64)> {
        let file = 0..self.bytes.len() as i64;
        let mut bytes = 0;
        for column in group.columns() {
            let start = column.dictionary_page_offset().unwrap_or(column.data_page_offset());
            let sound = file.contains(&start) && file.contains(&column.compressed_size());
            (sound && column.num_values() >= group.num_rows()).then_some(())?;
            bytes += column.compressed_size() as u64;
        }
        Some((usize::try_from(group.num_rows()).ok()?, bytes))
    }

    fn read(&self, group: usize, start: usize, count: usize, first_row: u64) -> Result<Piece> {
        let mut reader = ParquetRecordBatchReaderBuilder::new_with_metadata(
            self.bytes.clone(),
            self.metadata.clone(),
        )
        .with_row_groups(vec![group])
        .with_projection(self.columns.clone())
        .with_offset(start)
        .with_limit(count)
        .with_batch_size(count)
        .build()?;
        let record = reader.next().transpose()?.filter(|record| record.num_rows() == count);
        let record =
            record.ok_or_else(|| Error::input("it has fewer rows than the footer says"))?;
        Ok(self.layout.batch(&record, first_row + start as u64)?.into())
    }
}
