//! What a walk leaves out of a folder or an archive: hidden files, tools' copies, foreign files.

use super::{Format, packing};
use crate::error::{Error, ErrorKind};

/// Names that Spark, Delta Lake, macOS and Windows give to what is not the user's data.
const NAMES: &[&str] = &[
    "_temporary",
    "_metadata",
    "_common_metadata",
    "_spark_metadata",
    "_delta_log",
    "__MACOSX",
    "$RECYCLE.BIN",
];

/// Whether a file or folder of this name is hidden, temporary or an editor's backup.
pub(crate) fn is_clutter(name: &str) -> bool {
    (name.starts_with('.') && name != "." && name != "..")
        || name.ends_with('~')
        || name.starts_with("~$")
        || NAMES.contains(&name)
}

/// Whether a table whose path has these parts is no part of a dataset, as pyarrow and Spark have it.
/// Fonts and drawings have no such custom. A name with `=` is a partition.
pub(crate) fn hides_tables(path: impl IntoIterator<Item: AsRef<str>>) -> bool {
    path.into_iter().any(|name| name.as_ref().starts_with('_') && !name.as_ref().contains('='))
}

/// How many files a walk has left out. Folders and archives decide by the same two methods.
#[derive(Clone, Copy, Default)]
pub(crate) struct LeftOut {
    pub passed_over: u64,
    /// Hidden and temporary files and folders. A folder counts as one.
    pub hidden: u64,
}

impl LeftOut {
    /// Counts a file that could not be opened, and returns true, if the error is no failure. Damage
    /// is no matter in a package whose name says that it holds something else: `server.log.gz`.
    pub fn passes_over(&mut self, name: &str, error: &Error) -> bool {
        let is_other =
            !packing::content_extension(name).is_empty() && !Format::is_named_as_input(name);
        let is_passed_over =
            error.kind() == ErrorKind::Foreign || (error.kind() == ErrorKind::Input && is_other);
        self.passed_over += u64::from(is_passed_over);
        is_passed_over
    }

    /// Counts a file, and returns true, if it is a table whose path [`hides_tables`].
    pub fn hides(&mut self, format: &Format, hides_tables: bool) -> bool {
        let is_hidden = format.is_table && hides_tables;
        self.hidden += u64::from(is_hidden);
        is_hidden
    }
}

impl std::ops::AddAssign for LeftOut {
    fn add_assign(&mut self, other: Self) {
        self.passed_over += other.passed_over;
        self.hidden += other.hidden;
    }
}
