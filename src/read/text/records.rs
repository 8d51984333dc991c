//! Cuts a stream into chunks of whole records, and numbers their lines and rows.

use std::io::Read;
use std::ops::Range;

use bytes::{Buf, Bytes};
use memchr::{memchr2, memchr3, memrchr};

use super::cells::{closing_quote, is_padding};
use super::encoding::Text;
use super::json_records::{Sequence, is_remark, record_end};
use super::numbers::is_number;
use super::spaces::trim;
use crate::error::{Error, Result};
use crate::limits::LINE_BYTES;
use crate::read::PART_ROWS;
use crate::read::lines::line_ends;

/// Bytes read at a time. A table's header and dialect are found in the first such stretch.
pub(super) const CHUNK_BYTES: usize = 1 << 20;

/// The coordinates of a quadratic, and so the fewest numbers in a row.
pub(super) const FEWEST_NUMBERS: usize = 6;

/// What it takes to tell where a record ends.
#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Lines,
    Json(Sequence),
    /// `width` is the number of columns, or zero while it is unknown.
    Delimited {
        delimiter: u8,
        width: usize,
    },
}

/// A record that is not blank, without its line end.
pub(super) struct Record {
    pub bytes: Range<usize>,
    /// Where it starts, from 1.
    pub line: u64,
}

/// Consecutive records; at least one.
pub(super) struct Chunk {
    pub text: Bytes,
    pub records: Vec<Record>,
    pub first_row: u64,
    pub input_bytes: u64,
}

impl Chunk {
    /// The row and the line at which each run of one row to a line starts.
    pub fn line_runs(&self) -> Vec<(usize, u64)> {
        let lines = self.records.iter().map(|record| record.line).enumerate();
        lines.filter(|&(row, line)| row == 0 || line != self.records[row - 1].line + 1).collect()
    }
}

/// Walks over the whole records at the start of a text.
pub(super) struct Records<'a> {
    text: &'a [u8],
    /// Whether nothing follows the text.
    is_whole: bool,
    syntax: Syntax,
    at: usize,
    line: u64,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a [u8], is_whole: bool, syntax: Syntax) -> Self {
        Self { text, is_whole, syntax, at: 0, line: 1 }
    }

    /// Where the next record ends and how many line ends it holds; `None` if that takes more text.
    fn end(&self) -> Option<(usize, u64)> {
        let text = self.text;
        let or_last = |found: Option<usize>| found.or(self.is_whole.then_some(text.len()));
        let line_end = |from| or_last(memchr2(b'\n', b'\r', &text[from..]).map(|i| from + i));
        let Syntax::Delimited { delimiter, width } = self.syntax else {
            return Some((line_end(self.at)?, 0));
        };
        let (mut from, mut inner_lines) = (self.at, 0);
        loop {
            let at = or_last(memchr3(b'\n', b'\r', b'"', &text[from..]).map(|i| from + i))?;
            if text.get(at) != Some(&b'"') {
                return Some((at, inner_lines));
            }
            // A line whose last quote follows a letter or digit cannot end inside quotes.
            if from == self.at
                && let Some(end) = line_end(at)
                && memrchr(b'"', &text[at..end])
                    .is_some_and(|i| i > 0 && text[at + i - 1].is_ascii_alphanumeric())
            {
                return Some((end, 0));
            }
            from = at + 1;
            if !is_cell_edge(text[self.at..at].iter().rev(), delimiter) {
                continue;
            }
            let close = closing_quote(&text[from..]).map(|i| from + i);
            let quoted = &text[from..close.unwrap_or(text.len())];
            if let Some(close) = close
                && memchr2(b'\n', b'\r', quoted).is_none()
            {
                from = close + 1;
                continue;
            }
            let after = close.map_or(&[][..], |close| &text[close + 1..]);
            let fits = quoted.len() <= LINE_BYTES;
            if fits && !self.is_whole && after.iter().all(|&byte| is_padding(byte, delimiter)) {
                return None;
            }
            let first_end = line_end(from)?;
            let is_stray = close.is_none()
                || !fits
                || !is_cell_edge(after.iter(), delimiter)
                || holds_rows(&text[self.at..first_end], quoted, delimiter, width);
            if is_stray {
                return Some((first_end, inner_lines));
            }
            inner_lines += line_ends(quoted).count() as u64;
            from += quoted.len() + 1;
        }
    }

    fn next_json(&mut self, mut sequence: Sequence) -> Option<Record> {
        loop {
            let rest = &self.text[self.at..];
            let &byte = rest.first().filter(|_| self.is_whole || rest != b"\r")?;
            if is_remark(rest) {
                let end = memchr2(b'\n', b'\r', rest).or(self.is_whole.then_some(rest.len()));
                self.at += end?;
                continue;
            }
            if !sequence.passes(byte) {
                let len = record_end(rest, self.is_whole).filter(|&len| len <= LINE_BYTES)?;
                let record = Record { bytes: self.at..self.at + len, line: self.line };
                self.line += line_ends(&rest[..len]).count() as u64;
                self.at += len;
                return Some(record);
            }
            self.line += u64::from(matches!(byte, b'\n' | b'\r') && !rest.starts_with(b"\r\n"));
            (self.at, self.syntax) = (self.at + 1, Syntax::Json(sequence));
        }
    }

    /// Whether a record is blank, or a comment among the rows.
    fn is_skipped(&self, record: &[u8]) -> bool {
        if record.first().is_some_and(u8::is_ascii_alphanumeric) {
            return false;
        }
        let Syntax::Delimited { delimiter, width } = self.syntax else {
            return trim(record).is_empty() || is_remark(trim(record));
        };
        let mut cells = record.split(|&byte| byte == delimiter);
        if width > 0 && (record == b"#" || record.starts_with(b"# ")) {
            return delimiter == b' ' || cells.count() < FEWEST_NUMBERS;
        }
        if width > 0 && trim(record) == b"```" {
            return true;
        }
        cells.all(|cell| matches!(trim(cell), b"" | b"\"\""))
    }
}

