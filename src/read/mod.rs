//! Readers. Each format opens an [`Input`] into [`Parts`] that can be read on any thread.

pub(crate) mod archive;
mod cad;
pub(crate) mod clutter;
pub(crate) mod encoding;
mod font;
mod guard;
mod input;
mod ipc;
mod lines;
mod location;
mod npy;
mod options;
mod packing;
mod parquet;
mod pen;
mod sightings;
mod source;
mod svg;
mod text;
mod xml;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use arrow::array::RecordBatch;

pub(crate) use guard::guarded;
#[cfg(feature = "cli")]
pub(crate) use guard::is_guarded;
pub(crate) use input::{Input, InputLocation};
pub(crate) use options::ReadOptions;

use crate::batch::Batch;
use crate::batch::table::Layout;
use crate::error::{Error, Result};
use crate::glyph::Glyph;

/// Rows in a part of a table: enough to hide the cost of a record batch, few enough for the cache.
pub(crate) const PART_ROWS: usize = 1 << 15;

/// Starts the `._` file that macOS puts beside a file on a foreign disk.
const APPLE_DOUBLE: &[u8] = b"\0\x05\x16\x07";

/// Every format, in the order in which they are tried.
const FORMATS: &[&[Format]] = &[
    font::FORMATS,
    &[ipc::FORMAT, parquet::FORMAT, npy::FORMAT, svg::FORMAT],
    cad::FORMATS,
    source::FORMATS,
    text::FORMATS,
];

pub(crate) struct Format {
    /// In lower case. They decide only when no format knows the content.
    extensions: &'static [&'static str],
    /// Whether a file that starts with these bytes is of this format.
    recognises: fn(head: &[u8]) -> bool,
    /// Does the work that all parts share. The parts must not depend on the number of threads.
    pub open: fn(Input, &ReadOptions) -> Result<Parts>,
    /// Whether a folder is one input of this format, and so is not walked.
    recognises_folder: fn(&Path) -> bool,
    /// The identities of the other inputs whose outlines this one reads, so that a walk does not
    /// read them twice.
    pub includes: Option<fn(Input) -> Vec<PathBuf>>,
    /// Whether it has columns to keep.
    pub is_table: bool,
}

/// An input's parts, in order. They are drawn lazily and on one thread, so leave the heavy work to
/// [`Part::read`]. An error does not end them.
pub(crate) type Parts = Box<dyn Iterator<Item = Result<Part>> + Send>;

/// A stretch of one input.
pub(crate) struct Part {
    /// Its share of the input's bytes, which paces the progress bar.
    pub bytes: u64,
    /// About the memory that it takes to read, which bounds the work in flight.
    pub cost: u64,
    pub read: Box<dyn FnOnce() -> Result<ParsedPart> + Send>,
}

/// What a part holds, and what of it could not be read.
#[derive(Default)]
pub(crate) struct ParsedPart {
    pub batch: Batch,
    /// An audit gets the glyphs of fonts and their sources whole, and not as rows.
    pub glyphs: Vec<Glyph>,
    pub problems: Vec<Error>,
}

impl Part {
    pub fn new(bytes: u64, read: impl FnOnce() -> Result<ParsedPart> + Send + 'static) -> Self {
        Self { bytes, cost: bytes, read: Box::new(read) }
    }

    /// For input whose rows take less room in the file than in memory.
    fn of_rows(self, rows: usize) -> Self {
        Self { cost: self.cost.max(rows as u64 * 64), ..self }
    }
}

/// One record batch may be a whole table, so it is shared out among the threads.
pub(crate) fn split_table(
    record: RecordBatch,
    layout: Arc<Layout>,
    first_row: u64,
    bytes: u64,
) -> Parts {
    let rows = record.num_rows();
    Box::new((0..rows).step_by(PART_ROWS).map(move |start| {
        let count = PART_ROWS.min(rows - start);
        let (slice, layout) = (record.slice(start, count), layout.clone());
        let read = move || Ok(layout.batch(&slice, first_row + start as u64)?.into());
        Ok(Part::new(bytes / rows as u64 * count as u64, read).of_rows(count))
    }))
}

impl From<Batch> for ParsedPart {
    fn from(mut batch: Batch) -> Self {
        Self { problems: Vec::from_iter(batch.problem.take()), batch, glyphs: Vec::new() }
    }
}

impl Format {
    /// The defaults: a single file of outlines, known by its extension alone.
    const PLAIN: Self = Self {
        extensions: &[],
        recognises: |_| false,
        open: |_, _| Ok(Box::new(std::iter::empty())),
        recognises_folder: |_| false,
        includes: None,
        is_table: false,
    };

    fn all() -> impl Iterator<Item = &'static Self> {
        FORMATS.iter().copied().flatten()
    }

    pub fn of_folder(path: &Path) -> Option<&'static Self> {
        Self::all().find(|format| (format.recognises_folder)(path))
    }

    fn of_name(name: &str) -> Option<&'static Self> {
        let extension = packing::content_extension(name);
        Self::all().find(|format| format.extensions.contains(&&*extension))
    }

    /// Content decides, then the extension.
    pub fn of(head: &[u8], name: &str) -> Result<&'static Self> {
        if head.starts_with(APPLE_DOUBLE) {
            return Err(Error::foreign("it holds only the attributes that macOS keeps for a file"));
        }
        if let Some(packing) = packing::unread_packing(head) {
            let cause = format!("it is packed with {packing}, which is not read; unpack it first");
            let refusal = if Self::is_named_as_input(name) { Error::input } else { Error::foreign };
            return Err(refusal(cause));
        }
        let by_content = Self::all().find(|format| (format.recognises)(head));
        by_content.or_else(|| Self::of_name(name)).ok_or_else(|| match head {
            _ if archive::is_named_as_one(name) && head.iter().any(|&byte| byte != 0) => {
                Error::input("it is named as an archive, but does not start like one")
            }
            [] => Error::foreign("it is empty"),
            _ => Error::foreign("not a kind of file that cuspid reads"),
        })
    }

    pub fn is_named_as_input(name: &str) -> bool {
        Self::of_name(name).is_some() || archive::is_named_as_one(name)
    }
}
