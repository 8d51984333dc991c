//! Finds the inputs: walks folders, and passes over what no reader knows.

use std::path::{Path, PathBuf};

use rayon::ThreadPool;
use rayon::prelude::*;
use walkdir::WalkDir;

use crate::error::{Error, ErrorKind, Result};
use crate::read::{Format, Input, Source};

/// One input.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The path as given or walked.
    pub name: String,
    pub source: Source,
    /// Found in a folder, so not the user's mistake if it holds no segments.
    pub walked: bool,
    /// Zero if unknown.
    pub bytes: u64,
}

pub(crate) struct Plan {
    /// The inputs in order, and in their places the paths that could not be walked.
    pub entries: Vec<Result<Entry>>,
    pub passed_over: u64,
}

impl Plan {
    pub fn new(paths: &[PathBuf], pool: Option<&ThreadPool>) -> Self {
        let found: Vec<_> = paths.iter().flat_map(|path| expand(path)).collect();
        let total = found.len();
        let entries: Vec<_> = match pool {
            Some(pool) if total > 64 => {
                pool.install(|| found.into_par_iter().filter_map(screen).collect())
            }
            _ => found.into_iter().filter_map(screen).collect(),
        };
        Self { passed_over: (total - entries.len()) as u64, entries }
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten()
    }
}

impl Entry {
    fn new(path: &Path, walked: bool) -> Self {
        let source = match path.to_str() {
            Some("-") => Source::StandardInput,
            _ => Source::Path(path.to_owned()),
        };
        Self { name: path.to_string_lossy().into_owned(), source, walked, bytes: 0 }
    }

    pub fn open(&self) -> Result<(&'static Format, Input)> {
        let input = Input::open(&self.source)?;
        let format = match input.path().filter(|_| input.is_folder()).and_then(Format::of_folder) {
            Some(format) => format,
            None => Format::of(input.head(), Path::new(&self.name))?,
        };
        Ok((format, input))
    }

    /// Whether this error only means that the entry should be passed over.
    pub fn excuses(&self, error: &Error) -> bool {
        self.walked && error.kind() == ErrorKind::Foreign
    }
}

fn expand(path: &Path) -> Vec<Result<Entry>> {
    if path == Path::new("-") || !path.is_dir() || Format::of_folder(path).is_some() {
        return vec![Ok(Entry::new(path, false))];
    }
    let mut walk = WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
    let entries = std::iter::from_fn(|| {
        Some(match walk.next()? {
            Ok(found) if found.file_type().is_dir() => Format::of_folder(found.path()).map(|_| {
                walk.skip_current_dir();
                Ok(Entry::new(found.path(), true))
            }),
            Ok(found) => Some(Ok(Entry::new(found.path(), true))),
            // A link back to a folder that is being walked leads to nothing new.
            Err(error) if error.loop_ancestor().is_some() => None,
            Err(error) => {
                let name = error.path().unwrap_or(path).display().to_string();
                let cause =
                    error.into_io_error().map_or_else(|| Error::input("unreadable"), Error::from);
                Some(Err(cause.in_file(name)))
            }
        })
    });
    entries.flatten().collect()
}

/// Notes an entry's size, and drops it if it lies in a folder and no reader knows it.
fn screen(entry: Result<Entry>) -> Option<Result<Entry>> {
    let Ok(mut entry) = entry else { return Some(entry) };
    let Source::Path(path) = &entry.source else { return Some(Ok(entry)) };
    if path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        // Looking into a pipe would use it up, or wait for ever.
        return (!entry.walked).then_some(Ok(entry));
    }
    match entry.open() {
        Ok((_, input)) => entry.bytes = input.size().unwrap_or(0),
        Err(error) if entry.excuses(&error) => return None,
        Err(error) => return Some(Err(error.in_file(&entry.name))),
    }
    Some(Ok(entry))
}
