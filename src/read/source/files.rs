//! The files of a source. Its readers reach no file but through [`Files`].

use std::fs::File;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use bytes::Bytes;

use crate::error::{Error, Result, name_of};
use crate::read::archive::Tree;
use crate::read::input::read_limited;
use crate::read::{Input, InputLocation};

/// A folder, on disk or in an archive. Names are relative to it.
#[derive(Clone)]
pub(super) enum Files {
    Folder(PathBuf),
    /// `root` is empty or ends with a slash.
    Archive {
        tree: Arc<Tree>,
        root: String,
    },
}

/// What a path leads to.
pub(super) enum Found {
    Folder(Files),
    File(Bytes),
}

impl Found {
    pub fn of(input: Input) -> Result<Self> {
        match input.home.clone().filter(|_| input.is_folder()) {
            Some(InputLocation::Path(path)) => Ok(Self::Folder(Files::Folder(path))),
            Some(InputLocation::InTree(tree, path)) => {
                Ok(Self::Folder(Files::Archive { tree, root: path + "/" }))
            }
            _ => input.into_bytes().map(Self::File),
        }
    }
}

impl Files {
    /// The folder in which an input lies.
    pub fn around(input: &Input) -> Self {
        match &input.home {
            Some(InputLocation::InTree(tree, path)) => {
                let root = path[..path.rfind('/').map_or(0, |slash| slash + 1)].to_owned();
                Self::Archive { tree: tree.clone(), root }
            }
            _ => Self::Folder(input.path().and_then(Path::parent).unwrap_or(Path::new("")).into()),
        }
    }

    /// The outermost folder in a zip archive that holds a file called `marker`.
    pub fn unzip(bytes: Bytes, marker: &str) -> Result<Self> {
        let tree = Tree::of_zip(bytes)?;
        let root = (tree.paths("").filter_map(|path| path.strip_suffix(marker)))
            .filter(|root| root.is_empty() || root.ends_with('/'))
            .min_by_key(|root| root.len())
            .ok_or_else(|| Error::input(format!("the archive holds no {marker}")))?
            .to_owned();
        Ok(Self::Archive { tree: Arc::new(tree), root })
    }

    /// Whether there is a file of this name.
    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::Folder(folder) => folder.join(name).metadata().is_ok_and(|m| !m.is_dir()),
            Self::Archive { tree, root } => tree.has(&member(root, name.as_ref())),
        }
    }

    /// The names of what lies directly in `folder`, sorted. Each starts with `folder`.
    pub fn list(&self, folder: &str) -> Result<Vec<PathBuf>> {
        let within = Path::new(folder);
        let mut names: Vec<PathBuf> = match self {
            Self::Folder(top) => (top.join(folder).read_dir())
                .and_then(|all| all.map(|entry| Ok(within.join(entry?.file_name()))).collect())
                .map_err(|error| Error::from(error).at(folder))?,
            Self::Archive { tree, root } => {
                let start = member(root, within) + "/";
                let children =
                    tree.paths(&start).filter_map(|path| path[start.len()..].split('/').next());
                children.map(|child| within.join(child)).collect()
            }
        };
        names.sort();
        names.dedup();
        Ok(names)
    }

    /// Hands the bytes of a file within this folder to `parse`. Errors name the file.
    pub fn read<T>(
        &self,
        name: impl AsRef<Path>,
        parse: impl FnOnce(&[u8]) -> Result<T>,
    ) -> Result<T> {
        let name = name.as_ref();
        let is_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        let bytes = match name.components().all(is_inside) {
            true => self.bytes(name),
            false => Err(Error::input("it lies outside the font")),
        };
        bytes.and_then(|bytes| parse(&bytes)).map_err(|error| error.at(name_of(name)))
    }

    /// Follows a path by which one document names another, and which may lead out of this folder.
    pub fn follow(&self, path: &Path) -> Result<Found> {
        match self {
            Self::Folder(folder) if folder.join(path).is_dir() => {
                Ok(Found::Folder(Self::Folder(folder.join(path))))
            }
            Self::Archive { tree, root } if !tree.has(&member(root, path)) => {
                let root = member(root, path) + "/";
                Ok(Found::Folder(Self::Archive { tree: tree.clone(), root }))
            }
            _ => self.bytes(path).map(Found::File),
        }
    }

    /// The same for all paths that lead to one place.
    pub fn identity(&self, path: &Path) -> PathBuf {
        match self {
            Self::Folder(folder) => {
                let path = folder.join(path);
                path.canonicalize().unwrap_or(path)
            }
            Self::Archive { tree, root } => tree.identity(&member(root, path)),
        }
    }

    fn bytes(&self, name: &Path) -> Result<Bytes> {
        match self {
            Self::Folder(folder) => read_file(&folder.join(name)),
            Self::Archive { tree, root } => tree.read(&member(root, name)),
        }
    }
}

/// The name in an archive of what `path` leads to from `root`.
fn member(root: &str, path: &Path) -> String {
    let mut parts: Vec<_> = root.split_terminator('/').map(Into::into).collect();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if parts.last().is_some_and(|last| last != "..") => {
                drop(parts.pop())
            }
            other => parts.push(other.as_os_str().to_string_lossy()),
        }
    }
    parts.join("/")
}

/// Reads a file that another file names. A pipe or a device there could keep us waiting for ever.
fn read_file(path: &Path) -> Result<Bytes> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(Error::input("it is not a regular file"));
    }
    read_limited(File::open(path)?, Vec::with_capacity(metadata.len().min(1 << 20) as usize + 1))
}
