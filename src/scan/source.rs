//! What a scan can be given.

use std::path::Path;

use bytes::Bytes;

use crate::error::name_of;
use crate::read::InputLocation;

/// Something to read. Any path converts into one: a file, a folder, an archive, or `-` for
/// standard input.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) name: String,
    pub(super) place: InputLocation,
}

impl Source {
    /// A file that is already in memory. Its name is used for the `file` column and, if the content
    /// does not tell the format, for its extension.
    pub fn content(name: impl Into<String>, bytes: impl AsRef<[u8]> + Send + 'static) -> Self {
        Self { name: name.into(), place: InputLocation::Memory(Bytes::from_owner(bytes)) }
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        let path = path.as_ref();
        let place = if path == Path::new("-") {
            InputLocation::StandardInput
        } else {
            InputLocation::Path(path.to_owned())
        };
        Self { name: name_of(path), place }
    }
}