impl Iterator for Records<'_> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        if let Syntax::Json(sequence) = self.syntax {
            return self.next_json(sequence);
        }
        while self.at < self.text.len() {
            let (end, inner_lines) = self.end()?;
            let line_end_bytes = match self.text[end..] {
                [b'\r'] if !self.is_whole => return None,
                [b'\r', b'\n', ..] => 2,
                [] => 0,
                _ => 1,
            };
            let record = Record { bytes: self.at..end, line: self.line };
            if record.bytes.len() > LINE_BYTES {
                return None;
            }
            self.at = end + line_end_bytes;
            self.line += 1 + inner_lines;
            if !self.is_skipped(&self.text[record.bytes.clone()]) {
                return Some(record);
            }
        }
        None
    }
}

/// Whether only padding lies between a quote and its cell's edge. `beside` leads away from it.
fn is_cell_edge<'a>(mut beside: impl Iterator<Item = &'a u8>, delimiter: u8) -> bool {
    let next = beside.find(|&&byte| !is_padding(byte, delimiter));
    next.is_none_or(|&byte| byte == delimiter || byte == b'\n' || byte == b'\r')
}

/// Two stray quotes make a well-formed cell of the rows between them. Then the line of the first
/// is a full row by itself, and the cell holds a row's worth of numbers.
fn holds_rows(first_line: &[u8], quoted: &[u8], delimiter: u8, width: usize) -> bool {
    let cells = quoted.split(|&byte| byte == delimiter || byte == b'\n' || byte == b'\r');
    cells.filter(|cell| is_number(cell)).nth(FEWEST_NUMBERS - 1).is_some()
        && first_line.split(|&byte| byte == delimiter).nth(width.saturating_sub(1)).is_some()
}

/// The chunks of a stream. Their edges depend on the text alone.
pub(super) struct Chunks {
    source: Text,
    pending: Bytes,
    has_ended: bool,
    /// Why nothing could be read after what is pending.
    failure: Option<Error>,
    syntax: Syntax,
    line: u64,
    row: u64,
    /// Text that was passed since the last chunk.
    unreported_bytes: u64,
}

