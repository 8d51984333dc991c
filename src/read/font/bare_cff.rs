//! CFF and CFF2 data without the OpenType file around it, as PDF files embed it.

use bytes::Bytes;
use skrifa::raw::FontRead;
use skrifa::raw::ps::cff::dict::{self, Entry};
use skrifa::raw::tables::cff::Cff;
use skrifa::raw::types::F2Dot14;

use super::budget::{self, Budget};
use super::face::Face;
use super::names::GlyphNames;
use super::outlines::{Font, Outlines};
use super::variation::Instance;
use super::{cff, parts_at};
use crate::error::Result;
use crate::read::{Parts, ReadOptions};

/// The header is only a few small numbers, so what follows it must fit too.
pub(super) fn recognises(head: &[u8]) -> bool {
    match *head {
        [1, 0, 4, 1..=4, 0, count @ 1..=255, width @ 1..=4, ref offsets @ ..] => {
            let (count, width) = (usize::from(count), usize::from(width));
            let first_name = offsets.get((count + 1) * width);
            offsets.starts_with(&1u32.to_be_bytes()[4 - width..])
                && first_name.is_some_and(|&byte| byte >= b' ')
        }
        [2, 0, 5, 0, length, ref rest @ ..] => rest.get(..length.into()).is_some_and(|top| {
            let entries: Vec<Entry> = dict::entries(top, None).map_while(Result::ok).collect();
            entries.iter().any(|entry| matches!(entry, Entry::CharstringsOffset(_)))
                && entries.iter().any(|entry| matches!(entry, Entry::FdArrayOffset(_)))
        }),
        _ => false,
    }
}

pub(super) fn open(data: Bytes, options: &ReadOptions) -> Result<Parts> {
    let count = match data.first() {
        Some(1) => {
            Cff::read(data[..].into()).map_or(1, |set| u32::from(set.top_dicts().count()).max(1))
        }
        _ => 1,
    };
    // The fonts of a set share its bytes and its steps by their numbers of glyphs.
    let glyphs = |index| cff::parse(&data, index).map_or(0, |font| u64::from(font.num_glyphs()));
    let weights: Vec<u64> = (0..count).map(glyphs).collect();
    let (total, length) = (weights.iter().sum(), data.len() as u64);
    Budget::new(budget::allowance(length)).spend(total as usize)?;

    let (is_audit, keeps_lines) = (options.is_audit, options.is_for_totals);
    Ok(Box::new((0..count).zip(weights).flat_map(move |(index, weight)| {
        let face = (count > 1).then(|| format!("face {index}"));
        let parts = cff::parse(&data, index).and_then(|font| {
            let mut problems = Vec::new();
            let names = GlyphNames::of_cff(&font, &mut problems);
            let face = Face {
                font: Box::new(Member { data: data.clone(), index }),
                names: names.unwrap_or(GlyphNames::Unnamed(weight as usize)),
                instances: vec![Instance::as_stored(face.as_deref())],
                bytes: budget::share(length, weight, total).max(1),
                steps: budget::share(budget::allowance(length), weight, total),
                is_audit,
                keeps_lines,
                problems,
            };
            face.into_parts()
        });
        parts_at(face, parts)
    })))
}

/// One font of a set.
struct Member {
    data: Bytes,
    index: u32,
}

impl Font for Member {
    fn outlines<'a>(&'a self, coordinates: &'a [F2Dot14]) -> Result<Box<dyn Outlines + 'a>> {
        Ok(Box::new(cff::Reader::new(cff::parse(&self.data, self.index)?, None, coordinates)))
    }
}
