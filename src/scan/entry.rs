//! One input of a scan, and opening it.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use arrow::array::ArrayRef;

use super::Source;
use crate::error::{Error, ErrorKind, Result};
use crate::read::archive::Kind;
use crate::read::{Format, Input, InputLocation, Part, Parts, ReadOptions, guarded};

/// Members up to this size are held in memory while they wait for a thread.
const FETCHED_BYTES: u64 = 4 << 20;

pub(crate) struct Entry {
    /// The path as given or walked.
    pub name: String,
    pub place: InputLocation,
    /// Found in a folder, so not the user's mistake if it holds no segments.
    pub walked: bool,
    /// `None` for a pipe, which can be looked into only once.
    pub format: Option<&'static Format>,
    /// Zero if unknown.
    pub bytes: u64,
    /// A pipe's parts, if it was opened early.
    opened: Mutex<Option<Parts>>,
    found_foreign: AtomicBool,
}

impl Entry {
    pub fn new(source: impl Into<Source>, walked: bool) -> Self {
        let Source { name, place } = source.into();
        Self {
            name,
            place,
            walked,
            format: None,
            bytes: 0,
            opened: Mutex::new(None),
            found_foreign: AtomicBool::new(false),
        }
    }

    pub fn of_parts(name: &str, parts: Parts) -> Self {
        Self { opened: Mutex::new(Some(parts)), ..Self::new(Source::content(name, []), false) }
    }

    pub fn format_of(&self, input: &Input) -> Result<&'static Format> {
        let of_folder = || input.path().filter(|_| input.is_folder()).and_then(Format::of_folder);
        if let Some(format) = self.format.or_else(of_folder) {
            return Ok(format);
        }
        match Kind::of(input.head(), &self.name, self.walked) {
            Some(_) => Err(Error::input("an archive on a pipe must be the only pipe")),
            None => Format::of(input.head(), &self.name),
        }
    }

    fn open(&self) -> Result<(&'static Format, Input)> {
        let input = Input::open(&self.place, self.walked)?;
        Ok((self.format_of(&input)?, input))
    }

    /// Takes a member out of an archive that can only be read forwards, so that any thread can read
    /// it at any time. Call it in the order of the members.
    pub fn fetched(mut self) -> Result<Self> {
        if let InputLocation::Member(member) = &self.place
            && member.must_wait_its_turn()
            && !self.holds_up_its_archive()
        {
            self.place =
                InputLocation::Memory(member.read().map_err(|error| error.in_file(&self.name))?);
        }
        Ok(self)
    }

    /// Whether it is streamed from such an archive, so that the next member must wait for its end.
    pub fn holds_up_its_archive(&self) -> bool {
        let is_large = self.bytes > FETCHED_BYTES;
        matches!(&self.place, InputLocation::Member(member) if is_large && member.must_wait_its_turn())
    }

    /// An input that cannot be opened has one part, the error.
    pub fn parts(&self, options: &ReadOptions) -> Parts {
        if let Some(parts) = self.opened.lock().ok().and_then(|mut opened| opened.take()) {
            return parts;
        }
        let opened =
            guarded(|| self.open().and_then(|(format, input)| (format.open)(input, options)));
        let mut parts = match opened {
            Ok(parts) => Some(parts),
            Err(error) => return Box::new(std::iter::once(Err(error))),
        };
        Box::new(std::iter::from_fn(move || {
            let next = guarded(|| Ok(parts.as_mut().and_then(Iterator::next)));
            next.unwrap_or_else(|stopped| {
                parts = None;
                Some(Err(stopped))
            })
        }))
    }

    /// Reads the first part, for its kept columns. What is taken from a pipe is put back.
    pub fn peek_at_kept(&self, options: &ReadOptions) -> Option<Vec<Option<ArrayRef>>> {
        let mut parts = self.parts(options);
        let first = parts.next().map(|part| part.and_then(|part| guarded(part.read)));
        let kept = first.as_ref().and_then(|piece| Some(piece.as_ref().ok()?.batch.kept.clone()));
        if let (None, Ok(mut opened)) = (self.format, self.opened.lock()) {
            *opened = Some(Box::new(
                first.map(|piece| Ok(Part::new(0, || piece))).into_iter().chain(parts),
            ));
        }
        kept.filter(|kept| !kept.is_empty())
    }

    /// A path that is the same however the input was reached.
    pub fn identity(&self) -> Option<PathBuf> {
        match &self.place {
            InputLocation::Path(path) => path.canonicalize().ok(),
            InputLocation::InTree(tree, path) => Some(tree.identity(path)),
            _ => None,
        }
    }

    /// The identities of the other inputs whose outlines this one reads.
    pub fn included(&self) -> Vec<PathBuf> {
        let includes = self.format.and_then(|format| format.includes);
        let listed = includes.and_then(|list| Some(list(Input::open(&self.place, true).ok()?)));
        listed.unwrap_or_default()
    }

    /// Every part of an input may find it foreign, but once is enough to say so.
    pub fn is_news(&self, error: &Error) -> bool {
        error.kind() != ErrorKind::Foreign || !self.found_foreign.swap(true, Ordering::Relaxed)
    }

    /// Whether this error only means that the entry should be passed over.
    pub fn excuses(&self, error: &Error) -> bool {
        self.walked && error.kind() == ErrorKind::Foreign
    }

    #[cfg(feature = "cli")]
    pub fn is_passed_over(&self, options: &ReadOptions) -> bool {
        let first =
            || self.parts(options).next().map(|part| part.and_then(|part| guarded(part.read)));
        self.walked && matches!(first(), Some(Err(error)) if self.excuses(&error))
    }
}
