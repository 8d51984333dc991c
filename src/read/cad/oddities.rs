//! What is malformed but clear in meaning. A file gets one warning for each kind.

use std::iter::repeat_n;
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::Error;
use crate::read::sightings::{Sighting, Sightings};
use crate::words::grouped;

/// A kind of oddity, as the words of its warning.
pub(super) type Oddity = &'static str;

/// The kinds that one curve has.
#[derive(Clone, Debug, Default)]
pub(super) struct Oddities(Vec<Oddity>);

impl Oddities {
    #[cold]
    pub fn note(&mut self, oddity: Oddity) {
        if !self.0.contains(&oddity) {
            self.0.push(oddity);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Oddity> {
        self.0.iter().copied()
    }
}

/// One part's share in the counts of a whole file. Parts are read side by side, so the last share
/// to close gives the warnings.
#[derive(Clone, Default)]
pub(super) struct Tally {
    kinds: Arc<Mutex<Sightings<Place>>>,
    part: usize,
}

struct Place {
    part: usize,
    name: String,
}

impl Tally {
    #[cold]
    pub fn add(&self, oddity: Oddity, place: impl Fn() -> String) {
        let here = || Place { part: self.part, name: place() };
        let mut kinds = self.kinds.lock().unwrap_or_else(PoisonError::into_inner);
        let first = kinds.add(oddity, 1, here);
        if self.part < first.part {
            *first = here();
        }
    }

    /// The share of the part after this one.
    pub fn successor(&self) -> Self {
        Self { part: self.part + 1, ..self.clone() }
    }

    /// The shares of so many parts. None is left over once the last is drawn.
    pub fn split(self, parts: usize) -> impl Iterator<Item = Self> {
        repeat_n(self.kinds, parts).zip(self.part..).map(|(kinds, part)| Self { kinds, part })
    }

    pub fn close(self) -> impl Iterator<Item = Error> {
        let kinds = Arc::into_inner(self.kinds).and_then(|kinds| kinds.into_inner().ok());
        let mut kinds = kinds.unwrap_or_default().into_vec();
        // The order in which they were met depends on the threads.
        kinds.sort_by_key(|sighting| sighting.kind);
        kinds.into_iter().map(|Sighting { kind, first, count }| {
            let warning = match count {
                1 => Error::warning(kind),
                _ => Error::warning(format!("{kind} (the first of {})", grouped(count))),
            };
            warning.at(first.name)
        })
    }
}
