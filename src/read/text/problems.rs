//! Words for what is wrong in a chunk's rows, without a flood of them.

use std::fmt::Display;

use encoding_rs::Encoding;

use super::numbers::Fault;
use super::records::Chunk;
use crate::error::Error;

/// Problems listed from a table's first chunk and from each later one; the rest are counted.
/// Chunks are read side by side, so a shared count would make the list depend on timing.
const LISTED_AT_FIRST: usize = 20;
const LISTED_LATER: usize = 3;

const SHOWN_CHARACTERS: usize = 40;

pub(super) struct Problems {
    listed: Vec<Error>,
    room: usize,
    unlisted: u64,
    unlisted_lines: [u64; 2],
}

impl Problems {
    pub fn of(chunk: &Chunk) -> Self {
        let room = if chunk.first_row == 0 { LISTED_AT_FIRST } else { LISTED_LATER };
        Self { listed: Vec::new(), room, unlisted: 0, unlisted_lines: [0; 2] }
    }

    pub fn report(&mut self, line: u64, problem: impl FnOnce() -> Error) {
        if self.listed.len() < self.room {
            self.listed.push(problem().at(format_args!("line {line}")));
        } else {
            let first = if self.unlisted == 0 { line } else { self.unlisted_lines[0] };
            self.unlisted_lines = [first, line];
            self.unlisted += 1;
        }
    }

    pub fn finish(mut self) -> Vec<Error> {
        if self.unlisted > 0 {
            let [first, last] = self.unlisted_lines;
            let cause = format!("further problems that are not listed: {}", self.unlisted);
            self.listed.push(Error::input(cause).at(format_args!("lines {first} to {last}")));
        }
        self.listed
    }
}

pub(super) fn bad_number(column: &str, cell: &[u8], fault: Fault) -> Error {
    let cell = shown(cell);
    match fault {
        Fault::NotANumber => in_column(column, format_args!("`{cell}` is not a number")),
        Fault::Ambiguous => Error::naming_options(|option| {
            let advice = format!("give {0} point or {0} comma", option("decimal"));
            in_column(
                column,
                format_args!("`{cell}` may have decimals or grouped digits; {advice}"),
            )
        }),
    }
}

pub(super) fn guessed_encoding(column: &str, text: &str, guess: &'static Encoding) -> Error {
    let (text, name) = (shown(text.as_bytes()), guess.name().to_ascii_lowercase());
    Error::naming_options(|option| {
        let advice = format!("give {} {name} or the right one", option("encoding"));
        in_column(column, format_args!("not UTF-8, and `{text}` is a guess; {advice}"))
    })
}

fn in_column(column: &str, cause: impl Display) -> Error {
    Error::input(cause).at(format_args!("column {}", shown(column.as_bytes())))
}

/// The start of a value, for a message.
pub(super) fn shown(value: &[u8]) -> String {
    let text = String::from_utf8_lossy(value.trim_ascii());
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into_owned(),
    }
}
