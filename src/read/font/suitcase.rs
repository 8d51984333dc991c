//! Fonts in a Macintosh resource file: the OpenType fonts of a `.dfont`, or a Type 1 font.

use bytes::Bytes;

use super::{number, sfnt, type1};
use crate::error::{Error, Result};
use crate::read::{Parts, ReadOptions};

/// The resources start after a header of this size, and their map follows them.
const HEADER_BYTES: usize = 256;
const TYPE_ENTRY_BYTES: usize = 8;
const RESOURCE_ENTRY_BYTES: usize = 12;

pub(super) fn recognises(head: &[u8]) -> bool {
    match [0, 4, 8, 12].map(|at| number(head, at, 4)) {
        [Some(HEADER_BYTES), Some(map), Some(length), Some(28..0x100_0000)] => {
            map.checked_sub(length) == Some(HEADER_BYTES)
        }
        _ => false,
    }
}

pub(super) fn open(file: Bytes, options: &ReadOptions) -> Result<Parts> {
    let of_type = |tag| {
        resources(&file, tag)
            .ok_or_else(|| Error::input("its Macintosh resources are cut short or damaged"))
    };
    let fonts: Vec<Bytes> =
        of_type(b"sfnt")?.into_iter().map(|(_, font)| file.slice_ref(font)).collect();
    let mut pieces = of_type(b"POST")?;
    pieces.sort_by_key(|&(id, _)| id);

    let mut parts = Vec::new();
    if !fonts.is_empty() {
        parts.push(sfnt::open_all(&fonts, file.len() as u64, options)?);
    }
    if !pieces.is_empty() {
        // Each piece starts with its kind, as in a .pfb file, and a spare byte.
        let segments =
            pieces.iter().filter_map(|(_, piece)| Some((*piece.first()?, piece.get(2..)?)));
        let variant = (!fonts.is_empty()).then_some("Type 1");
        parts.push(type1::open_segments(segments, variant, options)?);
    }
    match parts.is_empty() {
        true => Err(Error::foreign("a Macintosh resource file without outline fonts")),
        false => Ok(Box::new(parts.into_iter().flatten())),
    }
}

/// The number and the data of each resource of a type.
fn resources<'a>(file: &'a [u8], tag: &[u8; 4]) -> Option<Vec<(usize, &'a [u8])>> {
    let data = file.get(number(file, 0, 4)?..)?;
    let map = file.get(number(file, 4, 4)?..)?;
    let types = map.get(number(map, 24, 2)?..)?;
    // Counts are stored less one.
    let count = |bytes: &[u8], at| Some((number(bytes, at, 2)? + 1) % (1 << 16));
    let entries = types.get(2..2 + count(types, 0)? * TYPE_ENTRY_BYTES)?;
    let Some(entry) = entries.chunks(TYPE_ENTRY_BYTES).find(|entry| entry.starts_with(tag)) else {
        return Some(Vec::new());
    };
    let list = types.get(number(entry, 6, 2)?..)?.get(..count(entry, 4)? * RESOURCE_ENTRY_BYTES)?;
    // Resources that overlap could add up to far more than the file.
    let mut room = data.len();
    let resource = |entry: &[u8]| {
        let start = number(entry, 5, 3)?;
        let content = data.get(start + 4..)?.get(..number(data, start, 4)?)?;
        room = room.checked_sub(content.len())?;
        Some((number(entry, 0, 2)?, content))
    };
    list.chunks(RESOURCE_ENTRY_BYTES).map(resource).collect()
}
