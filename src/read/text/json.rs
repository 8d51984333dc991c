//! JSON Lines and JSON arrays.

use std::borrow::Borrow;

use memchr::memmem;

use super::columns::layout_of;
use super::encoding::{self, Text};
use super::json_keys::{folded, folded_names};
use super::json_misshapen::{has_lists_by_columns, has_point_keys, misshapen, or_misshapen};
use super::json_records::Sequence;
use super::json_rows::Table;
use super::objects::{Lines, Objects};
use super::records::{Chunk, Chunks, Syntax};
use crate::error::{Error, ErrorKind, Result};
use crate::read::{Format, Input, Parts, ReadOptions};

pub(super) const FORMAT: Format = Format {
    extensions: &["jsonl", "ndjson", "json"],
    recognises,
    open,
    is_table: true,
    ..Format::PLAIN
};

/// Whether it starts like JSON, or most of its lines do, and has the keys of points.
fn recognises(head: &[u8]) -> bool {
    let text = encoding::decode_head(head).to_ascii_lowercase();
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let (objects, others): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with('{'));
    let text: String = text.split_whitespace().collect();
    let starts_so = ["{\"", "[{\""].iter().any(|start| text.starts_with(start));
    let is_of_numbers = text.starts_with('[')
        && text.bytes().all(|byte| byte.is_ascii_digit() || b"[],.e+-".contains(&byte));
    let has_nested = |ends: &[&str]| {
        ends.iter()
            .all(|end| ["[", "{"].iter().any(|open| text.contains(&format!("{end}\":{open}"))))
    };
    let has_points = has_point_keys(&text)
        || [&["points"][..], &["\"p0", "\"p2"], &["\"x", "\"y"]].into_iter().any(has_nested);
    is_of_numbers || ((starts_so || objects.len() >= others.len()) && has_points)
}

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let walked = input.walked;
    let head = encoding::decode_head(input.head()).to_ascii_lowercase();
    let head: String = head.split_whitespace().collect();
    let mut chunks = Chunks::new(Text::open(input, options.encoding.as_deref())?)?;
    let sequence = Sequence::of(chunks.peek().0);
    chunks.start_at(0, 1, sequence.map_or(Syntax::Lines, Syntax::Json));
    let is_array = sequence.is_some_and(|sequence| sequence.is_array);
    let first = match chunks.next() {
        Some(Ok(first)) => first,
        Some(Err(error)) if error.kind() == ErrorKind::Input && chunks.failure().is_none() => {
            let place = error.place().unwrap_or("line 1");
            return Err(or_misshapen(Error::foreign(error.reason()).at(place), &head));
        }
        Some(Err(error)) => return Err(error),
        None if is_array && !walked => return Ok(Box::new(std::iter::empty())),
        None => return Err(Error::foreign("it is empty")),
    };
    if first.records.len() == 1 && has_lists_by_columns(&head) {
        return Err(misshapen());
    }
    let mut table = Table {
        keep: options.keep.clone(),
        holds_equations: false,
        // Like rows without a header, bare lists do not say that they are curves.
        takes_lists: !walked && first.text[first.records[0].bytes.start] == b'[',
        shares_lines: sequence.is_some(),
        warnings: Default::default(),
    };
    examine(&mut table, &first, walked).map_err(|error| or_misshapen(error, &head))?;
    let (keep, mut unseen) = (options.keep.clone(), vec![true; options.keep.len()]);
    let chunks = std::iter::once(Ok(first)).chain(chunks).map(move |chunk| {
        let chunk = chunk?;
        search(&chunk, &keep, &mut unseen);
        Ok(Searched { chunk, unseen: unseen.clone() })
    });
    Ok(super::parts(chunks, move |Searched { chunk, unseen }: &Searched, is_last| {
        let (mut piece, seen) = table.read(chunk, is_last);
        piece.problems.extend(table.warnings_about(&seen));
        // Only the whole table can show that a key to keep is in no record.
        for (column, &unseen) in piece.batch.kept.iter_mut().zip(unseen) {
            column.take_if(|_| unseen && is_last);
        }
        Ok(piece)
    }))
}

/// A chunk, and for each key to keep whether no record up to its end has that.
struct Searched {
    chunk: Chunk,
    unseen: Vec<bool>,
}

impl Borrow<Chunk> for Searched {
    fn borrow(&self) -> &Chunk {
        &self.chunk
    }
}

/// Clears `unseen` for the keys to keep that the chunk has. This runs on the thread that cuts the
/// chunks, so only text that may spell such a key is parsed.
fn search(chunk: &Chunk, keep: &[String], unseen: &mut [bool]) {
    if !unseen.contains(&true) {
        return;
    }
    let text = chunk.text.to_ascii_lowercase();
    let may_occur = |name: &str| {
        !name.is_ascii() || text.contains(&b'\\') || memmem::find(&text, name.as_bytes()).is_some()
    };
    if keep.iter().zip(&*unseen).any(|(name, &unseen)| unseen && may_occur(&folded(name))) {
        let names = folded_names(&Objects::parse(&Lines::of(chunk), true).keys);
        for (name, unseen) in keep.iter().zip(unseen) {
            *unseen &= !names.contains(&folded(name));
        }
    }
}

/// Tells from the first chunk what the table holds, or that it is none of ours.
fn examine(table: &mut Table, first: &Chunk, walked: bool) -> Result<()> {
    let lines = Lines::of(first);
    let objects = Objects::parse(&lines, table.takes_lists);
    if objects.keys.is_empty()
        && let Err(cause) = &objects.lines[0]
    {
        let cause = format!("{cause}; a table has one object for each row");
        return Err(Error::foreign(cause).at(format_args!("line {}", first.records[0].line)));
    }
    let refusal = match layout_of(&Vec::from_iter(folded_names(&objects.keys)), &[]) {
        Ok(layout) if layout.holds_equations() || first.records.len() > 1 => {
            table.holds_equations = layout.holds_equations();
            return Ok(());
        }
        other => other.err(),
    };
    // The keys alone do not tell: they may name lists, or one record may have a stray one.
    let (_, seen) = table.read(first, false);
    match refusal {
        None if seen.whole_column => Err(Error::input("its one record holds whole columns")),
        Some(error) if !seen.whole_row && (walked || !seen.nested_row) => Err(error),
        _ => Ok(()),
    }
}
