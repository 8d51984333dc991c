//! Splits a delimited record into cells.

use std::borrow::Cow;

use memchr::memchr;

use super::numbers::leading_number;
use super::spaces::trim;

/// A cell's text, without the quotes round it.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub text: &'a [u8],
    pub is_quoted: bool,
    /// Whether its quotes are escaped with a backslash, as Spark writes them, and not doubled.
    has_backslashes: bool,
}

impl<'a> Cell<'a> {
    /// With its escapes undone.
    pub fn unescaped(self) -> Cow<'a, [u8]> {
        if self.has_backslashes {
            let mut bytes = self.text.iter().copied().peekable();
            let is_escaped = |next: &u8| matches!(next, b'"' | b'\\');
            let next = || match bytes.next()? {
                b'\\' => bytes.next_if(is_escaped).or(Some(b'\\')),
                other => Some(other),
            };
            return std::iter::from_fn(next).collect();
        }
        if !self.is_quoted || !self.text.contains(&b'"') {
            return self.text.into();
        }
        let mut is_second = true;
        let bytes = self.text.iter().copied().filter(|&byte| {
            is_second ^= byte == b'"';
            is_second
        });
        bytes.collect::<Vec<u8>>().into()
    }

    pub fn is_blank(&self) -> bool {
        trim(self.text).is_empty()
    }
}

/// The cells of one record. A space as the delimiter stands for any run of spaces and tabs.
pub(super) struct Cells<'a> {
    rest: Option<&'a [u8]>,
    delimiter: u8,
    /// Whether a cell so far began with a quote that nothing closed.
    pub has_stray_quote: bool,
}

impl<'a> Cells<'a> {
    pub fn new(record: &'a [u8], delimiter: u8) -> Self {
        let rest = if delimiter == b' ' { trim(record) } else { record };
        Self { rest: Some(rest), delimiter, has_stray_quote: false }
    }

    /// Takes the next cell if it is a number as programs write them, finding its end on the way.
    #[inline]
    pub fn plain_number(&mut self, decimal_mark: Option<u8>) -> Option<f64> {
        let rest = self.rest?;
        let quotes = usize::from(rest.first() == Some(&b'"'));
        let mark = decimal_mark.filter(|&mark| quotes == 1 || mark != self.delimiter);
        let (value, len) = leading_number(&rest[quotes..], mark)?;
        let end = len + 2 * quotes;
        let is_closed = quotes == 0 || rest.get(end - 1) == Some(&b'"');
        (is_closed && rest.get(end).is_none_or(|&byte| byte == self.delimiter)).then(|| {
            self.pass(rest, end);
            value
        })
    }

    #[inline]
    fn pass(&mut self, rest: &'a [u8], cell_bytes: usize) {
        self.rest = rest.get(cell_bytes + 1..);
        if self.delimiter == b' ' {
            self.rest = self.rest.map(<[u8]>::trim_ascii_start);
        }
    }

    fn cell_end(&self, text: &[u8], from: usize) -> usize {
        let other = if self.delimiter == b' ' { b'\t' } else { self.delimiter };
        let found = text[from..].iter().position(|&byte| byte == self.delimiter || byte == other);
        found.map_or(text.len(), |i| from + i)
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = Cell<'a>;

    fn next(&mut self) -> Option<Cell<'a>> {
        let rest = self.rest?;
        let padding = rest.iter().take_while(|&&byte| is_padding(byte, self.delimiter)).count();
        let is_quoted = rest.get(padding) == Some(&b'"');
        let mut close = None;
        if is_quoted {
            let inside = &rest[padding + 1..];
            let ending_at = |close: Option<usize>, has_backslashes| {
                let (text, after) = inside.split_at(close?);
                let end = self.cell_end(after, 1);
                let cell = Cell { text, is_quoted, has_backslashes };
                trim(&after[1..end]).is_empty().then_some((cell, padding + 1 + text.len() + end))
            };
            close = closing_quote(inside);
            if let Some((cell, end)) =
                ending_at(close, false).or_else(|| ending_at(unescaped_quote(inside), true))
            {
                self.pass(rest, end);
                return Some(cell);
            }
            self.has_stray_quote |= close.is_none();
        }
        let end = self.cell_end(rest, close.map_or(padding, |close| padding + 1 + close));
        self.pass(rest, end);
        Some(Cell { text: &rest[..end], is_quoted: false, has_backslashes: false })
    }
}

/// The first quote that no backslash escapes.
fn unescaped_quote(text: &[u8]) -> Option<usize> {
    let mut is_escaped = false;
    text.iter().position(|&byte| {
        let is_found = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_found
    })
}

/// The first quote that is not doubled.
pub(super) fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + memchr(b'"', &text[from..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// Whether a byte may stand between a delimiter and a quote.
pub(super) fn is_padding(byte: u8, delimiter: u8) -> bool {
    byte != delimiter && (byte == b' ' || byte == b'\t')
}
