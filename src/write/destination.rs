//! Where output goes. A file appears under its name whole, or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

pub(crate) struct Destination {
    writer: BufWriter<File>,
    /// The file being written and the name that it will get. Dropping it deletes the file.
    pending: Option<(TempPath, PathBuf)>,
}

pub(crate) fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-")
}

impl Destination {
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = path.metadata().ok();
        let (file, pending) = if is_standard_output(path) {
            (standard_output()?, None)
        } else if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A device or a pipe is written to, never replaced.
            (File::options().write(true).open(path)?, None)
        } else {
            // Through a link, it is the file behind it that is replaced.
            let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
            let folder = target.parent().filter(|folder| folder != &Path::new(""));
            let (file, temporary) = tempfile::Builder::new()
                .prefix(".cuspid-")
                .suffix(".part")
                .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?
                .into_parts();
            if let Some(metadata) = existing {
                file.set_permissions(metadata.permissions())?;
            }
            (file, Some((temporary, target)))
        };
        Ok(Self { writer: BufWriter::with_capacity(1 << 15, file), pending })
    }

    pub fn is_terminal(&self) -> bool {
        self.writer.get_ref().is_terminal()
    }

    pub fn write_whole(mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes)?;
        self.commit()
    }

    /// Gives the file its name.
    pub fn commit(self) -> io::Result<()> {
        drop(self.writer.into_inner().map_err(io::IntoInnerError::into_error)?);
        match self.pending {
            Some((temporary, target)) => temporary.persist(target).map_err(|failed| failed.error),
            None => Ok(()),
        }
    }
}

/// As a plain file: `Stdout` would search everything written to it for line ends.
fn standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
    Ok(File::from(handle))
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_stays_until_the_new_one_is_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();

        let mut abandoned = Destination::create(&path).unwrap();
        abandoned.write_all(b"half").and_then(|()| abandoned.flush()).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        drop(abandoned);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

        let mut whole = Destination::create(&path).unwrap();
        whole.write_all(b"new").and_then(|()| whole.commit()).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
    }
}
