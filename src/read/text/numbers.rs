//! Numbers as people write them: with either decimal mark, grouped digits or typographic signs.

use std::borrow::Cow;

use super::spaces::trim;

const MARKS: [u8; 2] = *b".,";

/// Why a cell gives no number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fault {
    NotANumber,
    /// Such as `1,234`, where nothing tells a decimal mark from grouping.
    Ambiguous,
}

/// What a table has shown of its use of point and comma, each indexed as in `MARKS`.
#[derive(Clone, Default)]
pub(super) struct Notation {
    stated: Option<u8>,
    marks_decimals: [bool; 2],
    groups_digits: [bool; 2],
    scratch: Vec<u8>,
}

impl Notation {
    pub fn new(stated: Option<u8>) -> Self {
        Self { stated, ..Self::default() }
    }

    /// Learns from a cell that can be read in only one way.
    pub fn observe(&mut self, cell: &[u8]) {
        let held = MARKS.map(|mark| cell.contains(&mark));
        if held == [false; 2] {
            return;
        }
        let decimal = match self.readings(trim(cell)) {
            [Some(_), None] => 0,
            [None, Some(_)] => 1,
            _ => return,
        };
        self.marks_decimals[decimal] |= held[decimal];
        self.groups_digits[1 - decimal] |= held[1 - decimal];
    }

    /// Takes the point for the decimal mark, unless the comma has been seen as one.
    pub fn presume_point(&mut self) {
        self.marks_decimals[0] |= !self.marks_decimals[1];
    }

    pub fn has_evidence(&self) -> bool {
        self.stated.is_some() || self.marks_decimals.contains(&true)
    }

    /// The mark that is known to stand for decimals, whatever follows it.
    pub fn decimal_mark(&self) -> Option<u8> {
        (0..2).find(|&mark| self.decimal_given_lone(mark) == Some(mark)).map(|mark| MARKS[mark])
    }

    /// The decimal mark of a number in which only `mark` stands, before three digits.
    fn decimal_given_lone(&self, mark: usize) -> Option<usize> {
        match (self.stated, self.marks_decimals[mark], self.groups_digits[mark]) {
            (Some(stated), ..) => Some(usize::from(stated == b',')),
            (None, true, false) => Some(mark),
            (None, false, true) => Some(1 - mark),
            _ => None,
        }
    }

    /// The nearest f64, or NaN for a missing value.
    pub fn parse(&mut self, cell: &[u8]) -> Result<f64, Fault> {
        let cell = trim(cell);
        match self.readings(cell) {
            [Some(point), Some(comma)] if point.to_bits() != comma.to_bits() => {
                let decimal = self.decimal_given_lone(usize::from(cell.contains(&b',')));
                decimal.map(|decimal| [point, comma][decimal]).ok_or(Fault::Ambiguous)
            }
            [Some(value), _] | [_, Some(value)] => Ok(value),
            _ if is_missing(cell) => Ok(f64::NAN),
            _ => Err(Fault::NotANumber),
        }
    }

    /// The value with a decimal point, and with a decimal comma.
    fn readings(&mut self, cell: &[u8]) -> [Option<f64>; 2] {
        let cell = to_ascii(cell);
        MARKS.map(|mark| {
            let is_allowed = self.stated.is_none_or(|stated| stated == mark);
            is_allowed.then(|| read(&cell, mark, &mut self.scratch))?
        })
    }
}

/// The number at the start of `text`, and its length, if it has no mark other than `decimal_mark`.
#[inline]
pub(super) fn leading_number(text: &[u8], decimal_mark: Option<u8>) -> Option<(f64, usize)> {
    // Fifteen digits and their power of ten are exact in f64, so one division rounds rightly.
    const POWERS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let start = usize::from(text.first() == Some(&b'-'));
    let (mut end, mut digits, mut mark_at) = (start, 0i64, None);
    for &byte in text[start..].iter().take(POWERS.len()) {
        match byte.wrapping_sub(b'0') {
            digit @ 0..10 => digits = digits * 10 + i64::from(digit),
            _ if Some(byte) == decimal_mark && mark_at.is_none() => mark_at = Some(end),
            _ => break,
        }
        end += 1;
    }
    let is_short = (1 + usize::from(mark_at.is_some())..POWERS.len()).contains(&(end - start));
    if is_short && !matches!(text.get(end), Some(b'e' | b'E')) {
        let size = digits as f64 / POWERS[mark_at.map_or(0, |at| end - at - 1)];
        return Some((f64::from_bits(size.to_bits() | (start as u64) << 63), end));
    }
    if let Some(at) = mark_at.filter(|&at| text[at] != b'.') {
        let mut pointed = [0; 32];
        let len = text.len().min(pointed.len());
        pointed[..len].copy_from_slice(&text[..len]);
        pointed[at] = b'.';
        return fast_float2::parse_partial(&pointed[..len])
            .ok()
            .filter(|&(_, len)| len < pointed.len());
    }
    let (value, len) = fast_float2::parse_partial(text).ok()?;
    (decimal_mark == Some(b'.') || !text[..len].contains(&b'.')).then_some((value, len))
}

/// Whether a cell is a number in any notation, or a word for a missing one.
pub(super) fn is_number(cell: &[u8]) -> bool {
    !trim(cell).is_empty() && Notation::default().parse(cell) != Err(Fault::NotANumber)
}

fn is_missing(cell: &[u8]) -> bool {
    ["", "na", "n/a", "null"].iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

fn to_ascii(cell: &[u8]) -> Cow<'_, [u8]> {
    const FULL_WIDTH_OFFSET: u32 = '０' as u32 - '0' as u32;
    if cell.is_ascii() {
        return cell.into();
    }
    let plain = |c: char| match c {
        '\u{2212}' | '\u{2013}' => b'-',
        '\u{2019}' => b'\'',
        '＋' | '－'..='９' => (c as u32 - FULL_WIDTH_OFFSET) as u8,
        _ if c.is_whitespace() => b' ',
        _ => u8::try_from(c).unwrap_or(b'?'),
    };
    match str::from_utf8(cell) {
        Ok(text) => text.chars().map(plain).collect(),
        Err(_) => cell.iter().map(|&byte| plain(byte.into())).collect(),
    }
}

/// The value of `text` if `mark` is its decimal mark. The other mark, a space or an apostrophe may
/// group its digits in threes.
fn read(text: &[u8], mark: u8, plain: &mut Vec<u8>) -> Option<f64> {
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let sign = usize::from(matches!(text.first(), Some(b'-' | b'+')));
    let (lead, mut rest) = text.split_at(sign + digits(&text[sign..]));
    plain.clear();
    plain.extend_from_slice(lead);
    if let Some(&separator @ (b'.' | b',' | b' ' | b'\'')) = rest.first()
        && separator != mark
    {
        if !(1..=3).contains(&(lead.len() - sign)) || lead[sign] == b'0' {
            return None;
        }
        while let Some(group) = rest.strip_prefix(&[separator]) {
            if digits(group) != 3 {
                return None;
            }
            plain.extend_from_slice(&group[..3]);
            rest = &group[3..];
        }
        if rest.first().is_some_and(|&next| next != mark) {
            return None;
        }
    }
    if let Some(fraction) = rest.strip_prefix(&[mark]) {
        // `1.` is common, but `1,` is a cell with its delimiter.
        if mark == b',' && digits(fraction) == 0 {
            return None;
        }
        plain.push(b'.');
        rest = fraction;
    }
    plain.extend_from_slice(rest);
    fast_float2::parse(plain).ok()
}
