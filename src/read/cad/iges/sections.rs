//! The fixed columns of an IGES file: its sections, directory and free-format fields.

use std::ops::Range;

use bytes::Bytes;

use crate::error::{Error, Result};

const LINE: usize = 80;
/// The column, from 0, of the letter that names a line's section.
const LETTER: usize = 72;
/// Parameter lines end with a pointer back to their entry.
const PARAMETER_COLUMNS: usize = 64;

pub(super) struct File {
    bytes: Bytes,
    /// Where each line of these sections starts.
    directory: Vec<usize>,
    parameters: Vec<usize>,
    /// The global section's fields from the third on.
    pub globals: Vec<Vec<u8>>,
    /// After a field, and after a record.
    delimiters: [u8; 2],
    /// Why the file ends early, if it does.
    pub damage: Option<Error>,
}

/// An entity in the directory.
#[derive(Clone)]
pub(super) struct Entry {
    /// Its first directory line, from 1, by which others point to it.
    pub number: usize,
    pub kind: usize,
    /// The use flag in its status says "2D parametric".
    pub is_flagged_parametric: bool,
    /// Its parameter lines, from 0.
    pub lines: Range<usize>,
}

/// The letter of the first line, if that looks like IGES.
pub(super) fn first_section(head: &[u8]) -> Option<u8> {
    let line = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).get(..LINE)?;
    let is_one_line = !line.contains(&b'\n');
    (is_one_line && b"SGCB".contains(&line[LETTER]) && integer(&line[LETTER + 1..]) == Some(1))
        .then_some(line[LETTER])
}

/// A blank field is 0.
fn integer(field: &[u8]) -> Option<usize> {
    match field.trim_ascii() {
        [] => Some(0),
        digits => str::from_utf8(digits).ok()?.parse().ok(),
    }
}

