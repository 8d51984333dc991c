//! Arrow IPC files. Their columns are borrowed from the mapping, not copied.

use std::sync::Arc;

use arrow::array::RecordBatch;
use arrow::buffer::Buffer;
use arrow::ipc::convert::try_fb_to_schema;
use arrow::ipc::reader::{FileDecoder, read_footer_length};
use arrow::ipc::{Block, Footer, root_as_footer};

use super::{Format, Input, PART_ROWS, Part, Parts, guarded};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::table::Layout;

const MAGIC: &[u8] = b"ARROW1";

pub(super) const FILE: Format = Format {
    extensions: &["arrow", "feather", "ipc"],
    recognises: |head| head.starts_with(MAGIC),
    open,
    ..Format::PLAIN
};

fn open(input: Input, options: &Options) -> Result<Parts> {
    let file = Buffer::from(input.into_bytes()?);
    let footer = footer(&file)?;
    let schema = footer.schema().ok_or_else(|| Error::input("its footer has no schema"))?;
    if !schema.endianness().equals_to_target_endianness() {
        return Err(Error::input("it was written with another byte order"));
    }
    let schema = Arc::new(try_fb_to_schema(schema)?);
    let projection = Layout::of(&schema, &options.keep)?.projection();
    let layout = Arc::new(Layout::of(&schema.project(&projection)?, &options.keep)?);

    let mut decoder = FileDecoder::new(schema, footer.version()).with_projection(projection);
    for block in footer.dictionaries().iter().flatten() {
        decoder.read_dictionary(block, &block_bytes(&file, block)?)?;
    }
    let blocks: Vec<Block> = footer.recordBatches().iter().flatten().copied().collect();

    let mut next_row = 0;
    Ok(Box::new(blocks.into_iter().enumerate().flat_map(move |(index, block)| {
        let decoded = guarded(|| {
            let bytes = block_bytes(&file, &block)?;
            let record = decoder.read_record_batch(&block, &bytes)?;
            Ok((record.ok_or_else(|| Error::input("it holds no data"))?, bytes.len()))
        });
        match decoded {
            Ok((record, bytes)) => {
                let first_row = next_row;
                next_row += record.num_rows() as u64;
                split(record, layout.clone(), first_row, bytes as u64)
            }
            Err(error) => {
                let error = error.at(format_args!("record batch {index}"));
                Box::new(std::iter::once(Err(error)))
            }
        }
    })))
}

fn footer(file: &[u8]) -> Result<Footer<'_>> {
    if !file.starts_with(MAGIC) {
        return Err(Error::input("not an Arrow IPC file: it does not start with ARROW1"));
    }
    let cut_short =
        || Error::input("its Arrow footer is missing: the file is cut short or damaged");
    let (body, trailer) = file.split_last_chunk::<10>().ok_or_else(cut_short)?;
    let length = read_footer_length(*trailer).map_err(|_| cut_short())?;
    let start = body.len().checked_sub(length).ok_or_else(cut_short)?;
    root_as_footer(&body[start..]).map_err(|_| Error::input("its Arrow footer is damaged"))
}

fn block_bytes(file: &Buffer, block: &Block) -> Result<Buffer> {
    let range = || {
        let start = usize::try_from(block.offset()).ok()?;
        let header = usize::try_from(block.metaDataLength()).ok().filter(|&len| len >= 8)?;
        let len = header.checked_add(usize::try_from(block.bodyLength()).ok()?)?;
        (start.checked_add(len)? <= file.len()).then_some((start, len))
    };
    let (start, len) = range().ok_or_else(|| Error::input("it lies outside the file"))?;
    Ok(file.slice_with_length(start, len))
}

/// One record batch may be a whole table, so it is shared out among the threads.
fn split(record: RecordBatch, layout: Arc<Layout>, first_row: u64, bytes: u64) -> Parts {
    let rows = record.num_rows();
    Box::new((0..rows).step_by(PART_ROWS).map(move |start| {
        let slice = record.slice(start, PART_ROWS.min(rows - start));
        let layout = layout.clone();
        let share = bytes / rows as u64 * slice.num_rows() as u64;
        Ok(Part::new(share, move || Ok(layout.batch(&slice, first_row + start as u64)?.into())))
    }))
}
