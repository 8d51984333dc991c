//! Sorts an IGES file's lines into their sections, even where the columns have slipped.

use memchr::memchr2;

use super::columns::{
    LETTER, ORDER, WIDTH, has_line_ends, integer, is_line_end, letter_of, unindented,
};
use super::is_spline;
use super::signature::first_section;
use crate::error::Error;
use crate::read::cad::oddities::Tally;
use crate::words::grouped;

#[derive(Clone, Copy)]
pub(super) struct Line {
    start: usize,
    /// Up to the section's letter.
    width: u32,
    /// In the file, from 1.
    pub number: u32,
}

impl Line {
    /// What stands before the section's letter.
    pub fn content(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.start..][..self.width as usize]
    }

    fn sequence_number(self, bytes: &[u8]) -> Option<usize> {
        let rest = &bytes[self.start + self.width as usize + 1..];
        let field = rest[..rest.len().min(WIDTH - LETTER - 1)].split(is_line_end).next()?;
        integer(field)
    }
}

/// Directory and parameter lines are in the places that pointers give; a lost one is `None`.
pub(super) struct Sections {
    /// Up to the first line that is lost.
    pub global: Vec<u8>,
    pub is_global_whole: bool,
    pub directory: Vec<Option<Line>>,
    pub parameters: Vec<Option<Line>>,
    pub is_terminated: bool,
    pub has_line_ends: bool,
    /// The splines on lines that belong to no section.
    pub problems: Vec<Error>,
}

/// Whether a line of no known section starts as a spline's directory entry or parameters do: with
/// its type and two whole numbers. One word, such as a line number, may stand before them.
fn may_start_spline(line: &[u8]) -> bool {
    let words = line.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'.');
    let numbers: Vec<_> = words.filter(|word| !word.is_empty()).take(4).map(integer).collect();
    numbers.windows(3).any(|run| matches!(*run, [Some(kind), Some(_), Some(_)] if is_spline(kind)))
}

/// One error for all the lines, given by their numbers, that have the same fault.
pub(super) fn one_error(mut lines: impl Iterator<Item = u32>, cause: &str) -> Option<Error> {
    let first = lines.next()?;
    let error = match lines.count() as u64 {
        0 => Error::input(cause),
        others => Error::input(format!("{cause} (the first of {})", grouped(others + 1))),
    };
    Some(error.at(format_args!("line {first}")))
}

impl Sections {
    pub fn new(bytes: &[u8], tally: &Tally) -> Self {
        let (has_line_ends, mut dropped) = (has_line_ends(bytes), Vec::new());
        let (mut global, mut directory, mut parameters) = (Vec::new(), Vec::new(), Vec::new());
        let (mut start, mut number, mut section) = (0, 0u32, 0);
        while start < bytes.len() && ORDER[section] != b'T' {
            let rest = &bytes[start..];
            let length = match has_line_ends {
                true => memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
                false => WIDTH.min(rest.len()),
            };
            number = number.saturating_add(1);
            let (text, place) = (&rest[..length], || format!("line {number}"));
            let found = letter_of(text).and_then(|letter| {
                let rank =
                    ORDER.iter().position(|&known| known == text[letter].to_ascii_uppercase())?;
                // Only a line with its letter in place may skip a section, or go back to one.
                let is_in_order = rank == section || rank == section + 1;
                (letter == LETTER || is_in_order).then_some((rank, u32::try_from(letter).ok()?))
            });
            if let Some((rank, width)) = found {
                let line = Line { start, width, number };
                section = rank;
                match ORDER[rank] {
                    b'G' => global.push(line),
                    b'D' => directory.push(line),
                    b'P' => parameters.push(line),
                    _ => {}
                }
                if (width as usize) < LETTER {
                    tally.add("it has lost some of its 80 columns", place);
                } else if unindented(line.content(bytes)).len() < width as usize {
                    tally.add("it is indented", place);
                } else if text[width as usize].is_ascii_lowercase() {
                    tally.add("its section letter is in lower case", place);
                }
            } else if length < rest.len() && may_start_spline(text) {
                dropped.push(number);
            } else if length < rest.len() && !text.trim_ascii().is_empty() {
                tally.add("it names no IGES section in column 73, and is passed over", place);
            }
            start += length
                + match rest[length..] {
                    [b'\r', b'\n', ..] => 2,
                    [b'\r' | b'\n', ..] => 1,
                    _ => 0,
                };
        }
        let cause = "it belongs to a spline, but names no IGES section in column 73";
        let mut problems = Vec::from_iter(one_error(dropped.into_iter(), cause));
        let tail = &bytes[start..];
        if tail.split(is_line_end).flat_map(|line| line.chunks(WIDTH)).any(may_start_spline) {
            let cause =
                "the splines after the terminate section are not read; split the file there";
            problems.push(Error::input(cause).at(format_args!("line {number}")));
        } else if first_section(tail).is_some() {
            tally.add("another file follows the terminate section, and is not read", || {
                format!("line {number}")
            });
        }
        let [global, directory, parameters] =
            [global, directory, parameters].map(|lines| in_place(lines, bytes));
        Self {
            global: global
                .iter()
                .map_while(|&line| line)
                .flat_map(|line| unindented(line.content(bytes)))
                .copied()
                .collect(),
            is_global_whole: global.iter().all(Option::is_some),
            directory,
            parameters,
            is_terminated: ORDER[section] == b'T',
            has_line_ends,
            problems,
        }
    }
}

/// Pointers count lines, so a lost or repeated line would shift all after it. Sequence numbers put
/// them back, if they run as they should.
fn in_place(lines: Vec<Line>, bytes: &[u8]) -> Vec<Option<Line>> {
    let by_number = || {
        let last = lines
            .last()?
            .sequence_number(bytes)
            .filter(|&last| last != lines.len() && last <= 2 * lines.len())?;
        lines[0].sequence_number(bytes).filter(|&first| first <= 2)?;
        let (mut placed, mut previous) = (vec![None; last], None::<(usize, Line)>);
        for &line in &lines {
            let number = line.sequence_number(bytes)?;
            let follows = |(before, earlier): (usize, Line)| {
                before < number
                    || (before == number && earlier.content(bytes) == line.content(bytes))
            };
            previous.is_none_or(follows).then_some(())?;
            *placed.get_mut(number.checked_sub(1)?)? = Some(line);
            previous = Some((number, line));
        }
        Some(placed)
    };
    by_number().unwrap_or_else(|| lines.into_iter().map(Some).collect())
}
