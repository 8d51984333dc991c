//! Parquet. Only the columns in use are decoded, a stretch of one row group per part.

use std::sync::Arc;

use arrow::array::RecordBatch;
use arrow::datatypes::{DataType, Field, IntervalUnit, Schema};
use bytes::Bytes;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder,
};
use parquet::arrow::{ARROW_SCHEMA_META_KEY, ProjectionMask};
use parquet::errors::ParquetError;
use parquet::file::metadata::RowGroupMetaData;

use super::{Format, Input, ParsedPart, Part, Parts, ReadOptions};
use crate::batch::table::arrays::has_type;
use crate::batch::table::{Layout, rows_within_budget};
use crate::error::{Error, Result};

const MAGIC: &[u8] = b"PAR1";

/// Each part decodes its columns' dictionaries anew, so parts are larger than other tables'.
const PART_ROWS: usize = 1 << 17;
const FEWEST_PART_ROWS: usize = 64;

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

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let walked = input.walked;
    let bytes = input.into_bytes()?;
    if !bytes.starts_with(MAGIC) {
        return Err(Error::input("not Parquet: it does not start with PAR1"));
    }
    if !bytes[MAGIC.len()..].ends_with(MAGIC) {
        return Err(Error::input(
            "its Parquet footer is missing: the file is cut short or damaged",
        ));
    }
    let metadata = load_footer(&bytes).map_err(|error| error.at("footer"))?;
    let whole = Layout::of_file(metadata.schema(), &options.keep)?;
    let projection = whole.projection();
    let empty = RecordBatch::new_empty(Arc::new(metadata.schema().project(&projection)?));
    let layout = Layout::of_file(empty.schema_ref(), &options.keep)?;
    if metadata.metadata().row_groups().iter().all(|group| group.num_rows() == 0) {
        // A table without rows still tells the types of its kept columns.
        let part = Part::new(0, move || Ok(layout.batch(&empty, 0)?.into()));
        return Ok(Box::new(std::iter::once(Ok(part))));
    }
    let warnings = whole.warning().into_iter().chain(lost_months(&metadata, empty.schema_ref()));
    let metadata = if options.keep.is_empty() { metadata } else { with_shared_text(metadata) };
    let columns = ProjectionMask::roots(metadata.parquet_schema(), projection);
    let table = Arc::new(Table { bytes, metadata, columns, layout });
    if walked && table.layout.is_nested() {
        table.require_whole_row()?;
    }

    let mut next_row = 0;
    let groups = 0..table.metadata.metadata().num_row_groups();
    let parts = groups.flat_map(move |index| -> Parts {
        let place = move |error: Error| error.at(format_args!("row group {index}"));
        let (rows, bytes) = match table.measure(table.metadata.metadata().row_group(index)) {
            Some(size) => size,
            None => {
                return Box::new(std::iter::once(Err(place(Error::input(
                    "its sizes are damaged",
                )))));
            }
        };
        let part_rows = table.part_rows(table.metadata.metadata().row_group(index), rows);
        let (table, first_row) = (table.clone(), next_row);
        next_row += rows as u64;
        Box::new((0..rows).step_by(part_rows).map(move |start| {
            let (table, count) = (table.clone(), part_rows.min(rows - start));
            let read = move || table.read(index, start, count, first_row).map_err(place);
            Ok(Part::new(bytes / rows.div_ceil(part_rows) as u64, read).of_rows(count))
        }))
    });
    Ok(Box::new(parts.chain(warnings.map(Err))))
}

/// The Arrow schema in a footer only refines Parquet's own, so one that cannot be read is left
/// aside. Polars writes such a schema for a table that has integers of 128 bits.
fn load_footer(bytes: &Bytes) -> Result<ArrowReaderMetadata> {
    let plain = ArrowReaderOptions::new().with_skip_arrow_metadata(true);
    let plain = ArrowReaderMetadata::load(bytes, plain)?;
    Ok(ArrowReaderMetadata::try_new(plain.metadata().clone(), ArrowReaderOptions::new())
        .unwrap_or(plain))
}

/// Has text decoded as views. A long value that many rows repeat then cannot overflow its column
/// in the decoder, which would cost those rows their classes too.
fn with_shared_text(metadata: ArrowReaderMetadata) -> ArrowReaderMetadata {
    let fields = metadata.schema().fields().iter().map(|field| {
        Field::clone(field).with_data_type(match field.data_type() {
            DataType::Utf8 => DataType::Utf8View,
            DataType::Binary => DataType::BinaryView,
            other => other.clone(),
        })
    });
    let schema = Arc::new(Schema::new(fields.collect::<Vec<_>>()));
    let options = ArrowReaderOptions::new().with_schema(schema);
    ArrowReaderMetadata::try_new(metadata.metadata().clone(), options).unwrap_or(metadata)
}

/// The decoder drops the months of Parquet's intervals, unless an Arrow schema tells their unit.
fn lost_months(metadata: &ArrowReaderMetadata, used: &Schema) -> Option<Error> {
    let mut notes = metadata.metadata().file_metadata().key_value_metadata().into_iter().flatten();
    let is_interval = |kind: &DataType| *kind == DataType::Interval(IntervalUnit::DayTime);
    let field = used.fields().iter().find(|field| has_type(field.data_type(), is_interval))?;
    notes.all(|note| note.key != ARROW_SCHEMA_META_KEY).then(|| {
        Error::warning("an interval's days and time are kept, but not its months")
            .at(format_args!("column {}", field.name()))
    })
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

    /// Fewer than usual where the rows are long.
    fn part_rows(&self, group: &RowGroupMetaData, rows: usize) -> usize {
        let used =
            group.columns().iter().enumerate().filter(|&(i, _)| self.columns.leaf_included(i));
        let bytes = used.map(|(_, column)| {
            column.unencoded_byte_array_data_bytes().unwrap_or(0).max(column.uncompressed_size())
        });
        let bytes = usize::try_from(bytes.fold(0, i64::saturating_add)).unwrap_or(0);
        // Each part seeks from the start of its group, so a damaged size must not make them tiny.
        rows_within_budget(bytes / rows.max(1)).clamp(FEWEST_PART_ROWS, PART_ROWS)
    }

    /// Looks into the first part. Damage is left for that part to report.
    fn require_whole_row(&self) -> Result<()> {
        let groups = self.metadata.metadata().row_groups();
        let Some(group) = groups.iter().position(|g| g.num_rows() > 0) else { return Ok(()) };
        let Some((rows, _)) = self.measure(&groups[group]) else { return Ok(()) };
        let among = |count: usize| match self.decode(group, 0, count.min(rows)) {
            Ok(record) => self.layout.require_whole_row(&record),
            Err(_) => Ok(()),
        };
        // A few rows mostly tell, and save decoding the part twice.
        among(FEWEST_PART_ROWS).or_else(|_| among(self.part_rows(&groups[group], rows)))
    }

    fn read(&self, group: usize, start: usize, count: usize, first_row: u64) -> Result<ParsedPart> {
        let record = self.decode(group, start, count)?;
        Ok(self.layout.batch(&record, first_row + start as u64)?.into())
    }

    fn decode(&self, group: usize, start: usize, count: usize) -> Result<RecordBatch> {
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
        record.ok_or_else(|| Error::input("it has fewer rows than the footer says"))
    }
}
