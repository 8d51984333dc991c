//! Glyph names, as font tools show them. No two glyphs of a face get the same one.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::tables::post::DEFAULT_GLYPH_NAMES;

use super::one_warning;
use crate::error::Error;
use crate::limits;

/// The bytes of table `post` between its version and its names.
const POST_METRICS_BYTES: usize = 28;

pub(super) enum GlyphNames {
    Stored(Vec<String>),
    Cids(Vec<u16>),
    /// So many glyphs, which the font does not name.
    Unnamed(usize),
}

/// Which of the glyphs that share a name keeps it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keeper {
    First,
    /// In PostScript, a later definition replaces an earlier one.
    Last,
}

impl GlyphNames {
    /// `None` for CFF2, which leaves names to table `post`.
    pub fn of_cff(cff: &CffFontRef<'_>, problems: &mut Vec<Error>) -> Option<Self> {
        let count = cff.num_glyphs() as usize;
        if cff.version() != 1 {
            return None;
        }
        let Some(charset) = cff.charset() else {
            problems.push(names_lost("table CFF", "its charset is damaged"));
            return Some(Self::Unnamed(count));
        };
        let ids = charset.iter().map(|(_, id)| id).take(count);
        if !cff.is_cid() {
            let mut names: Vec<String> =
                ids.map(|id| text(cff.string(id).unwrap_or_default())).collect();
            names.resize(count, String::new());
            if names.iter().any(String::is_empty) {
                problems.push(names_lost("table CFF", "its charset does not name every glyph"));
            }
            return Some(Self::distinct(names, Keeper::First, problems));
        }
        let mut cids: Vec<u16> = ids.map(|id| id.to_u16()).collect();
        // The predefined charsets are short; in a CID font they stand for the identity.
        cids.extend((cids.len()..count).map(|glyph| glyph as u16));
        let mut is_taken = vec![false; 1 << u16::BITS];
        let repeats = cids
            .iter()
            .skip(1)
            .any(|&cid| std::mem::replace(&mut is_taken[usize::from(cid)], true));
        let names = Self::Cids(cids);
        Some(match repeats {
            true => Self::distinct(
                (0..count).map(|glyph| names.get(glyph)).collect(),
                Keeper::First,
                problems,
            ),
            false => names,
        })
    }

    /// `None` if the table is of a version without names, or says nothing that can be trusted.
    ///
    /// skrifa's reader cuts long names, and passes over those that are not ASCII.
    pub fn of_post(table: &[u8], count: usize, problems: &mut Vec<Error>) -> Option<Self> {
        let standard = |index: usize| DEFAULT_GLYPH_NAMES.get(index).map(|&name| name.to_owned());
        let (version, rest) = table.split_first_chunk()?;
        let list = rest.get(POST_METRICS_BYTES..).and_then(<[u8]>::split_first_chunk);
        let list = list.map(|(listed, rest)| (usize::from(u16::from_be_bytes(*listed)), rest));
        let names: Option<Vec<Option<String>>> = match u32::from_be_bytes(*version) {
            0x1_0000 => Some((0..count).map(standard).collect()),
            0x2_0000 => list.map(|(listed, rest)| {
                let (indices, strings) = rest.split_at(rest.len().min(2 * listed));
                let own = pascal_strings(strings);
                let name = |glyph: usize| {
                    let index = usize::from(u16::from_be_bytes(*indices.as_chunks().0.get(glyph)?));
                    standard(index)
                        .or_else(|| Some(text(own.get(index - DEFAULT_GLYPH_NAMES.len())?)))
                };
                (0..listed.min(count)).map(name).collect()
            }),
            0x2_5000 => list.map(|(listed, shifts)| {
                let name = |glyph: usize| {
                    standard(glyph.checked_add_signed(shifts.get(glyph)?.cast_signed().into())?)
                };
                (0..listed.min(count)).map(name).collect()
            }),
            _ => return None,
        };
        if names.as_ref().is_none_or(|names| names.contains(&None)) {
            problems.push(names_lost("table post", "it is cut short or damaged"));
        }
        let mut names: Vec<String> = names?.into_iter().map(Option::unwrap_or_default).collect();
        names.resize(count, String::new());
        Some(Self::distinct(names, Keeper::First, problems))
    }

