//! Gets at an input's bytes: mapped, read whole, or streamed, and unpacked if need be.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use bytes::Bytes;
use memmap2::Mmap;

use super::archive::{Member, Tree};
use super::packing::{self, Codec, Measure};
use crate::error::{Error, Result};
use crate::limits;

/// How much of an input is read to tell its format.
const HEAD_BYTES: u64 = 4096;

/// How much of a packed pipe is enough to unpack its head: a block of zstd, and more.
const PACKED_HEAD_BYTES: u64 = 256 << 10;

/// Below this size, reading a file is cheaper than mapping it.
const MAPPED_FROM: u64 = 1 << 20;

/// A packed file that is larger than this is measured before it is held in memory.
const UNMEASURED_BYTES: u64 = 128 << 20;

pub(super) type Stream = Box<dyn Read + Send>;

/// Where an input is.
#[derive(Clone)]
pub(crate) enum InputLocation {
    Path(PathBuf),
    StandardInput,
    Memory(Bytes),
    Member(Arc<Member>),
    /// A font source in an archive: a file or a folder, by its path there.
    InTree(Arc<Tree>, String),
    /// A pipe that has been looked into. It can be opened once.
    Pipe(Arc<Mutex<Option<Stream>>>),
}

impl std::fmt::Debug for InputLocation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Path(path) => path.fmt(f),
            Self::Memory(bytes) => write!(f, "{} bytes", bytes.len()),
            Self::Member(_) | Self::InTree(..) => f.write_str("a member"),
            Self::StandardInput | Self::Pipe(_) => f.write_str("a pipe"),
        }
    }
}

impl InputLocation {
    /// Whether looking into it would use it up, or could wait for ever.
    pub fn is_pipe(&self) -> bool {
        match self {
            Self::Path(path) => path.metadata().is_ok_and(|m| !m.is_file() && !m.is_dir()),
            Self::StandardInput | Self::Pipe(_) => true,
            Self::Memory(_) | Self::Member(_) | Self::InTree(..) => false,
        }
    }

    /// The same pipe, with what was read put back; or all its bytes, if `must_hold` says so of the
    /// head of its content.
    pub fn look_into_pipe(&self, must_hold: impl Fn(&[u8]) -> bool) -> Result<Self> {
        let pipe = Input::stored(self, false)?;
        let wanted = if Codec::of(&pipe.head).is_some() { PACKED_HEAD_BYTES } else { 0 };
        let (mut start, mut rest) = (pipe.head.clone(), pipe.into_rest());
        rest.by_ref().take(wanted).read_to_end(&mut start)?;
        let start = Bytes::from(start);
        if Input::open(&Self::Memory(start.clone()), false).is_ok_and(|i| must_hold(&i.head)) {
            return Ok(Self::Memory(read_limited(rest, start.into())?));
        }
        Ok(Self::Pipe(Arc::new(Mutex::new(Some(Box::new(io::Cursor::new(start).chain(rest)))))))
    }
}

/// An opened input.
pub(crate) struct Input {
    /// Found in a folder, so that nobody has said that it holds segments.
    pub(super) walked: bool,
    /// Where it is, if other files can be found from there.
    pub(super) home: Option<InputLocation>,
    head: Vec<u8>,
    rest: Rest,
    /// Its size before unpacking; zero if unknown.
    pub stored_bytes: u64,
}

enum Rest {
    File {
        file: File,
        len: u64,
    },
    Stream(Stream),
    /// `place` is where to unpack it again, if that is cheap.
    Unpacked {
        stream: Stream,
        place: Option<InputLocation>,
    },
    Memory(Bytes),
    Folder,
}

pub(super) fn read_head(reader: &mut dyn Read) -> Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_BYTES as usize);
    reader.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

