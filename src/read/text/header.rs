//! Finds a delimited table's delimiter, its columns' names and its first row.

use super::cells::{Cell, Cells};
use super::columns::layout_of;
use super::encoding;
use super::numbers::is_number;
use super::problems::shown;
use super::records::{FEWEST_NUMBERS, Record, Records, Syntax};
use super::spaces::trim;
use crate::batch::table::coordinate_name;
use crate::error::{Error, ErrorKind, Result};
use crate::read::ReadOptions;
use crate::read::lines::line_ends;

/// In order of preference, where several would do.
const DELIMITERS: [u8; 5] = *b",;\t| ";

/// Records that are searched for the header. Instruments write some dozens above it.
const SAMPLE_RECORDS: usize = 200;

/// A record with this many numbers is a row, though perhaps a damaged one.
const ROW_NUMBERS: usize = 4;

pub(super) struct Header {
    pub delimiter: u8,
    /// One for each cell of a row; some may be empty.
    pub names: Vec<String>,
    /// The byte and the line at which the header and all above it end.
    pub rows_from: (usize, u64),
    /// The most common number of cells among the first rows.
    pub usual_cells: usize,
}

impl Header {
    /// `may_lack_names` allows rows of six or eight numbers without a header.
    pub fn find(
        text: &[u8],
        is_whole: bool,
        options: &ReadOptions,
        may_lack_names: bool,
    ) -> Result<Self> {
        if is_whole && trim(text).is_empty() {
            return Err(Error::foreign("it is empty"));
        }
        let samples = Sample::all(text, is_whole, options.delimiter);
        let named = find_names(&samples);
        if let Some((sample, at, names)) = named {
            let names = match options.names[..] {
                [] => sample.with_index_column(names, at + 1),
                _ => options.names.clone(),
            };
            return Ok(sample.header(names, at + 1));
        }
        let sample = most_numeric(&samples);
        let start = sample.rows.iter().position(Row::is_data).unwrap_or(sample.rows.len());
        if !options.names.is_empty() {
            layout_of(&options.names, &[]).map_err(|error| {
                Error::naming_options(|option| error.clone().at(option("names")))
            })?;
            let Some(first) = sample.rows.get(start) else {
                return Err(Error::naming_options(|option| {
                    Error::foreign(format!("no rows of numbers; check {}", option("delimiter")))
                }));
            };
            // By default pandas heads its index with nothing, and its columns with 0, 1, ….
            let is_header = first.cells[0].is_blank() && counts_from(0, &first.cells[1..]);
            return Ok(sample.header(options.names.clone(), start + usize::from(is_header)));
        }
        match sample.unnamed_width(start).filter(|_| may_lack_names) {
            Some(width) => Ok(sample.header((0..width).map(coordinate_name).collect(), start)),
            None => Err(sample.refusal(start)),
        }
    }
}

/// Whether a file that starts so is a table that may hold segments, and not prose or code.
pub(super) fn starts_a_table(head: &[u8]) -> bool {
    let text = encoding::decode_head(head);
    if text.contains('\0') || text.trim_start().starts_with(['<', '{', '%']) {
        return false;
    }
    let samples = Sample::all(text.as_bytes(), true, None);
    let (above, rows) = match find_names(&samples) {
        Some((sample, 0, _)) if sample.rows.len() == 1 => return !sample.rows[0].is_comment(),
        Some((sample, at, _)) => (&sample.rows[..at], &sample.rows[at + 1..]),
        None => {
            let rows = &most_numeric(&samples).rows;
            (&rows[..0], &rows[..])
        }
    };
    // Prose may quote a table, but then it is fenced, or outweighs the rows.
    let full_rows = rows.iter().filter(|row| row.numbers >= FEWEST_NUMBERS).count();
    let prose_above = above.iter().filter(|row| !row.is_comment()).count();
    let is_fenced = above.iter().any(|row| row.text.starts_with(b"```"));
    let prose_below = rows.iter().filter(|row| !row.is_comment() && !row.is_data()).count();
    !is_fenced && full_rows > prose_below && full_rows >= prose_above
}

/// The header above the first row: its sample, its place there, and its names. One that lacks a
/// column serves if there is no better, so that the column can be named.
fn find_names<'a>(samples: &'a [Sample<'a>]) -> Option<(&'a Sample<'a>, usize, Vec<String>)> {
    let candidates = samples.iter().flat_map(|sample| {
        let above =
            sample.rows.iter().take_while(|row| row.is_comment() || row.numbers < FEWEST_NUMBERS);
        let wide = above.enumerate().filter(|(_, row)| row.cells.len() >= FEWEST_NUMBERS - 1);
        wide.filter_map(move |(at, row)| {
            let names = row.names(sample.delimiter);
            let fault = layout_of(&names, &[]).err().map(|error| error.kind());
            let rank = (fault.is_some(), row.is_comment());
            (fault != Some(ErrorKind::Foreign)).then_some((rank, (sample, at, names)))
        })
    });
    candidates.min_by_key(|(rank, _)| *rank).map(|(_, found)| found)
}

fn most_numeric<'a>(samples: &'a [Sample<'a>]) -> &'a Sample<'a> {
    let numbers = |sample: &Sample| sample.rows.iter().map(|row| row.numbers).sum::<usize>();
    samples
        .iter()
        .fold(&samples[0], |best, next| if numbers(next) > numbers(best) { next } else { best })
}

