//! Arrow IPC files and streams. Columns are borrowed from a mapped file, not copied.

mod file;
mod stream;

use std::collections::HashMap;
use std::sync::Arc;

use arrow::array::{ArrayRef, RecordBatch};
use arrow::buffer::Buffer;
use arrow::datatypes::SchemaRef;
use arrow::ipc::convert::try_fb_to_schema;
use arrow::ipc::reader::{read_dictionary, read_record_batch};
use arrow::ipc::{self, MessageHeader, root_as_message};

use super::{Format, Input, PART_ROWS, Part, Parts, guarded, split_table};
use crate::error::{Error, Result};
use crate::limits;
use crate::options::Options;
use crate::table::Layout;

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

fn open(input: Input, options: &Options) -> Result<Parts> {
    let (schema, messages) = match input.head() {
        head if head.starts_with(file::MAGIC) => file::open(input)?,
        head if head.starts_with(&CONTINUATION) => stream::open(input)?,
        head if head.starts_with(b"FEA1") => {
            return Err(Error::input("Feather version 1 is not read; save it as version 2"));
        }
        _ => return Err(Error::input("not Arrow IPC: it starts like neither a file nor a stream")),
    };
    let projection = Layout::of(&schema, &options.keep)?.projection();
    let layout = Arc::new(Layout::of(&schema.project(&projection)?, &options.keep)?);
    let mut table = Table {
        decoder: Arc::new(Decoder { schema, projection, layout, dictionaries: HashMap::new() }),
        rows: 0,
        batches: 0,
    };
    Ok(Box::new(messages.flat_map(move |message| {
        let place = format!("record batch {}", table.batches);
        guarded(|| table.accept(message?, place.clone()))
            .unwrap_or_else(|error| Box::new(std::iter::once(Err(error.at(place)))))
    })))
}

fn to_schema(schema: Option<ipc::Schema<'_>>) -> Result<SchemaRef> {
    let schema = schema.ok_or_else(|| Error::input("its Arrow schema is missing"))?;
    if !schema.endianness().equals_to_target_endianness() {
        return Err(Error::input("it was written with another byte order"));
    }
    Ok(Arc::new(try_fb_to_schema(schema)?))
}

fn parse_header(header: &[u8]) -> Result<ipc::Message<'_>> {
    root_as_message(header).map_err(|_| Error::input("its header is damaged"))
}

struct Table {
    decoder: Arc<Decoder>,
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
            Arc::make_mut(&mut self.decoder).add_dictionary(&message)?;
            return Ok(Box::new(std::iter::empty()));
        }
        self.batches += 1;
        let rows = check_batch(header.header_as_record_batch(), &message.body)?;
        let (decoder, first_row, bytes) =
            (self.decoder.clone(), self.rows, message.body.len() as u64);
        self.rows += rows as u64;

        if rows <= 2 * PART_ROWS {
            // Unpacking, if there is any, happens on the part's own thread.
            let read = move || {
                let record = decoder.decode(&message).map_err(|error| error.at(place))?;
                Ok(decoder.layout.batch(&record, first_row)?.into())
            };
            return Ok(Box::new(std::iter::once(Ok(Part::new(bytes, read).of_rows(rows)))));
        }
        Ok(split_table(decoder.decode(&message)?, decoder.layout.clone(), first_row, bytes))
    }
}

impl Decoder {
    fn add_dictionary(&mut self, message: &Message) -> Result<()> {
        let header = parse_header(&message.header)?;
        let dictionary = header.header_as_dictionary_batch();
        check_batch(dictionary.and_then(|dictionary| dictionary.data()), &message.body)?;
        dictionary.map_or(Ok(()), |dictionary| {
            Ok(read_dictionary(
                &message.body,
                dictionary,
                &self.schema,
                &mut self.dictionaries,
                &header.version(),
            )?)
        })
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
