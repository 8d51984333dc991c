//! DXF, text and binary: SPLINE entities and the spline edges of HATCH entities.

mod curve;
mod fit;
mod hatch;
mod pairs;
mod records;

use std::sync::Arc;

use self::pairs::Cursor;
use self::records::Records;
use super::Settings;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::read::{Format, Input, Part, Parts};

pub(super) const FORMAT: Format =
    Format { extensions: &["dxf"], recognises, open, ..Format::PLAIN };

/// A part ends at the first record past this many bytes: some thousands of spans.
const PART_BYTES: usize = 1 << 20;

/// By the value of `$INSUNITS`, from 1.
const UNITS: [&str; 24] = [
    "in",
    "ft",
    "mi",
    "mm",
    "cm",
    "m",
    "km",
    "uin",
    "mil",
    "yd",
    "angstrom",
    "nm",
    "um",
    "dm",
    "dam",
    "hm",
    "Gm",
    "au",
    "ly",
    "pc",
    "US survey ft",
    "US survey in",
    "US survey yd",
    "US survey mi",
];

fn recognises(head: &[u8]) -> bool {
    let start = Cursor::start(head);
    let mut pairs = pairs_from(start, head);
    start.is_binary()
        || is_dwg(head)
        || (pairs.next().is_some_and(|pair| pair.is(0, b"SECTION"))
            && pairs.next().is_some_and(|pair| pair.code == 2))
}

/// A DWG starts with its version, such as `AC1032`, and then a zero byte.
fn is_dwg(head: &[u8]) -> bool {
    matches!(head, [b'A', b'C', b'1', b'0', b'0'..=b'9', b'0'..=b'9', 0, ..])
}

/// Up to the first fault, without comments.
fn pairs_from(mut cursor: Cursor, bytes: &[u8]) -> impl Iterator<Item = pairs::Pair<'_>> {
    std::iter::from_fn(move || cursor.next(bytes).ok()).filter(|pair| pair.code != 999)
}

fn open(input: Input, options: &Options) -> Result<Parts> {
    if is_dwg(input.head()) {
        return Err(Error::foreign("it is a DWG drawing; save it as DXF to scan it"));
    }
    let (bytes, settings) = (input.into_bytes()?, Settings::of(options));
    let first = Cursor::start(&bytes);
    if pairs_from(first, &bytes).next().is_none() {
        return Err(Error::input("it does not start with a DXF group code and value"));
    }
    let unit = unit(first, &bytes);
    let mut next = Some(first);
    Ok(Box::new(std::iter::from_fn(move || {
        let start = next?;
        next = start.record_after(&bytes, PART_BYTES);
        let (end, is_last) = (next.map_or(bytes.len(), |next| next.byte), next.is_none());
        let (bytes, unit) = (bytes.slice(..end), unit.clone());
        Some(Ok(Part::new((end - start.byte) as u64, move || {
            Ok(settings.piece(Records::new(&bytes, start, is_last, unit).flatten()))
        })))
    })))
}

/// Some programs write header variables after the header's end, so they are sought up to the first
/// record that has content.
fn unit(start: Cursor, bytes: &[u8]) -> Option<Arc<str>> {
    let value = pairs_from(start, bytes)
        .take_while(|pair| pair.code != 0 || matches!(pair.text(), b"SECTION" | b"ENDSEC"))
        .skip_while(|pair| !pair.is(9, b"$INSUNITS"))
        .nth(1)
        .filter(|pair| pair.code == 70)?;
    UNITS.get(value.natural().ok()?.checked_sub(1)?).map(|&unit| unit.into())
}