impl File {
    pub fn new(bytes: Bytes) -> Result<Self> {
        match first_section(&bytes) {
            Some(b'C') => return Err(Error::input("the compressed form of IGES is not read")),
            Some(b'B') => return Err(Error::input("the binary form of IGES is not read")),
            _ => {}
        }
        let (mut directory, mut parameters, mut global) = (Vec::new(), Vec::new(), Vec::new());
        let mut damage = Some(Error::input("it has no terminate section: the file is cut short"));
        let mut at = if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
        // Some files have no line ends at all.
        let has_line_ends =
            memchr::memchr2(b'\n', b'\r', &bytes[..bytes.len().min(4 * LINE)]).is_some();
        for number in 1.. {
            at += bytes[at..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            let rest = &bytes[at..];
            let line = &rest[..if has_line_ends {
                memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
            } else {
                LINE.min(rest.len())
            }];
            // A name in UTF-8 pushes the letter right, since its writer counted characters.
            let letter = line.trim_ascii_end().len().saturating_sub(LINE - LETTER).max(LETTER);
            match line.get(letter) {
                Some(b'S') => {}
                Some(b'G') => global.extend_from_slice(&line[..letter]),
                Some(b'D') => directory.push(at),
                Some(b'P') => parameters.push(at),
                Some(b'T') => {
                    damage = None;
                    break;
                }
                _ if line.len() == rest.len() => break,
                _ => {
                    damage = Some(
                        Error::input("column 73 does not name an IGES section")
                            .at(format_args!("line {number}")),
                    );
                    break;
                }
            }
            at += line.len();
        }
        if global.is_empty() {
            return Err(damage.unwrap_or_else(|| Error::input("it has no global section")));
        }
        let (delimiters, globals) = global_fields(&global);
        Ok(Self { bytes, directory, parameters, globals, delimiters, damage })
    }

    /// The entry at a pointer.
    pub fn entry(&self, number: usize) -> Result<Entry> {
        let lines = number
            .checked_sub(1)
            .filter(|first| first % 2 == 0)
            .and_then(|first| self.directory.get(first..)?.get(..2));
        let lines =
            lines.ok_or_else(|| Error::input(format!("{number} points to no directory entry")))?;
        let field = |line: usize, index: usize| &self.bytes[lines[line] + 8 * index..][..8];
        let numbers = [field(0, 0), field(0, 1), field(1, 3)].map(integer);
        let [Some(kind), Some(first), Some(count)] = numbers else {
            return Err(Error::input("its directory entry has a field that is not a number"));
        };
        let (first, is_flagged_parametric) = (first.saturating_sub(1), field(0, 8)[5] == b'5');
        Ok(Entry { number, kind, is_flagged_parametric, lines: first..first + count })
    }

    pub fn pointers(&self) -> impl Iterator<Item = usize> + use<> {
        (1..self.directory.len()).step_by(2)
    }

    /// An entry's parameters, after the one that repeats its type.
    pub fn fields(&self, entry: &Entry) -> Result<Fields> {
        let lines = self.parameters.get(entry.lines.clone());
        let lines =
            lines.ok_or_else(|| Error::input("its parameters lie past the end of the file"))?;
        let mut text = Vec::with_capacity(lines.len() * PARAMETER_COLUMNS);
        // Each line belongs to one entry, so no bytes are read twice.
        for line in lines.iter().map(|&start| &self.bytes[start..][..LETTER]) {
            if integer(&line[PARAMETER_COLUMNS..]) != Some(entry.number) {
                return Err(Error::input("its parameter lines belong to another entity"));
            }
            text.extend_from_slice(line[..PARAMETER_COLUMNS].trim_ascii());
        }
        let end = memchr::memchr(self.delimiters[1], &text)
            .ok_or_else(|| Error::input("its parameters have no end"))?;
        text.truncate(end);
        let mut fields = Fields { text, at: 0, delimiter: self.delimiters[0] };
        match fields.count()? == entry.kind {
            true => Ok(fields),
            false => Err(Error::input("its parameters are those of another type")),
        }
    }
}

/// The first two fields name the delimiters. A string goes by its stated length, since it may hold them.
fn global_fields(mut text: &[u8]) -> ([u8; 2], Vec<Vec<u8>>) {
    let mut delimiters = *b",;";
    let mut fields: Vec<Vec<u8>> = Vec::new();
    while !text.is_empty() {
        text = text.trim_ascii_start();
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let length = integer(&text[..digits]).filter(|_| text.get(digits) == Some(&b'H'));
        let string = length.and_then(|length| text[digits + 1..].split_at_checked(length));
        if let (Some((&[delimiter], _)), 0..2) = (string, fields.len()) {
            delimiters[fields.len()] = delimiter;
        }
        let rest = string.map_or(text, |(_, rest)| rest);
        let end = rest.iter().position(|byte| delimiters.contains(byte)).unwrap_or(rest.len());
        fields.push(string.map_or(rest[..end].trim_ascii(), |(string, _)| string).to_vec());
        text = if rest.get(end) == Some(&delimiters[0]) { &rest[end + 1..] } else { &[] };
    }
    (delimiters, fields.into_iter().skip(2).collect())
}

/// With `D` exponents too. An empty field is 0.
pub(super) fn real(field: &[u8]) -> Option<f64> {
    let with_e = || {
        field.iter().map(|&byte| if byte | 0x20 == b'd' { b'e' } else { byte }).collect::<Vec<_>>()
    };
    match field {
        [] => Some(0.0),
        _ => fast_float2::parse(field).or_else(|_| fast_float2::parse(with_e())).ok(),
    }
}

/// One entity's numbers.
pub(super) struct Fields {
    text: Vec<u8>,
    at: usize,
    delimiter: u8,
}

impl Fields {
    pub fn real(&mut self) -> Result<f64> {
        let rest = self
            .text
            .get(self.at..)
            .ok_or_else(|| Error::input("it has fewer parameters than its counts need"))?;
        let field =
            &rest[..rest.iter().position(|&byte| byte == self.delimiter).unwrap_or(rest.len())];
        self.at += field.len() + 1;
        let shown = || String::from_utf8_lossy(&field[..field.len().min(40)]);
        real(field.trim_ascii())
            .ok_or_else(|| Error::input(format!("`{}` is not a number", shown())))
    }

    /// A count, a flag or a pointer.
    pub fn count(&mut self) -> Result<usize> {
        match self.real()? {
            value if value.fract() == 0.0 && (0.0..1e9).contains(&value) => Ok(value as usize),
            value => Err(Error::input(format!("{value} is not a count or a pointer"))),
        }
    }

    /// Memory follows the fields that exist, not the stated count.
    pub fn reals(&mut self, count: usize) -> Result<Vec<f64>> {
        (0..count).map(|_| self.real()).collect()
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }
}
