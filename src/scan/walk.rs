//! Turns what the user named into inputs: walks folders and archives, and passes over the rest.

use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::Source;
use super::entry::Entry;
use crate::error::{Error, Result};
use crate::read::archive::{Kind, Listed, Listing};
use crate::read::clutter::{LeftOut, hides_tables, is_clutter};
use crate::read::{Format, Input, InputLocation, guarded};

/// A path that has not been looked into yet.
pub(super) enum Candidate {
    /// `hides_tables` is set if a table here is no part of the dataset around it.
    Input {
        entry: Entry,
        hides_tables: bool,
    },
    Hidden,
    Unwalkable(Error),
}

/// What candidates turned out to be.
#[derive(Default)]
pub(super) struct Screened {
    /// The inputs in order, and in their places those that could not be opened.
    pub entries: Vec<Result<Entry>>,
    /// What the user has as input, but no entry stands for: archives, pipes and unreadable files.
    pub other_places: Vec<InputLocation>,
    pub left_out: LeftOut,
}

impl Screened {
    pub fn followed_by(mut self, mut next: Self) -> Self {
        self.entries.append(&mut next.entries);
        self.other_places.append(&mut next.other_places);
        self.left_out += next.left_out;
        self
    }
}

pub(super) fn candidates(source: Source) -> Vec<Candidate> {
    let root = match &source.place {
        InputLocation::Path(path) if path.is_dir() && Format::of_folder(path).is_none() => {
            path.as_path()
        }
        _ => {
            return vec![Candidate::Input {
                entry: Entry::new(source, false),
                hides_tables: false,
            }];
        }
    };
    let input = |path: &Path| {
        let names = path.strip_prefix(root).unwrap_or(path).iter();
        let hides_tables = hides_tables(names.map(|name| name.to_string_lossy()));
        Candidate::Input { entry: Entry::new(path, true), hides_tables }
    };
    let is_hidden = |path: &Path| {
        path != root && path.file_name().is_some_and(|name| is_clutter(&name.to_string_lossy()))
    };
    let is_folder = |found: &DirEntry| found.file_type().is_dir();
    let mut walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    let mut candidates = Vec::new();
    while let Some(next) = walk.next() {
        let found = match next {
            Ok(found) => found,
            Err(error) => {
                let path = error.path().unwrap_or(root).to_owned();
                candidates.extend(match error.into_io_error() {
                    _ if is_hidden(&path) => Some(Candidate::Hidden),
                    // A link back to a folder that is being walked leads to nothing new.
                    None => None,
                    Some(_) if is_dangling(&path) => Some(input(&path)),
                    Some(cause) => Some(Candidate::Unwalkable(Error::from(cause).in_path(&path))),
                });
                continue;
            }
        };
        let candidate = match found.path() {
            path if is_hidden(path) => Candidate::Hidden,
            path if is_folder(&found) && Format::of_folder(path).is_none() => continue,
            path => input(path),
        };
        if is_folder(&found) {
            walk.skip_current_dir();
        }
        candidates.push(candidate);
    }
    candidates
}

fn is_dangling(path: &Path) -> bool {
    path.is_symlink() && !path.exists()
}

impl Candidate {
    pub fn is_named_pipe(&self) -> bool {
        matches!(self, Self::Input { entry, .. } if !entry.walked && entry.place.is_pipe())
    }

    /// Looks into it. A pipe is looked into only if `waits_for_pipes`: with several, their writer
    /// may itself be waiting for the first to be read.
    pub fn screen(self, waits_for_pipes: bool) -> Screened {
        let mut screened = Screened::default();
        match self {
            Self::Hidden => screened.left_out.hidden = 1,
            Self::Unwalkable(error) => screened.entries.push(Err(error)),
            Self::Input { entry, hides_tables } => {
                let (name, place, walked) = (entry.name.clone(), entry.place.clone(), entry.walked);
                match guarded(|| screened.add(entry, hides_tables, waits_for_pipes)) {
                    Ok(()) => {}
                    Err(error) if walked && screened.left_out.passes_over(&name, &error) => {}
                    Err(error) => {
                        screened.entries.push(Err(error.in_file(name)));
                        screened.other_places.push(place);
                    }
                }
            }
        }
        screened
    }
}

impl Screened {
    fn add(&mut self, mut entry: Entry, hides_tables: bool, waits_for_pipes: bool) -> Result<()> {
        let Entry { name, place, walked, .. } = &mut entry;
        if place.is_pipe() {
            if *walked {
                return Err(Error::foreign("it is a pipe or a device"));
            }
            if waits_for_pipes {
                // An archive is gone through twice, so it must be held.
                let looked = place.look_into_pipe(|head| Kind::of(head, name, false).is_some())?;
                self.other_places.push(std::mem::replace(place, looked));
            }
            if place.is_pipe() {
                self.entries.push(Ok(entry));
                return Ok(());
            }
        }
        let input = Input::open(place, *walked).map_err(|error| match &*place {
            InputLocation::Path(path) if is_dangling(path) && !Format::is_named_as_input(name) => {
                Error::foreign(error.reason())
            }
            _ => error,
        })?;
        if let Some(kind) = Kind::of(input.head(), name, *walked) {
            self.other_places.push(place.clone());
            match Listing::of(kind, name, place, input) {
                Ok(listing) if listing.members.is_empty() && !*walked => {
                    return Err(Error::foreign("it holds no kind of file that cuspid reads"));
                }
                Ok(listing) => self.add_members(listing),
                Err(refusal) => self.entries.push(Err(refusal.in_file(name))),
            }
            return Ok(());
        }
        let format = entry.format_of(&input)?;
        if !self.left_out.hides(format, hides_tables) {
            (entry.format, entry.bytes) = (Some(format), input.stored_bytes);
            self.entries.push(Ok(entry));
        }
        Ok(())
    }

    fn add_members(&mut self, listing: Listing) {
        self.left_out += listing.left_out;
        self.entries.extend(listing.members.into_iter().map(|member| {
            let Listed { name, place, format, bytes } = member?;
            let mut entry = Entry::new(Source { name, place }, true);
            (entry.format, entry.bytes) = (Some(format), bytes);
            Ok(entry)
        }));
    }
}
