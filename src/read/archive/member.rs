//! Reading a member's bytes out of its archive.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bytes::Bytes;

use crate::error::{Error, Result};
use crate::read::input::{Input, InputLocation, Stream, read_limited, skip};
use crate::read::packing::Codec;

/// A file in an archive.
pub(crate) struct Member {
    pub(super) archive: Arc<Archive>,
    /// Where its bytes start in the archive, and how many there are.
    pub(super) start: u64,
    pub(super) stored: u64,
    pub(super) codec: Option<Codec>,
    /// The size of the file, as the archive states it.
    pub size: u64,
    pub(super) checksum: Option<u32>,
}

/// The bytes of an archive.
pub(super) enum Archive {
    File(PathBuf),
    Memory(Bytes),
    /// It is packed or is a member itself, so it can only be read forwards. Its members share one
    /// reader, which starts again if it is asked to go back.
    Forwards(InputLocation, Mutex<Reading>),
}

pub(super) enum Reading {
    Closed,
    Open {
        stream: Stream,
        at: u64,
    },
    /// While it is being listed, a zip archive is in memory.
    Held(Bytes),
}

impl Member {
    /// Whether it is cheap to read only after the members before it.
    pub fn must_wait_its_turn(&self) -> bool {
        matches!(*self.archive, Archive::Forwards(..))
    }

    pub fn read(&self) -> Result<Bytes> {
        read_limited(self.open()?, Vec::with_capacity(self.size.min(1 << 24) as usize + 1))
    }

    pub(in crate::read) fn open(&self) -> Result<Stream> {
        let stored = self.archive.stretch(self.start, self.stored)?;
        let stream = match self.codec {
            Some(codec) => codec.decoder(stored)?,
            None => stored,
        };
        let checksum = self.checksum.map(|stated| (stated, flate2::Crc::new()));
        Ok(Box::new(Checked { stream, left: self.size, checksum }))
    }
}

impl Archive {
    /// `reading` is called only if the archive cannot be read at any place.
    pub fn new(
        place: &InputLocation,
        is_packed: bool,
        reading: impl FnOnce() -> Reading,
    ) -> Arc<Self> {
        Arc::new(match place {
            InputLocation::Path(path) if !is_packed => Self::File(path.clone()),
            InputLocation::Memory(bytes) if !is_packed => Self::Memory(bytes.clone()),
            _ => Self::Forwards(place.clone(), Mutex::new(reading())),
        })
    }

    pub fn stretch(self: &Arc<Self>, start: u64, count: u64) -> Result<Stream> {
        Ok(match &**self {
            Self::File(path) => {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(start))?;
                Box::new(file.take(count))
            }
            Self::Memory(bytes) => Box::new(io::Cursor::new(from(bytes, start)).take(count)),
            Self::Forwards(..) => Box::new(Cursor { archive: self.clone(), at: start }.take(count)),
        })
    }

    /// Frees what reading it holds.
    pub fn close(&self) {
        if let Self::Forwards(_, reading) = self {
            *lock(reading) = Reading::Closed;
        }
    }
}

fn from(bytes: &Bytes, start: u64) -> Bytes {
    bytes.slice(start.min(bytes.len() as u64) as usize..)
}

fn lock(reading: &Mutex<Reading>) -> MutexGuard<'_, Reading> {
    reading.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A place in an archive that can only be read forwards.
struct Cursor {
    archive: Arc<Archive>,
    at: u64,
}

impl Read for Cursor {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Archive::Forwards(place, reading) = &*self.archive else {
            unreachable!("only such an archive has cursors")
        };
        let mut reading = lock(reading);
        // After an error the reader stays closed, since its place is unknown.
        let (mut stream, at) = match std::mem::replace(&mut *reading, Reading::Closed) {
            Reading::Held(bytes) => {
                let count = (&*from(&bytes, self.at)).read(out)?;
                (*reading, self.at) = (Reading::Held(bytes), self.at + count as u64);
                return Ok(count);
            }
            Reading::Open { stream, at } if at <= self.at => (stream, at),
            _ => (Input::open_unmeasured(place).map_err(io::Error::other)?.into_reader(), 0),
        };
        let skipped = skip(&mut stream, self.at - at)?;
        let count = stream.read(out)?;
        self.at += count as u64;
        *reading = Reading::Open { stream, at: at + skipped + count as u64 };
        Ok(count)
    }
}

/// Holds a member to the size and checksum that its archive states.
struct Checked {
    stream: Stream,
    left: u64,
    checksum: Option<(u32, flate2::Crc)>,
}

impl Read for Checked {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let damaged = |cause: &str| Err(io::Error::other(Error::input(cause)));
        let count = self.stream.read(out)?;
        let Some(left) = self.left.checked_sub(count as u64) else {
            return damaged("it is larger than the archive states");
        };
        self.left = left;
        if count == 0 && left > 0 && !out.is_empty() {
            return damaged("it is cut short");
        }
        if let Some((stated, found)) = &mut self.checksum {
            found.update(&out[..count]);
            if left == 0 && found.sum() != *stated {
                return damaged("it is damaged: its checksum is not what the archive states");
            }
        }
        Ok(count)
    }
}
