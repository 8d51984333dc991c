//! Splits a delimited record into cells.

use std::borrow::Cow;

use memchr::memchr;

use super::numbers::leading_number;

/// A cell's text, without the quotes round it.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub text: &'a [u8],
    pub is_quoted: bool,
}

impl<'a> Cell<'a> {
    /// With doubled quotes undone.
    pub fn unescaped(self) -> Cow<'a, [u8]> {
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
        let mut close = None;
        if rest.get(padding) == Some(&b'"') {
            close = closing_quote(&rest[padding + 1..]).map(|i| padding + 1 + i);
            self.has_stray_quote |= close.is_none();
        }
        let end = self.cell_end(rest, close.unwrap_or(padding));
        self.pass(rest, end);
        Some(match close.filter(|&close| trim(&rest[close + 1..end]).is_empty()) {
            Some(close) => Cell { text: &rest[padding + 1..close], is_quoted: true },
            None => Cell { text: &rest[..end], is_quoted: false },
        })
    }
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

/// Without outer spaces of any kind, byte-order marks of joined files, or DOS's end-of-file mark.
pub(super) fn trim(text: &[u8]) -> &[u8] {
    const LEGACY_NO_BREAK_SPACE: u8 = 0xa0;
    if text.first().is_none_or(u8::is_ascii_graphic) && text.last().is_none_or(u8::is_ascii_graphic)
    {
        return text;
    }
    if let Ok(text) = str::from_utf8(text) {
        let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a');
        return text.trim_matches(is_space).as_bytes();
    }
    let is_content = |byte: &u8| !byte.is_ascii_whitespace() && *byte != LEGACY_NO_BREAK_SPACE;
    let end = text.iter().rposition(is_content).map_or(0, |last| last + 1);
    &text[text.iter().position(is_content).unwrap_or(0)..end]
}
