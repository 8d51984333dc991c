//! DXF, text and binary: splines, helices and the spline edges of hatches.

mod acis;
mod curve;
mod fit;
mod hatch;
mod pairs;
mod records;

use std::borrow::Cow;
use std::sync::Arc;

use bytes::Bytes;

use self::pairs::Cursor;
use self::records::Records;
use super::Settings;
use super::encoding::{line_end_of, narrow, narrow_head};
use super::oddities::{Oddities, Tally};
use crate::error::{Error, Result};
use crate::limits;
use crate::read::input::past_memory_limit;
use crate::read::{Format, Input, Part, Parts, ReadOptions};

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
    "µin",
    "mil",
    "yd",
    "angstrom",
    "nm",
    "µm",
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
    let mut head = narrow_head(head);
    if has_cr_line_ends(&head) {
        head = Cow::Owned(with_lf_line_ends(&head));
    }
    let start = Cursor::start(&head);
    let mut pairs = start.pairs(&head);
    start.is_binary()
        || (pairs.next().is_some_and(|pair| pair.is(0, b"SECTION"))
            && pairs.next().is_some_and(|pair| pair.code == 2))
}

fn has_cr_line_ends(text: &[u8]) -> bool {
    line_end_of(text) == b'\r'
}

/// Only a CR that ends a line alone is replaced.
fn with_lf_line_ends(text: &[u8]) -> Vec<u8> {
    let mut copy = text.to_vec();
    crate::read::lines::line_ends(text).for_each(|end| copy[end] = b'\n');
    copy
}

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let (mut bytes, settings) = (narrow(input.into_bytes()?)?, Settings::of(options));
    if has_cr_line_ends(&bytes) {
        if bytes.len() as u64 > limits::UNPACKED_BYTES {
            return Err(past_memory_limit());
        }
        bytes = Bytes::from(with_lf_line_ends(&bytes));
    }
    let first = Cursor::start(&bytes);
    if first.pairs(&bytes).next().is_none() {
        return Err(Error::input("it does not start with a DXF group code and value"));
    }
    let unit = unit(first, &bytes);
    let mut next = Some((first, Tally::default()));
    Ok(Box::new(std::iter::from_fn(move || {
        let (start, tally) = next.take()?;
        next = start.record_after(&bytes, PART_BYTES).map(|cursor| (cursor, tally.successor()));
        let end = next.as_ref().map_or(bytes.len(), |(cursor, _)| cursor.byte);
        let (bytes, unit, is_last) = (bytes.slice(..end), unit.clone(), next.is_none());
        Some(Ok(Part::new((end - start.byte) as u64, move || {
            let records = Records::new(&bytes, start, is_last, unit, tally.clone());
            Ok(settings.piece(records.flatten(), tally))
        })))
    })))
}

/// Some programs write header variables after the header's end, so they are sought up to the first
/// record that has content.
fn unit(start: Cursor, bytes: &[u8]) -> Option<Arc<str>> {
    let value = start
        .pairs(bytes)
        .take_while(|pair| pair.code != 0 || pair.is(0, b"SECTION") || pair.is(0, b"ENDSEC"))
        .skip_while(|pair| !pair.is(9, b"$INSUNITS"))
        .nth(1)
        .filter(|pair| pair.code == 70)?;
    UNITS
        .get(value.natural(&mut Oddities::default()).ok()?.checked_sub(1)?)
        .map(|&unit| unit.into())
}
