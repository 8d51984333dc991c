//! Tells an IGES file by its content.

use super::columns::{LETTER, WIDTH, has_line_ends, integer, is_line_end, letter_of};

/// How many stray lines may stand before a file that is known by its content.
const STRAY_AT_START: usize = 8;

/// A line that ends in a letter and a sequence number.
struct Numbered<'a> {
    content: &'a [u8],
    letter: u8,
    number: usize,
}

impl<'a> Numbered<'a> {
    fn of(line: &'a [u8]) -> Option<Self> {
        let with_letter_at = |at: usize| {
            let (letter, rest) = line.get(at..)?.split_first()?;
            let letter = Some(letter.to_ascii_uppercase()).filter(u8::is_ascii_alphabetic)?;
            let number = integer(&rest[..rest.len().min(WIDTH - LETTER - 1)])?;
            (number > 0).then_some(Self { content: &line[..at], letter, number })
        };
        with_letter_at(LETTER).or_else(|| with_letter_at(letter_of(line)?))
    }

    /// The global section starts by naming its delimiter, and the directory with numbers.
    fn opens_section(&self) -> bool {
        match (self.letter, self.number, self.content.trim_ascii()) {
            (b'G', 1, content) => matches!(content, [b',', ..] | [b'1', b'H' | b'h', ..]),
            (b'D', 1, content @ [_, ..]) => {
                content.iter().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'-'))
            }
            _ => false,
        }
    }
}

fn lines(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    let longest = if has_line_ends(head) { usize::MAX } else { WIDTH };
    head.split(is_line_end).flat_map(move |line| line.chunks(longest))
}

/// The binary form's first line holds counts, which may be any bytes.
fn is_binary(head: &[u8]) -> bool {
    head.get(..WIDTH).is_some_and(|line| {
        [line[0], line[LETTER], line[WIDTH - 1]] == *b"BB1" && line.contains(&0)
    })
}

/// The letter of the first line, if that looks like IGES.
pub(super) fn first_section(head: &[u8]) -> Option<u8> {
    if is_binary(head) {
        return Some(b'B');
    }
    let mut numbered = lines(head).take(1 + STRAY_AT_START).filter_map(Numbered::of);
    let first = numbered.find(|line| line.number == 1 && b"SGCB".contains(&line.letter))?;
    Some(first.letter)
}

/// A column of ids such as `SEG0000001` runs in sequence too, so a later line must open the next
/// section. A start section that fills the head must have every line in its columns.
pub(super) fn recognises(head: &[u8]) -> bool {
    let is_all_start_section = || {
        let is_in_sequence = |(line, number)| {
            Numbered::of(line).is_some_and(|line| {
                (line.content.len(), line.letter, line.number) == (LETTER, b'S', number)
            })
        };
        // The head may end within its last line.
        let whole = lines(head).count().saturating_sub(1);
        whole > 1 && lines(head).take(whole).zip(1..).all(is_in_sequence)
    };
    let has_next_section =
        || lines(head).filter_map(Numbered::of).skip(1).any(|line| line.opens_section());
    is_binary(head)
        || (first_section(head).is_some() && (has_next_section() || is_all_start_section()))
}