impl Input {
    /// Opens an input, and takes off any compression.
    pub fn open(place: &InputLocation, walked: bool) -> Result<Self> {
        let stored = Self::stored(place, walked)?;
        let can_reopen = matches!(stored.rest, Rest::File { .. } | Rest::Memory(_));
        stored.unpacked(can_reopen.then_some(place))
    }

    /// As [`Input::open`], for an input that has been measured or is being so.
    pub(super) fn open_unmeasured(place: &InputLocation) -> Result<Self> {
        Self::stored(place, false)?.unpacked(None)
    }

    /// Opens an input as it is stored.
    pub(super) fn stored(place: &InputLocation, walked: bool) -> Result<Self> {
        let (mut rest, stored_bytes) = match place {
            InputLocation::Memory(bytes) => (Rest::Memory(bytes.clone()), bytes.len() as u64),
            InputLocation::Member(member) => (Rest::Stream(member.open()?), member.size),
            InputLocation::InTree(tree, path) if tree.has(path) => {
                let file = Self::stored(&tree.place(path)?, walked)?;
                return Ok(Self { home: Some(place.clone()), ..file });
            }
            InputLocation::InTree(..) => (Rest::Folder, 0),
            InputLocation::StandardInput => (Rest::Stream(Box::new(io::stdin())), 0),
            InputLocation::Pipe(pipe) => {
                let stream = pipe.lock().ok().and_then(|mut pipe| pipe.take());
                (Rest::Stream(stream.ok_or_else(|| Error::input("the pipe is used up"))?), 0)
            }
            // Looking a path up is much of the cost of a small file, so it is done once.
            InputLocation::Path(path) => match File::open(path) {
                Err(_) if path.is_dir() => (Rest::Folder, 0),
                Err(cause) => return Err(cause.into()),
                Ok(file) => match file.metadata()? {
                    found if found.is_dir() => (Rest::Folder, 0),
                    found if found.is_file() => {
                        (Rest::File { file, len: found.len() }, found.len())
                    }
                    _ => (Rest::Stream(Box::new(file)), 0),
                },
            },
        };
        let head = match &mut rest {
            Rest::File { file, .. } => read_head(file)?,
            Rest::Stream(stream) | Rest::Unpacked { stream, .. } => read_head(stream)?,
            Rest::Memory(bytes) => read_head(&mut &**bytes)?,
            Rest::Folder => Vec::new(),
        };
        let home = matches!(place, InputLocation::Path(_) | InputLocation::InTree(..))
            .then(|| place.clone());
        Ok(Self { walked, home, head, rest, stored_bytes })
    }

    fn unpacked(mut self, place: Option<&InputLocation>) -> Result<Self> {
        if Codec::of(&self.head).is_none() {
            return Ok(self);
        }
        let (walked, home, stored_bytes) = (self.walked, self.home.take(), self.stored_bytes);
        let measure = place.cloned().map(|place| -> Measure {
            Box::new(move || Self::open_unmeasured(&place)?.count_up_to(u64::MAX).map(drop))
        });
        let (head, stream) = packing::unpack(self.head.clone(), self.into_rest(), measure)?;
        let rest = Rest::Unpacked { stream, place: place.cloned() };
        Ok(Self { walked, home, head, rest, stored_bytes })
    }