fn counts_from<'a>(first: usize, cells: impl IntoIterator<Item = &'a Cell<'a>>) -> bool {
    cells.into_iter().zip(first..).all(|(cell, n)| trim(cell.text) == n.to_string().as_bytes())
}

/// The first records, as one delimiter splits them.
struct Sample<'a> {
    delimiter: u8,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    record: Record,
    text: &'a [u8],
    cells: Vec<Cell<'a>>,
    numbers: usize,
}

impl<'a> Sample<'a> {
    /// One for each delimiter that the table may have.
    fn all(text: &'a [u8], is_whole: bool, stated: Option<u8>) -> Vec<Self> {
        let hinted = match text.strip_prefix(b"\"").unwrap_or(text) {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', hint, ..] => Some(*hint),
            _ => None,
        };
        let known = stated.or(hinted.filter(|&hint| can_delimit(hint)));
        let delimiters = if known.is_some() { known.as_slice() } else { &DELIMITERS };
        let samples = delimiters.iter().map(|&delimiter| {
            let records = Records::new(text, is_whole, Syntax::Delimited { delimiter, width: 0 });
            let rows = records.take(SAMPLE_RECORDS).map(|record| {
                let text = &text[record.bytes.clone()];
                let cells: Vec<Cell> = Cells::new(text, delimiter).collect();
                let numbers = cells.iter().filter(|cell| is_number(cell.text)).count();
                Row { record, text, cells, numbers }
            });
            Self { delimiter, rows: rows.collect() }
        });
        samples.collect()
    }

    fn header(&self, names: Vec<String>, start: usize) -> Header {
        let rows = &self.rows[start..];
        let counts = rows.iter().map(|row| row.cells.len());
        let usual = counts.clone().max_by_key(|&n| counts.clone().filter(|&m| m == n).count());
        Header {
            delimiter: self.delimiter,
            usual_cells: usual.unwrap_or(names.len()),
            names,
            rows_from: self.rows[..start].last().map_or((0, 1), |above| {
                (above.record.bytes.end, above.record.line + line_ends(above.text).count() as u64)
            }),
        }
    }

    /// R and pandas can number the rows in a first column that has no cell in the header.
    fn with_index_column(&self, mut names: Vec<String>, start: usize) -> Vec<String> {
        let rows = &self.rows[start..];
        let firsts = || rows.iter().map(|row| &row.cells[0]);
        if rows.len() > 1
            && rows.iter().all(|row| row.cells.len() == names.len() + 1)
            && rows.iter().any(|row| row.width() > names.len())
            && (counts_from(0, firsts()) || counts_from(1, firsts()))
        {
            names.insert(0, String::new());
        }
        names
    }

    /// Six or eight, if the rows are of so many numbers, and nothing above names them otherwise.
    fn unnamed_width(&self, start: usize) -> Option<usize> {
        let (above, rows) = self.rows.split_at(start);
        let numeric = || rows.iter().filter(|row| row.numbers == row.filled());
        let width = match numeric().map(Row::width).max()? {
            6 if numeric().all(|row| row.cells.len() == 8) => 8,
            width => width,
        };
        let is_named = above.iter().any(|row| match row.is_comment() {
            true => row.names(self.delimiter).len() == width,
            false => row.filled() >= width,
        });
        (matches!(width, 6 | 8) && 2 * numeric().count() >= rows.len() && !is_named)
            .then_some(width)
    }

    fn refusal(&self, start: usize) -> Error {
        let Some(row) = self.rows.get(start.saturating_sub(1)).or(self.rows.first()) else {
            return Error::foreign("it has no rows");
        };
        let cause = layout_of(&row.names(self.delimiter), &[]).err();
        let cause = cause.as_ref().map_or("no header", Error::reason);
        Error::naming_options(|option| {
            let (text, names) = (shown(row.text), option("names"));
            Error::foreign(format!("{cause}; if `{text}` is such a table, give {names}"))
        })
        .at(format_args!("line {}", row.record.line))
    }
}

impl Row<'_> {
    fn is_comment(&self) -> bool {
        self.text.starts_with(b"#") && !self.text.get(1).is_some_and(u8::is_ascii_hexdigit)
    }

    fn is_data(&self) -> bool {
        !self.is_comment() && (self.numbers >= ROW_NUMBERS || 2 * self.numbers > self.filled())
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_blank()).count()
    }

    /// Without blank cells at the end.
    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1)
    }

    /// NumPy writes its header as a comment, but a lone `#` heads a column of row numbers.
    fn names(&self, delimiter: u8) -> Vec<String> {
        let is_marked = self.is_comment() && (delimiter == b' ' || self.cells[0].text != b"#");
        let text = &self.text[usize::from(is_marked)..];
        let encoding = match str::from_utf8(text) {
            Ok(_) => encoding_rs::UTF_8,
            Err(_) => encoding::guess(text),
        };
        let names = Cells::new(text, delimiter).map(|cell| {
            encoding.decode_without_bom_handling(trim(&cell.unescaped())).0.into_owned()
        });
        names.collect()
    }
}

/// Whether a byte is free to separate cells: no part of a number, a quote or a line end.
pub(super) fn can_delimit(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"\"\r\n.+-".contains(&byte)
}
