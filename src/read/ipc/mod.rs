//! Arrow IPC files and streams. Columns are borrowed from a mapped file, not copied.

mod file;
mod schema;
mod stream;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use arrow::array::{ArrayRef, RecordBatch};
use arrow::buffer::Buffer;
use arrow::datatypes::SchemaRef;
use arrow::ipc::reader::{read_dictionary, read_record_batch};
use arrow::ipc::{self, MessageHeader, root_as_message};

use super::{Format, Input, PART_ROWS, Part, Parts, ReadOptions, guarded, split_table};
use crate::batch::table::arrays::sizes;
use crate::batch::table::{Layout, rows_within_budget};
use crate::error::{Error, Result};
use crate::limits;

/// Starts every message, before the length of its header.
const CONTINUATION: [u8; 4] = [0xff; 4];

pub(super) const FORMAT: Format = Format {
    extensions: &["arrow", "arrows", "feather", "ipc"],
    recognises: |head| head.starts_with(file::MAGIC) || stream::recognises(head),
    open,
    is_table: true,
    ..Format::PLAIN
};

/// A flatbuffer header, and the bytes that it describes.
#[derive(Clone)]
struct Message {
    header: Buffer,
    body: Buffer,
}

type Messages = Box<dyn Iterator<Item = Result<Message>> + Send>;

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let walked = input.walked;
    let (columns, messages) = match input.head() {
        head if head.starts_with(file::MAGIC) => file::open(input)?,
        head if head.starts_with(&CONTINUATION) => stream::open(input)?,
        head if head.starts_with(b"FEA1") => {
            return Err(Error::input("Feather version 1 is not read; save it as version 2"));
        }
        _ => return Err(Error::input("not Arrow IPC: it starts like neither a file nor a stream")),
    };
    let schema = columns.schema.clone();
    let whole = Layout::of_file(&schema, &options.keep)?;
    let projection = whole.projection();
    let empty = RecordBatch::new_empty(Arc::new(schema.project(&projection)?));
    let layout = Arc::new(Layout::of_file(empty.schema_ref(), &options.keep)?);
    let no_rows = layout.batch(&empty, 0)?;
    let mut table = Table {
        may_be_foreign: walked && layout.is_nested(),
        is_foreign: false,
        unused_dictionaries: columns.unused_dictionaries(&projection),
        decoder: Arc::new(Decoder { schema, projection, layout, dictionaries: HashMap::new() }),
        longest_entry: 0,
        rows: 0,
        batches: 0,
    };
    let parts = messages.map_while(move |message| {
        let place = format!("record batch {}", table.batches);
        (!table.is_foreign).then(|| {
            guarded(|| table.accept(message?, place.clone()))
                .unwrap_or_else(|error| Box::new(std::iter::once(Err(error.at(place)))))
        })
    });
    let mut parts = parts.fuse().flatten();
    // A table without rows still tells the types of its kept columns.
    let mut stand_in = Some(Ok(Part::new(0, || Ok(no_rows.into()))));
    let parts = std::iter::from_fn(move || parts.next().or(stand_in.take()));
    Ok(Box::new(parts.chain(whole.warning().map(Err))))
}

fn parse_header(header: &[u8]) -> Result<ipc::Message<'_>> {
    root_as_message(header).map_err(|_| Error::input("its header is damaged"))
}

struct Table {
    /// Whether its first rows have yet to show that it holds segments.
    may_be_foreign: bool,
    is_foreign: bool,
    decoder: Arc<Decoder>,
    unused_dictionaries: HashSet<i64>,
    /// The bytes of the longest value in a dictionary, which every row may repeat once it is kept.
    longest_entry: usize,
    rows: u64,
    batches: usize,
}

#[derive(Clone)]
struct Decoder {
    schema: SchemaRef,
    projection: Vec<usize>,
    layout: Arc<Layout>,
    dictionaries: HashMap<i64, ArrayRef>,
}