    /// `None` for standard input, memory and the members of an archive.
    pub fn path(&self) -> Option<&Path> {
        match &self.home {
            Some(InputLocation::Path(path)) => Some(path),
            _ => None,
        }
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.rest, Rest::Folder)
    }

    pub(super) fn is_packed(&self) -> bool {
        matches!(self.rest, Rest::Unpacked { .. })
    }

    /// All of it, from the first byte, without holding it in memory.
    pub fn into_reader(self) -> Stream {
        Box::new(io::Cursor::new(self.head.clone()).chain(self.into_rest()))
    }

    /// What follows the head.
    fn into_rest(self) -> Stream {
        match self.rest {
            Rest::File { file, .. } => Box::new(file),
            Rest::Stream(stream) | Rest::Unpacked { stream, .. } => stream,
            Rest::Memory(bytes) => Box::new(io::Cursor::new(bytes.slice(self.head.len()..))),
            Rest::Folder => Box::new(io::empty()),
        }
    }

    /// Reads it to its end, or to `most` bytes, and keeps only the count.
    pub(super) fn count_up_to(self, most: u64) -> Result<u64> {
        Ok(skip(&mut self.into_reader(), most)?)
    }

    /// The first few thousand bytes.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The size in bytes; `None` for what comes as a stream.
    pub fn size(&self) -> Option<u64> {
        matches!(self.rest, Rest::File { .. } | Rest::Memory(_)).then_some(self.stored_bytes)
    }

    /// All of it. A large file is mapped, not copied.
    pub fn into_bytes(self) -> Result<Bytes> {
        let Self { mut head, rest, stored_bytes, .. } = self;
        match rest {
            Rest::File { file, len } => {
                if len >= MAPPED_FROM
                    && let Ok(mapped) = map(&file)
                {
                    return Ok(Bytes::from_owner(mapped));
                }
                head.reserve(len.min(MAPPED_FROM) as usize);
                read_limited(file, head)
            }
            Rest::Stream(_) if stored_bytes > limits::UNPACKED_BYTES => Err(past_memory_limit()),
            Rest::Stream(stream) | Rest::Unpacked { stream, place: None } => {
                read_limited(stream, head)
            }
            Rest::Unpacked { mut stream, place: Some(place) } => {
                let most = limits::UNPACKED_BYTES;
                let first = stream.by_ref().take(UNMEASURED_BYTES).read_to_end(&mut head)?;
                if first as u64 == UNMEASURED_BYTES
                    && Self::open_unmeasured(&place)?.count_up_to(most + 1)? > most
                {
                    return Err(past_memory_limit());
                }
                read_limited(stream, head)
            }
            Rest::Memory(bytes) => Ok(bytes),
            Rest::Folder => Err(Error::input("it is a folder")),
        }
    }
}

/// Reads and drops up to `count` bytes, and returns how many there were.
pub(super) fn skip(reader: &mut dyn Read, count: u64) -> io::Result<u64> {
    // Decoders do better with a large buffer than with that of `io::copy`.
    let mut buffer = vec![0; count.min(256 << 10) as usize];
    let (mut reader, mut skipped) = (reader.take(count), 0);
    while let more @ 1.. = reader.read(&mut buffer)? {
        skipped += more as u64;
    }
    Ok(skipped)
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the mapping is only read. Nothing can stop another process from changing the file
    // meanwhile; `docs/limits.md` says so.
    unsafe { Mmap::map(file) }
}

/// Appends all of `reader` to `bytes`, up to the limit on what is held in memory.
pub(super) fn read_limited(mut reader: impl Read, mut bytes: Vec<u8>) -> Result<Bytes> {
    // Left to itself, the vector would double once more at the limit.
    while let room @ 1.. = limits::UNPACKED_BYTES.saturating_sub(bytes.len() as u64) {
        if bytes.len() == bytes.capacity() {
            let more = room.min(HEAD_BYTES.max(bytes.len() as u64));
            bytes.try_reserve_exact(more as usize).map_err(io::Error::from)?;
        }
        let wanted = room.min((bytes.capacity() - bytes.len()) as u64);
        if (reader.by_ref().take(wanted).read_to_end(&mut bytes)? as u64) < wanted {
            return Ok(bytes.into());
        }
    }
    match io::copy(&mut reader.take(1), &mut io::sink())? {
        0 => Ok(bytes.into()),
        _ => Err(past_memory_limit()),
    }
}

pub(super) fn past_memory_limit() -> Error {
    let limit = limits::UNPACKED_BYTES >> 20;
    Error::input(format!("more than the limit of {limit} MiB to hold in memory"))
}
