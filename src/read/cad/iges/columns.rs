//! The 80 columns of one IGES line.

pub(super) const WIDTH: usize = 80;
/// The column, from 0, of the letter that names a line's section. A sequence number follows it.
pub(super) const LETTER: usize = 72;

/// The sections' letters, in their order.
pub(super) const ORDER: &[u8] = b"SGDPT";

pub(super) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Some files have none at all.
pub(super) fn has_line_ends(bytes: &[u8]) -> bool {
    bytes.trim_ascii_end().iter().take(4 * WIDTH).any(is_line_end)
}

/// A line's content without the blanks that push its letter past column 73.
pub(super) fn unindented(content: &[u8]) -> &[u8] {
    if content.len() <= LETTER {
        return content;
    }
    let characters = content.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
    let (indent, rest) = content.split_at(characters.saturating_sub(LETTER));
    if indent.trim_ascii().is_empty() { rest } else { content }
}

/// A blank field is 0.
pub(super) fn integer(field: &[u8]) -> Option<usize> {
    match field.trim_ascii() {
        [] => Some(0),
        digits => str::from_utf8(digits).ok()?.parse().ok(),
    }
}

/// Where a line has its section's letter. Lost padding moves it left, and a name in UTF-8 right.
#[inline]
pub(super) fn letter_of(line: &[u8]) -> Option<usize> {
    let line = line.trim_ascii_end();
    let is_letter = |at: &usize| line.get(*at).is_some_and(|letter| ORDER.contains(letter));
    if line.len() == WIDTH && is_letter(&LETTER) {
        return Some(LETTER);
    }
    let digits = line.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let before = line[..line.len() - digits].trim_ascii_end().len();
    // A word such as `PART1` is no letter and number.
    let is_padded = before + digits < line.len() || digits == WIDTH - LETTER - 1;
    let moved = before
        .checked_sub(1)
        .filter(|_| is_padded && digits > 0 && line.len() - before < WIDTH - LETTER);
    // Many words end in such a letter, so lower case counts only in column 73 and before a number.
    let is_lower_case =
        |&at: &usize| at == LETTER && ORDER.contains(&line[at].to_ascii_uppercase());
    moved.filter(|at| is_letter(at) || is_lower_case(at)).or(Some(LETTER).filter(is_letter))
}