impl Table {
    fn accept(&mut self, message: Message, place: String) -> Result<Parts> {
        let header = parse_header(&message.header)?;
        if header.header_type() == MessageHeader::DictionaryBatch {
            let dictionary = header.header_as_dictionary_batch().ok_or_else(no_data)?;
            if !self.unused_dictionaries.contains(&dictionary.id()) {
                let decoder = Arc::make_mut(&mut self.decoder);
                decoder.add_dictionary(dictionary, &message.body, header.version())?;
                let values = &decoder.dictionaries[&dictionary.id()];
                let longest = (0..values.len()).map(sizes(values)).max();
                self.longest_entry = self.longest_entry.max(longest.unwrap_or(0));
            }
            return Ok(Box::new(std::iter::empty()));
        }
        self.batches += 1;
        let rows = check_batch(header.header_as_record_batch(), &message.body)?;
        let (decoder, first_row, bytes) =
            (self.decoder.clone(), self.rows, message.body.len() as u64);
        self.rows += rows as u64;

        let most_rows = rows_within_budget(self.longest_entry);
        let must_show_segment = rows > 0 && std::mem::take(&mut self.may_be_foreign);
        if !must_show_segment && rows <= most_rows.min(2 * PART_ROWS) {
            // Unpacking, if there is any, happens on the part's own thread.
            let read = move || {
                let record = decoder.decode(&message).map_err(|error| error.at(place))?;
                Ok(decoder.layout.batch(&record, first_row)?.into())
            };
            return Ok(Box::new(std::iter::once(Ok(Part::new(bytes, read).of_rows(rows)))));
        }
        let record = decoder.decode(&message)?;
        if must_show_segment {
            let first_part = record.slice(0, rows.min(PART_ROWS));
            decoder
                .layout
                .require_whole_row(&first_part)
                .inspect_err(|_| self.is_foreign = true)?;
        }
        Ok(Box::new((0..rows).step_by(most_rows).flat_map(move |start| {
            let slice = record.slice(start, most_rows.min(rows - start));
            let bytes = bytes / rows.div_ceil(most_rows) as u64;
            split_table(slice, decoder.layout.clone(), first_row + start as u64, bytes)
        })))
    }
}

impl Decoder {
    fn add_dictionary(
        &mut self,
        dictionary: ipc::DictionaryBatch<'_>,
        body: &Buffer,
        version: ipc::MetadataVersion,
    ) -> Result<()> {
        check_batch(dictionary.data(), body)?;
        Ok(read_dictionary(body, dictionary, &self.schema, &mut self.dictionaries, &version)?)
    }

    fn decode(&self, message: &Message) -> Result<RecordBatch> {
        let header = parse_header(&message.header)?;
        let batch = header.header_as_record_batch().ok_or_else(no_data)?;
        let (schema, projection) = (self.schema.clone(), Some(&self.projection[..]));
        Ok(read_record_batch(
            &message.body,
            batch,
            schema,
            &self.dictionaries,
            projection,
            &header.version(),
        )?)
    }
}

fn no_data() -> Error {
    Error::input("its header describes no data")
}

/// Checks the sizes that Arrow's decoder trusts, and returns the number of rows.
fn check_batch(batch: Option<ipc::RecordBatch<'_>>, body: &[u8]) -> Result<usize> {
    let batch = batch.ok_or_else(no_data)?;
    let mut unpacked = 0u64;
    for buffer in batch.buffers().iter().flatten() {
        let bytes = (|| {
            body.get(usize::try_from(buffer.offset()).ok()?..)?
                .get(..usize::try_from(buffer.length()).ok()?)
        })();
        let bytes = bytes.ok_or_else(|| Error::input("a buffer lies outside it"))?;
        let stated = bytes
            .first_chunk()
            .filter(|_| batch.compression().is_some())
            .map(|size| i64::from_le_bytes(*size));
        unpacked = unpacked.saturating_add(
            stated.and_then(|size| u64::try_from(size).ok()).unwrap_or(bytes.len() as u64),
        );
    }
    if batch.compression().is_some() && unpacked > limits::UNPACKED_BYTES {
        return Err(super::input::past_memory_limit());
    }
    let sound = |node: &ipc::FieldNode| (0..=node.length()).contains(&node.null_count());
    let rows =
        usize::try_from(batch.length()).ok().filter(|_| batch.nodes().iter().flatten().all(sound));
    // Columns of the null type have no buffers, so nothing else would bound their rows.
    let rows = rows.filter(|&rows| rows <= PART_ROWS || rows as u64 / 8 <= unpacked);
    rows.ok_or_else(|| Error::input("its counts of rows are damaged"))
}
