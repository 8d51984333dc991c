//! The files of the font sources in an archive, by their paths.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use bytes::Bytes;

use super::member::Archive;
use super::{Found, zip};
use crate::error::{Error, Result};
use crate::limits;
use crate::read::{Input, InputLocation};

/// A font source reads its files in an order of its own, and may name another beside it.
#[derive(Default)]
pub(crate) struct Tree {
    pub(super) archive_name: String,
    pub(super) files: BTreeMap<String, Result<InputLocation>>,
}

impl Tree {
    /// Every file of a zip archive that is one font source or one STEP file.
    pub fn of_zip(bytes: Bytes) -> Result<Self> {
        let members = zip::members(bytes.clone(), &Arc::new(Archive::Memory(bytes)))?;
        let sizes = members.iter().filter_map(|found| Some(found.member.as_ref().ok()?.size));
        if sizes.fold(0, u64::saturating_add) > limits::UNPACKED_BYTES {
            let limit = limits::UNPACKED_BYTES >> 20;
            return Err(Error::input(format!("it unpacks to more than the limit of {limit} MiB")));
        }
        let placed =
            |Found { name, member }| (name, member.map(Arc::new).map(InputLocation::Member));
        Ok(Self { archive_name: String::new(), files: members.into_iter().map(placed).collect() })
    }

    /// The paths that start so, in order.
    pub fn paths<'a>(&'a self, start: &'a str) -> impl Iterator<Item = &'a str> {
        let from_start = self.files.range(start.to_owned()..).map(|(path, _)| &**path);
        from_start.take_while(move |path| path.starts_with(start))
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn place(&self, path: &str) -> Result<InputLocation> {
        // A link is passed over in a walk, but a source that needs one is incomplete.
        let found = self.files.get(path).ok_or_else(|| Error::input("the archive lacks it"))?;
        found.clone().map_err(|error| Error::input(error.reason()))
    }

    pub fn read(&self, path: &str) -> Result<Bytes> {
        Input::stored(&self.place(path)?, false)?.into_bytes()
    }

    /// The same for all ways to one path, and unlike that of any file outside the archive.
    pub fn identity(&self, path: &str) -> PathBuf {
        format!("{}/{path}", self.archive_name).into()
    }
}