impl Chunks {
    /// Reads one stretch ahead.
    pub fn new(source: Text) -> Result<Self> {
        let mut chunks = Self {
            source,
            pending: Bytes::new(),
            has_ended: false,
            failure: None,
            syntax: Syntax::Lines,
            line: 1,
            row: 0,
            unreported_bytes: 0,
        };
        chunks.read_more()?;
        Ok(chunks)
    }

    /// Reads ahead, to past the first line end.
    pub fn read_first_line(&mut self) -> Result<()> {
        while !self.has_ended && memchr2(b'\n', b'\r', &self.pending).is_none() {
            if self.pending.len() > LINE_BYTES {
                return Err(Error::foreign(too_long()).at("line 1"));
            }
            self.read_more()?;
        }
        Ok(())
    }

    /// What has been read ahead, and whether that is all.
    pub fn peek(&self) -> (&[u8], bool) {
        (&self.pending, self.has_ended)
    }

    /// Why reading ahead stopped short. That explains text which makes no sense.
    pub fn failure(&self) -> Option<Error> {
        self.failure.clone()
    }

    /// Passes over what `peek` shows above the first row.
    pub fn start_at(&mut self, byte: usize, line: u64, syntax: Syntax) {
        self.pending.advance(byte);
        (self.unreported_bytes, self.line, self.syntax) = (byte as u64, line, syntax);
    }

    /// Doubles what is pending if that is long, so that a long record is not searched often.
    /// A failure is returned by the next call, so that the records before it are cut first.
    fn read_more(&mut self) -> Result<()> {
        if let Some(failure) = self.failure() {
            return Err(failure);
        }
        let wanted = CHUNK_BYTES.max(self.pending.len());
        let mut text = Vec::with_capacity(self.pending.len() + wanted);
        text.extend_from_slice(&self.pending);
        let read = self.source.reader.by_ref().take(wanted as u64).read_to_end(&mut text);
        self.pending = text.into();
        match read {
            Ok(read) => self.has_ended = read < wanted,
            Err(error) => self.failure = Some(error.into()),
        }
        Ok(())
    }

    fn cut(&mut self) -> Result<Option<Chunk>> {
        loop {
            let mut walk = Records::new(&self.pending, self.has_ended, self.syntax);
            walk.line = self.line;
            let records: Vec<Record> = walk.by_ref().take(PART_ROWS).collect();
            let used = walk.at;
            (self.line, self.syntax) = (walk.line, walk.syntax);
            self.unreported_bytes += used as u64;
            let text = self.pending.split_to(used);
            if !records.is_empty() {
                let first_row = self.row;
                self.row += records.len() as u64;
                let input_bytes =
                    std::mem::take(&mut self.unreported_bytes) * self.source.unit_bytes;
                return Ok(Some(Chunk { text, records, first_row, input_bytes }));
            }
            if self.has_ended && self.pending.is_empty() {
                let Syntax::Json(Sequence { is_open: true, .. }) = self.syntax else {
                    return Ok(None);
                };
                let cause = "the JSON array is not closed: the file is cut short or damaged";
                return Err(Error::input(cause).at(format_args!("line {}", self.line)));
            }
            // A stray quote is known for one only after a record's length of further text.
            if self.has_ended || self.pending.len() > 2 * LINE_BYTES + 2 {
                return Err(Error::input(too_long()).at(format_args!("line {}", self.line)));
            }
            self.read_more()?;
        }
    }
}

impl Iterator for Chunks {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Result<Chunk>> {
        let chunk = self.cut();
        if chunk.is_err() {
            (self.pending, self.has_ended, self.syntax) = (Bytes::new(), true, Syntax::Lines);
        }
        chunk.transpose()
    }
}

fn too_long() -> String {
    format!("longer than the limit of {} MiB for a row; reading stops here", LINE_BYTES >> 20)
}
