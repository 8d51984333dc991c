//! One table of outlines in an OpenType face.

use bytes::Bytes;
use skrifa::charmap::Charmap;
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRef, TableProvider};

use super::face::Face;
use super::loca::{self, Glyphs};
use super::names::GlyphNames;
use super::outlines::{Font, Outlines};
use super::variation::{self, Instance};
use super::{cff, glyf, one_warning, tables};
use crate::error::{Error, Result};
use crate::read::ReadOptions;
use crate::read::location;

/// The tables of outlines. A face's first is its main one.
pub(super) const TAGS: [&str; 4] = ["GLYF", "glyf", "CFF2", "CFF "];

pub(super) struct Store {
    pub file: Bytes,
    pub index: u32,
    pub tag: &'static str,
}

impl Store {
    fn font(&self) -> Result<FontRef<'_>> {
        Ok(FontRef::from_index(&self.file, self.index)?)
    }

    fn is_truetype(&self) -> bool {
        self.tag.eq_ignore_ascii_case("glyf")
    }

    /// The table that says how the outlines vary.
    fn deltas_tag(&self, font: &FontRef<'_>) -> &'static str {
        if self.is_truetype() {
            tables::partner(font, self.tag, ["gvar", "GVAR"])
        } else {
            self.tag
        }
    }

    /// Its own table, and the others that decide what is drawn.
    pub fn tags(&self, font: &FontRef<'_>, options: &ReadOptions) -> Vec<&'static str> {
        let mut tags = vec![self.tag];
        tags.extend(self.is_truetype().then(|| loca::index_tag(self.tag)));
        if location::is_wanted(options) {
            tags.extend(self.is_truetype().then(|| self.deltas_tag(font)));
            tags.extend(["fvar", "avar"]);
        }
        tags
    }

    /// One for each glyph that can be read.
    pub fn names(&self, problems: &mut Vec<Error>) -> Result<GlyphNames> {
        let font = self.font()?;
        if !self.is_truetype() {
            let cff = cff::parse(tables::required(&font, self.tag)?, 0)?;
            let own = GlyphNames::of_cff(&cff, problems);
            return Ok(
                own.unwrap_or_else(|| shared_names(&font, cff.num_glyphs() as usize, problems))
            );
        }
        let glyphs = Glyphs::new(&font, self.tag)?;
        let names = shared_names(&font, glyphs.count(&font, problems), problems);
        let is_endless =
            |&glyph: &usize| glyphs.delimited(glyph).is_none() && glyphs.get(glyph).is_some();
        let endless = (0..names.count()).filter(is_endless).map(|glyph| names.get(glyph));
        let cause = format!(
            "table {} gives it no sound end, so it is read from its start",
            loca::index_tag(self.tag)
        );
        problems.extend(one_warning(endless, &cause));
        Ok(names)
    }

    /// `variant` tells these outlines from the file's others, if there are any.
    pub fn into_face(
        self,
        variant: Option<&str>,
        bytes: u64,
        steps: u64,
        options: &ReadOptions,
    ) -> Result<Face> {
        let (font, mut problems) = (self.font()?, Vec::new());
        let names = self.names(&mut problems)?;
        let has_draft_cubics = font.head().is_ok_and(|head| head.glyph_data_format() == 1);
        if has_draft_cubics && self.tag == "glyf" && !tables::has(&font, "GLYF") {
            let cause = "glyphDataFormat 1 announces cubics, which only table GLYF may hold; \
                         as in font engines, every curve is read as a quadratic";
            problems.push(Error::warning(cause).at("table glyf"));
        }
        let instances =
            variation::instances(&font, self.deltas_tag(&font), variant, options, &mut problems);
        // A damaged table of variations is then reported once, not by every part.
        let checked =
            instances.and_then(|all| self.outlines(&all[0].coordinates).map(drop).map(|()| all));
        let instances = match checked {
            Ok(instances) => instances,
            // The outlines as they are stored are one of the masters that a survey asks for.
            Err(error) if !options.names_locations() => {
                problems.push(error);
                vec![Instance::as_stored(variant)]
            }
            Err(error) => return Err(error),
        };
        let (is_audit, keeps_lines) = (options.is_audit, options.is_for_totals);
        Ok(Face {
            names,
            instances,
            bytes,
            steps,
            is_audit,
            keeps_lines,
            problems,
            font: Box::new(self),
        })
    }
}

/// The names for a table of outlines that has none of its own.
fn shared_names(font: &FontRef<'_>, count: usize, problems: &mut Vec<Error>) -> GlyphNames {
    let of_post = match tables::bytes(font, "post") {
        Some(Ok(table)) => GlyphNames::of_post(table, count, problems),
        Some(Err(error)) => {
            problems.push(Error::warning(error.reason()).at("table post"));
            None
        }
        None => None,
    };
    let of_cff = || {
        let cff = cff::parse(tables::bytes(font, "CFF ")?.ok()?, 0).ok()?;
        GlyphNames::of_cff(&cff, &mut Vec::new()).filter(|names| names.count() == count)
    };
    of_post.or_else(of_cff).unwrap_or(GlyphNames::Unnamed(count))
}

impl Font for Store {
    fn characters(&self) -> Vec<(u32, u32)> {
        let Ok(font) = self.font() else { return Vec::new() };
        // Ranges that overlap could list every character many times over.
        let mappings = Charmap::new(&font).mappings().take(char::MAX as usize);
        mappings.map(|(codepoint, glyph)| (glyph.to_u32(), codepoint)).collect()
    }

    fn outlines<'a>(&'a self, coordinates: &'a [F2Dot14]) -> Result<Box<dyn Outlines + 'a>> {
        let font = self.font()?;
        let em = font.head().ok().map(|head| head.units_per_em());
        Ok(if self.is_truetype() {
            Box::new(glyf::Reader::new(&font, self.tag, self.deltas_tag(&font), em, coordinates)?)
        } else {
            Box::new(cff::Reader::new(
                cff::parse(tables::required(&font, self.tag)?, 0)?,
                em,
                coordinates,
            ))
        })
    }
}
