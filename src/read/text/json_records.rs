//! Finds where JSON records end when lines do not tell: in an array, or spread over lines.

use memchr::memchr2;

use super::spaces::trim;

/// Lines that are looked at to tell whether each holds a record.
const SAMPLE_LINES: usize = 100;

/// What lies between the records of a text that is not JSON Lines.
#[derive(Clone, Copy)]
pub(super) struct Sequence {
    /// Whether the records are the elements of an array, and do not merely follow each other.
    pub is_array: bool,
    /// Whether that array has begun and not ended.
    pub is_open: bool,
}

impl Sequence {
    /// `None` for JSON Lines, where a line end also ends a damaged record.
    pub fn of(text: &[u8]) -> Option<Self> {
        let mut text = text.trim_ascii_start();
        while is_remark(text) {
            text = text[memchr2(b'\n', b'\r', text)?..].trim_ascii_start();
        }
        if let Some(inside) = text.strip_prefix(b"[")
            && !starts_with_coordinates(inside.trim_ascii_start())
        {
            return Some(Self { is_array: true, is_open: false });
        }
        let lines = text.split(|&byte| byte == b'\n' || byte == b'\r').map(trim);
        let lines: Vec<&[u8]> =
            lines.filter(|line| !line.is_empty() && !is_remark(line)).take(SAMPLE_LINES).collect();
        let first = *lines.first().filter(|line| matches!(line[0], b'{' | b'['))?;
        let is_spread = match record_end(text, true) {
            Some(end) if end < first.len() => first[end..].contains(&first[0]),
            Some(end) if end > first.len() => {
                let is_record = |line: &&&[u8]| {
                    line[0] == first[0] && record_end(line, false) == Some(line.len())
                };
                2 * lines.iter().filter(is_record).count() < lines.len()
            }
            _ => false,
        };
        is_spread.then_some(Self { is_array: false, is_open: false })
    }

    /// Takes a byte if it is one that lies between records.
    pub fn passes(&mut self, byte: u8) -> bool {
        match byte {
            b'[' if self.is_array && !self.is_open => self.is_open = true,
            b']' if self.is_open => self.is_open = false,
            _ => return byte.is_ascii_whitespace() || matches!(byte, b',' | 0x1a | 0x1e),
        }
        true
    }
}

/// Whether a line that starts so is a comment, or the fence of a block of code in Markdown.
pub(super) fn is_remark(text: &[u8]) -> bool {
    matches!(text, [b'#', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..])
}

/// Whether the inside of a list starts with a number or a point, so that the list is one curve.
fn starts_with_coordinates(inside: &[u8]) -> bool {
    let is_number = |text: &[u8]| matches!(text.trim_ascii_start(), [b'-' | b'0'..=b'9', ..]);
    let is_point = |rest: &[u8]| {
        let numbers = rest.iter().take_while(|&&byte| byte != b']');
        is_number(rest) && numbers.filter(|&&byte| byte == b',').count() < 3
    };
    is_number(inside) || inside.strip_prefix(b"[").is_some_and(is_point)
}

/// The length of the record that starts `text`; `None` if that takes more text. A record that
/// lacks a quote or its closing brace ends where the next one plainly starts.
pub(super) fn record_end(text: &[u8], is_whole: bool) -> Option<usize> {
    let is_object = text.first() == Some(&b'{');
    let (mut braces, mut brackets, mut previous, mut at) = (0usize, 0usize, b':', 0);
    while let Some(&byte) = text.get(at) {
        let is_outermost = is_object && braces == 1;
        match byte {
            b'"' => {
                at += 1 + string_length(&text[at + 1..]);
                // No string is followed by a letter, so this quote opens a key.
                if is_outermost
                    && text.get(at + 1).is_some_and(u8::is_ascii_alphabetic)
                    && text[..=at].ends_with(b"{\"")
                {
                    return Some(at - 1);
                }
            }
            b'{' if is_outermost && brackets == 0 && previous != b':' => return Some(at),
            b'{' | b']' | b',' | b'\n' | b'\r' if braces + brackets == 0 && at > 0 => {
                return Some(at);
            }
            b'{' => braces += 1,
            b'[' => brackets += 1,
            b'}' if is_outermost => return Some(at + 1),
            b']' if !is_object && brackets == 1 => return Some(at + 1),
            b'}' => braces = braces.saturating_sub(1),
            b']' => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        if !byte.is_ascii_whitespace() {
            previous = byte;
        }
        at += 1;
    }
    is_whole.then_some(text.len())
}

/// Up to the closing quote. A string cannot hold a line end, so that closes it too.
fn string_length(text: &[u8]) -> usize {
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        match byte {
            b'"' | b'\n' | b'\r' => break,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    at
}
