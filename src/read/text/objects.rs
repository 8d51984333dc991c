//! Splits JSON records into keys and the text of their values.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

use encoding_rs::Encoding;
use memchr::memmem;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::encoding;
use super::records::Chunk;
use super::spaces::trim;

/// What Python writes for numbers that JSON lacks, and JSON that means the same here.
const NON_FINITE: [(&str, &str); 2] = [("NaN", "null"), ("Infinity", "1e999")];

/// A chunk's records as strict JSON in UTF-8.
pub(super) struct Lines<'a> {
    texts: Vec<Cow<'a, str>>,
    /// For each line that was not UTF-8, the code page that it was taken to be in.
    pub guessed: Vec<Option<&'static Encoding>>,
}

impl<'a> Lines<'a> {
    pub fn of(chunk: &'a Chunk) -> Self {
        let code_page = LazyCell::new(|| encoding::guess(&chunk.text));
        let may_be_non_finite =
            NON_FINITE.iter().any(|(word, _)| memmem::find(&chunk.text, word.as_bytes()).is_some());
        let lines = chunk.records.iter().map(|record| {
            let bytes = trim(&chunk.text[record.bytes.clone()]);
            // Lines that were cut from an array still have their commas.
            let bytes = bytes.strip_suffix(b",").unwrap_or(bytes);
            let (text, guessed) = match str::from_utf8(bytes) {
                Ok(text) => (text.into(), None),
                Err(_) => (code_page.decode_without_bom_handling(bytes).0, Some(*code_page)),
            };
            let text = if may_be_non_finite { to_strict(&text).into() } else { text };
            match text.strip_suffix('}').and_then(|open| open.trim_ascii_end().strip_suffix(',')) {
                Some(members) => (format!("{members}}}").into(), guessed),
                None => (text, guessed),
            }
        });
        let (texts, guessed) = lines.unzip();
        Self { texts, guessed }
    }
}

fn to_strict(line: &str) -> String {
    let mut strict = String::with_capacity(line.len());
    let (mut copied, mut in_string, mut is_escaped) = (0, false, false);
    for (at, byte) in line.bytes().enumerate() {
        in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        if !in_string
            && matches!(byte, b'N' | b'I')
            && at >= copied
            && let Some((word, json)) = NON_FINITE.iter().find(|(w, _)| line[at..].starts_with(w))
        {
            strict.extend([&line[copied..at], json]);
            copied = at + word.len();
        }
    }
    strict + &line[copied..]
}

/// The objects on some lines.
#[derive(Default)]
pub(super) struct Objects<'a> {
    /// Each spelling, once.
    pub keys: Vec<Cow<'a, str>>,
    /// Each line's stretch of `members`, or why it is no object.
    pub lines: Vec<Result<Range<usize>, String>>,
    members: Vec<(usize, &'a str)>,
    index_of: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Objects<'a> {
    /// With `takes_lists`, a list is taken for an object that has it as `points`.
    pub fn parse(lines: &'a Lines, takes_lists: bool) -> Self {
        let mut objects = Self::default();
        for text in &lines.texts {
            let start = objects.members.len();
            let mut parser = serde_json::Deserializer::from_str(text);
            let parsed = match text.as_bytes().first() {
                Some(b'{') => {
                    parser.deserialize_map(&mut objects).and_then(|()| parser.end()).map_err(cause)
                }
                Some(b'[') if takes_lists => {
                    serde_json::from_str::<&RawValue>(text).map_err(cause).map(|list| {
                        let key = objects.key_index("points".into(), 0);
                        objects.members.push((key, list.get()));
                    })
                }
                _ => Err("not a JSON object".to_owned()),
            };
            objects.lines.push(parsed.map(|()| start..objects.members.len()));
        }
        objects
    }

    /// Each member's index in `keys`, and its value's JSON text.
    pub fn members(&self, row: usize) -> Result<&[(usize, &'a str)], &str> {
        self.lines[row].as_ref().map(|range| &self.members[range.clone()]).map_err(String::as_str)
    }

    /// Keys mostly come in the order in which they were first met, which saves hashing them.
    fn key_index(&mut self, key: Cow<'a, str>, likely: usize) -> usize {
        if self.keys.get(likely) == Some(&key) {
            return likely;
        }
        *self.index_of.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        })
    }
}

/// The parser sees one record at a time, so its own line number would mislead.
fn cause(error: serde_json::Error) -> String {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    match (error.line(), error.column()) {
        (..2, byte) => format!("bad JSON at byte {byte}: {cause}"),
        (line, byte) => format!("bad JSON in the record's line {line}, at byte {byte}: {cause}"),
    }
}

/// A bare `Cow` would always be copied.
#[derive(Deserialize)]
pub(super) struct Key<'a>(#[serde(borrow)] pub Cow<'a, str>);

impl<'a> Visitor<'a> for &mut Objects<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<(), M::Error> {
        let mut likely = 0;
        while let Some((Key(key), value)) = map.next_entry::<Key, &RawValue>()? {
            let index = self.key_index(key, likely);
            self.members.push((index, value.get()));
            likely = index + 1;
        }
        Ok(())
    }
}
