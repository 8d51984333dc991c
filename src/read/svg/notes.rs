//! What a file's reader must be told: once for each cause, with its first place and a count.

use crate::error::Error;
use crate::read::lines::line_ends;
use crate::read::sightings::{Sighting, Sightings};

/// So many bytes of the offending text are quoted.
const SAMPLE_BYTES: usize = 60;

#[derive(Default)]
pub(super) struct Notes(Sightings<Note>);

struct Note {
    loses_curves: bool,
    line: usize,
    sample: String,
}

/// A text and an offset in it. The line is counted only if it is needed.
pub(super) type Place<'a> = (&'a str, usize);

impl Notes {
    pub fn warn(&mut self, cause: &'static str, place: Place<'_>, sample: &str) {
        self.add(cause, false, place, sample);
    }

    /// For what holds curves that are not read.
    pub fn fail(&mut self, cause: &'static str, place: Place<'_>, sample: &str) {
        self.add(cause, true, place, sample);
    }

    fn add(&mut self, cause: &'static str, loses_curves: bool, place: Place<'_>, sample: &str) {
        self.0.add(cause, 1, || {
            let line = line_ends(place.0.as_bytes()).take_while(|&end| end < place.1).count() + 1;
            let mut sample = sample.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
            if sample.len() > SAMPLE_BYTES {
                sample.replace_range(sample.floor_char_boundary(SAMPLE_BYTES).., "…");
            }
            Note { loses_curves, line, sample }
        });
    }

    pub fn into_errors(self) -> impl Iterator<Item = Error> {
        self.0.into_vec().into_iter().map(|Sighting { kind: cause, first, count }| {
            let Note { loses_curves, line, sample } = first;
            let more = if count > 1 { format!(", and {} more", count - 1) } else { String::new() };
            let text = format!("{cause}: `{sample}`{more}");
            let error = if loses_curves { Error::input(text) } else { Error::warning(text) };
            error.at(format_args!("line {line}"))
        })
    }
}