    /// An empty name is a missing one. Repeats are numbered as fontTools does: `a`, `a.1`, `a.2`.
    pub fn distinct(mut names: Vec<String>, keeper: Keeper, problems: &mut Vec<Error>) -> Self {
        for (glyph, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = by_number(glyph);
        }
        let mut stored = HashSet::with_capacity(names.len());
        let is_repeat = |&glyph: &usize| !stored.insert(names[glyph].as_str());
        let mut repeats: Vec<usize> = match keeper {
            Keeper::First => (0..names.len()).filter(is_repeat).collect(),
            Keeper::Last => (0..names.len()).rev().filter(is_repeat).collect(),
        };
        repeats.sort_unstable();

        // A name at the limit makes room for its number.
        let stem =
            |name: &'_ str| name.floor_char_boundary(limits::NAME_BYTES - ".4294967295".len());
        let mut last_numbers: HashMap<&str, u32> = HashMap::new();
        let mut renamed = Vec::new();
        for &glyph in &repeats {
            let stem = &names[glyph][..stem(&names[glyph])];
            let number = last_numbers.entry(stem).or_default();
            renamed.push(loop {
                *number += 1;
                let name = format!("{stem}.{number}");
                if !stored.contains(name.as_str()) {
                    break name;
                }
            });
        }
        problems
            .extend(one_warning(renamed.iter(), "another glyph has its name, so it is numbered"));
        for (glyph, name) in repeats.into_iter().zip(renamed) {
            names[glyph] = name;
        }
        Self::Stored(names)
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Stored(names) => names.len(),
            Self::Cids(cids) => cids.len(),
            Self::Unnamed(count) => *count,
        }
    }

    /// `glyphs a to z`
    pub fn span(&self, glyphs: &Range<u32>) -> String {
        let [first, last] = [glyphs.start, glyphs.end - 1].map(|glyph| self.get(glyph as usize));
        format!("glyphs {first} to {last}")
    }

    pub fn get(&self, glyph: usize) -> String {
        match self {
            Self::Stored(names) if glyph < names.len() => names[glyph].clone(),
            Self::Cids(_) if glyph == 0 => ".notdef".to_owned(),
            Self::Cids(cids) if glyph < cids.len() => format!("cid{:05}", cids[glyph]),
            _ => by_number(glyph),
        }
    }
}

fn by_number(glyph: usize) -> String {
    format!("gid{glyph}")
}

fn names_lost(table: &str, cause: &str) -> Error {
    Error::warning(format!("{cause}, so glyphs go by number")).at(table)
}

/// Strings that each follow a byte with their length, as far as they are whole.
fn pascal_strings(mut data: &[u8]) -> Vec<&[u8]> {
    std::iter::from_fn(|| {
        let length = *data.split_off_first()?;
        data.split_off(..length.into())
    })
    .collect()
}

/// UTF-8, or else Latin-1. It is cut at once, since every glyph could point at one long string.
pub(super) fn text(name: &[u8]) -> String {
    let kept = &name[..name.len().min(limits::NAME_BYTES)];
    let mut text: String = match std::str::from_utf8(kept) {
        Ok(text) => return text.to_owned(),
        Err(cut) if cut.error_len().is_none() && kept.len() < name.len() => {
            String::from_utf8_lossy(&kept[..cut.valid_up_to()]).into_owned()
        }
        Err(_) => kept.iter().copied().map(char::from).collect(),
    };
    text.truncate(text.floor_char_boundary(limits::NAME_BYTES));
    text
}
