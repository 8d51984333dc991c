//! Text tables. One thread cuts the stream into chunks of whole records, and any thread parses them.

mod cells;
mod columns;
mod csv;
mod encoding;
mod header;
mod json;
mod json_keys;
mod json_misshapen;
mod json_records;
mod json_rows;
mod json_value;
mod numbers;
mod objects;
mod problems;
mod records;
mod spaces;
#[cfg(all(test, feature = "cli"))]
mod tests;

use std::borrow::Borrow;
use std::sync::Arc;

use self::records::Chunk;
use super::{Format, ParsedPart, Part, Parts};
use crate::error::Result;

pub(super) const FORMATS: &[Format] = &[json::FORMAT, csv::FORMAT];

/// One part for each chunk. `read` is told whether its chunk ends the table.
fn parts<C: Borrow<Chunk> + Send + 'static>(
    chunks: impl Iterator<Item = Result<C>> + Send + 'static,
    read: impl Fn(&C, bool) -> Result<ParsedPart> + Send + Sync + 'static,
) -> Parts {
    let read = Arc::new(read);
    let mut chunks = chunks.peekable();
    Box::new(std::iter::from_fn(move || {
        let chunk = chunks.next()?;
        let (read, is_last) = (read.clone(), chunks.peek().is_none());
        Some(
            chunk.map(|chunk| Part::new(chunk.borrow().input_bytes, move || read(&chunk, is_last))),
        )
    }))
}
