//! Finds the records that hold splines, and carries on past damaged ones.

use std::sync::Arc;

use super::curve::{self, Curve};
use super::hatch;
use super::pairs::{Cursor, Fault, Pair};
use crate::error::{Error, Result};
use crate::limits;
use crate::read::cad::Entity;

/// The curves of each record in a stretch of a file. Only the ENTITIES and BLOCKS sections can hold
/// such records, so a stretch need not know its section.
pub(super) struct Records<'a> {
    bytes: &'a [u8],
    /// `None` once nothing more can be read.
    cursor: Option<Cursor>,
    /// Whether the stretch must end with the EOF record.
    is_last: bool,
    unit: Option<Arc<str>>,
    /// The current record's, if it can hold splines.
    pairs: Vec<Pair<'a>>,
}

impl<'a> Records<'a> {
    pub fn new(bytes: &'a [u8], start: Cursor, is_last: bool, unit: Option<Arc<str>>) -> Self {
        Self { bytes, cursor: Some(start), is_last, unit, pairs: Vec::new() }
    }

    /// The handle, which is hexadecimal in any code page, or else the record's place.
    fn name(&self, start: Cursor) -> String {
        let handle = self.pairs.iter().find(|pair| pair.code == 5).map(|pair| pair.text());
        match handle.filter(|handle| !handle.is_empty()) {
            Some(handle) => {
                String::from_utf8_lossy(&handle[..handle.len().min(limits::NAME_BYTES)]).into()
            }
            None => start.to_string(),
        }
    }

    fn entities(&self, start: Cursor) -> Vec<Result<Entity>> {
        let name = self.name(start);
        let entity = |(contour, curve): (i32, Result<Curve>)| match curve {
            Ok((spline, provenance)) => Ok(Entity {
                name: name.clone(),
                contour,
                spline,
                provenance,
                unit: self.unit.clone(),
                accuracy: None,
            }),
            Err(error) => Err(error.at(format_args!("entity {name}"))),
        };
        if self.pairs[0].is(0, b"SPLINE") {
            vec![entity((0, curve::read(&self.pairs, &curve::SPLINE)))]
        } else {
            (0..).zip(hatch::spline_edges(&self.pairs)).map(entity).collect()
        }
    }

    /// Gives up the record that began at `start`, and goes on from the next.
    #[cold]
    fn recover(&mut self, fault: Fault, start: Cursor, at: Cursor) -> Error {
        let cause = match fault {
            Fault::End if self.is_last => "the file is cut short: it has no EOF record",
            _ => "a group code should be here",
        };
        self.cursor = match fault {
            Fault::End => None,
            Fault::NotACode => at.resume(self.bytes),
        };
        let error = Error::input(cause).at(at);
        match self.pairs.is_empty() {
            true => error,
            false => error.at(format_args!("entity {}", self.name(start))),
        }
    }
}

impl Iterator for Records<'_> {
    type Item = Vec<Result<Entity>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut cursor = self.cursor.take()?;
        let mut start = cursor;
        self.pairs.clear();
        loop {
            let before = cursor;
            let in_curve = !self.pairs.is_empty();
            match cursor.next(self.bytes) {
                Ok(pair) if pair.code != 0 => {
                    if in_curve {
                        self.pairs.push(pair);
                    }
                }
                Ok(_) if in_curve => {
                    self.cursor = Some(before);
                    return Some(self.entities(start));
                }
                Ok(pair) => match pair.text() {
                    b"EOF" => return None,
                    b"SPLINE" | b"HATCH" => {
                        start = before;
                        self.pairs.push(pair);
                    }
                    _ => {}
                },
                Err(Fault::End) if !self.is_last && before.byte == self.bytes.len() => {
                    return in_curve.then(|| self.entities(start));
                }
                Err(fault) => return Some(vec![Err(self.recover(fault, start, before))]),
            }
        }
    }
}
