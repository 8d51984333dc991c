//! Glyph names, as font tools show them.

use skrifa::raw::FontRef;
use skrifa::raw::ps::cff::CffFontRef;

use crate::limits;

pub(super) enum GlyphNames {
    /// An empty name is a missing one.
    Stored(Vec<String>),
    Cids(Vec<u16>),
}

impl GlyphNames {
    pub fn of_cff(font: &FontRef<'_>, cff: &CffFontRef<'_>) -> Self {
        let count = cff.num_glyphs() as usize;
        let Some(charset) = cff.charset().filter(|_| cff.version() == 1) else {
            return Self::of_post(font, count);
        };
        let ids = charset.iter().map(|(_, id)| id);
        if cff.is_cid() {
            let mut cids: Vec<u16> = ids.map(|id| id.to_u16()).collect();
            // The predefined charsets are short; in a CID font they stand for the identity.
            cids.extend((cids.len()..count).map(|glyph| glyph as u16));
            cids.truncate(count);
            return Self::Cids(cids);
        }
        Self::stored(ids.map(|id| text(cff.string(id).unwrap_or_default())), count)
    }

    pub fn of_post(font: &FontRef<'_>, count: usize) -> Self {
        let names = skrifa::GlyphNames::new(font);
        Self::stored(names.iter().map(|(_, name)| name.as_str().to_owned()), count)
    }

    fn stored(names: impl Iterator<Item = String>, count: usize) -> Self {
        Self::Stored(names.chain(std::iter::repeat(String::new())).take(count).collect())
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Stored(names) => names.len(),
            Self::Cids(cids) => cids.len(),
        }
    }

    pub fn get(&self, glyph: usize) -> String {
        match self {
            Self::Stored(names) if names[glyph].is_empty() => format!("gid{glyph}"),
            Self::Stored(names) => names[glyph].clone(),
            Self::Cids(_) if glyph == 0 => ".notdef".to_owned(),
            Self::Cids(cids) => format!("cid{:05}", cids[glyph]),
        }
    }
}

/// Cut at once, since every glyph could point at one long string.
pub(super) fn text(name: &[u8]) -> String {
    String::from_utf8_lossy(&name[..name.len().min(limits::NAME_BYTES)]).into_owned()
}
