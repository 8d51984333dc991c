//! Warnings, gathered so that a source gives one of each kind.

use std::fmt::Display;

use crate::error::Error;
use crate::read::sightings::{Sighting, Sightings};
use crate::words::grouped;

#[derive(Clone, Debug, Default)]
pub(super) struct Oddities(Sightings<Error>);

impl Oddities {
    pub fn note(&mut self, place: impl Display, kind: &'static str) {
        self.0.add(kind, 1, || Error::warning(kind).at(place));
    }

    /// Notes what is odd about the whole file.
    pub fn note_once(&mut self, kind: &'static str) {
        self.0.add(kind, 1, || Error::warning(kind));
    }

    /// Turns an error into a warning, which also says why it does no harm.
    pub fn excuse(&mut self, error: &Error, excuse: &'static str) {
        let warning = Error::warning(format_args!("{}; {excuse}", error.reason()));
        self.0.add(excuse, 1, || error.place().into_iter().fold(warning, Error::at));
    }

    /// Takes in those of a later stretch of the source. `place` says where that is.
    pub fn append(&mut self, later: &Self, place: impl Fn(Error) -> Error) {
        for Sighting { kind, first, count } in later.0.iter() {
            self.0.add(kind, *count, || place(first.clone()));
        }
    }

    pub fn into_warnings(self) -> impl Iterator<Item = Error> {
        self.0.into_vec().into_iter().map(|Sighting { first, count, .. }| match count - 1 {
            0 => first,
            more => {
                let cause = format!("{} (and {} more like it)", first.reason(), grouped(more));
                first.place().into_iter().fold(Error::warning(cause), Error::at)
            }
        })
    }
}
