//! Unpacks WOFF and WOFF2 into OpenType.

use super::{after, number, sfnt};
use crate::error::{Error, Result};
use crate::limits;
use crate::read::{Parts, ReadOptions};
use crate::words::counted;

/// wuff's own bounds on WOFF2. It does not say why it refuses a file, so we work that out.
const WOFF2_BYTES: u64 = 128 << 20;
const WOFF2_RATIO: u64 = 100;

/// WOFF2 can rebuild a table of metrics of this size from a few bytes, and wuff checks only later.
const METRICS_BYTES: u64 = 4 << 16;

/// No deflate stream unpacks to more than this multiple of itself.
const DEFLATE_RATIO: u64 = 1032;

pub(super) fn recognises(head: &[u8]) -> bool {
    // Text could start with the signature too, but has no zero in the count of tables.
    (head.starts_with(b"wOFF") || head.starts_with(b"wOF2")) && head.get(12) == Some(&0)
}

pub(super) fn open(data: &[u8], options: &ReadOptions) -> Result<Parts> {
    let stated = number(data, 8, 4).filter(|_| recognises(data));
    let (font, extra) = stated.and_then(|end| data.split_at_checked(end)).unwrap_or((data, &[]));
    let warning = (!extra.is_empty()).then(|| {
        Error::warning(format!("it has {} after its end", counted(extra.len() as u64, "byte")))
    });
    Ok(after(warning, sfnt::open(unpack(font)?.into(), options)?))
}

fn unpack(data: &[u8]) -> Result<Vec<u8>> {
    let is_woff2 = data.starts_with(b"wOF2");
    if !is_woff2 && !data.starts_with(b"wOFF") {
        return Err(Error::input("not a WOFF font: it does not start like one"));
    }
    let cut_short = || Error::input("its WOFF header is cut short");
    let field = |at| number(data, at, 4).map(|value| value as u64).ok_or_else(cut_short);
    let (length, table_count, declared) = (field(8)?, field(12)? >> 16, field(16)?);
    if length != data.len() as u64 {
        let actual = data.len();
        return Err(Error::input(format!(
            "it has {actual} bytes, but its header says {length}: it is cut short or damaged"
        )));
    }
    let damaged = || Error::input("its packed tables are damaged");

    if is_woff2 {
        hold_to_limit(table_count * METRICS_BYTES)?;
        return wuff::decompress_woff2(data).map_err(|_| {
            if declared <= WOFF2_BYTES.min(WOFF2_RATIO * length) {
                return damaged();
            }
            Error::input(format!(
                "it unpacks past the limit for WOFF2: {} MiB, or {WOFF2_RATIO} times its size",
                WOFF2_BYTES >> 20
            ))
        });
    }
    // Each entry of the directory has a packed and an unpacked length. wuff goes by the greater.
    let entries = (44..).step_by(20).take(table_count as usize);
    let size = entries.map(|at| Ok(field(at + 8)?.max(field(at + 12)?))).sum::<Result<u64>>()?;
    hold_to_limit(size)?;
    if size > DEFLATE_RATIO * length {
        return Err(damaged());
    }
    wuff::decompress_woff1(data).map_err(|_| damaged())
}

fn hold_to_limit(bytes: u64) -> Result<()> {
    if bytes > limits::UNPACKED_BYTES {
        let limit = limits::UNPACKED_BYTES >> 20;
        return Err(Error::input(format!("its tables could unpack past the limit of {limit} MiB")));
    }
    Ok(())
}
