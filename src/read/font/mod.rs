//! OpenType fonts and collections, with the coordinates that they store.
//!
//! skrifa's own outlines imitate FreeType's rounding, so we go to its low-level tables. Those
//! interfaces are pre-1.0, and stay inside this folder.

mod cff;
mod glyf;
mod names;

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use bytes::Bytes;
use skrifa::raw::{FileRef, FontRef, ReadError, TableProvider};
use skrifa::{GlyphId, Tag};

use self::names::GlyphNames;
use super::pen::Pen;
use super::{Format, Input, Part, Parts, Piece};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::segment::Item;

/// Bytes of outline data in one part: some ten thousand segments.
const PART_BYTES: usize = 128 << 10;

const SIGNATURES: [&[u8]; 4] = [b"OTTO", b"\0\x01\0\0", b"true", b"ttcf"];

pub(super) const FORMATS: &[Format] =
    &[Format { extensions: &["otf", "ttf", "otc", "ttc"], recognises, open, ..Format::PLAIN }];

/// The signatures alone would claim too much: text can start with `true`.
fn recognises(head: &[u8]) -> bool {
    let has_signature = SIGNATURES.iter().any(|signature| head.starts_with(signature));
    let is_tag = |tag: &[u8]| tag.iter().all(|byte| (b' '..=b'~').contains(byte));
    has_signature
        && head.get(4) == Some(&0)
        && (head.starts_with(b"ttcf") || head.get(12..16).is_some_and(is_tag))
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::OutOfBounds => Self::input("its data is cut short or points outside itself"),
            other => Self::input(other),
        }
    }
}

fn open(input: Input, _: &Options) -> Result<Parts> {
    let data = input.into_bytes()?;
    if !SIGNATURES.iter().any(|signature| data.starts_with(signature)) {
        return Err(Error::input("not an OpenType font: it does not start like one"));
    }
    let face_count = match FileRef::new(&data).map_err(|e| Error::from(e).at("table directory"))? {
        FileRef::Font(_) => 1,
        FileRef::Collection(collection) => collection.len(),
    };

    // Faces of a collection often share one table of outlines, which is read once.
    let mut seen = HashSet::new();
    let mut stores = Vec::new();
    for index in 0..face_count {
        let store = Store::find(&data, index);
        if store.as_ref().map_or(true, |store| seen.insert(store.table.start)) {
            stores.push((index, store));
        }
    }
    let several = stores.len() > 1;
    Ok(Box::new(stores.into_iter().flat_map(move |(index, store)| {
        let variant: Option<Arc<str>> = several.then(|| format!("face {index}").into());
        match store.and_then(|store| Face::new(data.clone(), index, store, variant.clone())) {
            Ok(face) => face.into_parts(),
            Err(error) => Box::new(std::iter::once(Err(match variant {
                Some(face) => error.at(face),
                None => error,
            }))),
        }
    })))
}

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    PostScript,
    TrueType,
}

/// A face's table of outlines.
struct Store {
    flavour: Flavour,
    table: Range<usize>,
}

impl Store {
    fn find(data: &[u8], index: u32) -> Result<Self> {
        let font =
            FontRef::from_index(data, index).map_err(|e| Error::from(e).at("table directory"))?;
        let records = font.table_directory().table_records();
        let kinds = [
            (b"glyf", Flavour::TrueType),
            (b"CFF2", Flavour::PostScript),
            (b"CFF ", Flavour::PostScript),
        ];
        for (tag, flavour) in kinds {
            let tag = Tag::new(tag);
            let Some(record) = records.iter().find(|r| r.tag() == tag && r.length() > 0) else {
                continue;
            };
            let start = record.offset() as usize;
            let table = start..start.saturating_add(record.length() as usize);
            if table.end > data.len() {
                let cause = "it runs past the end of the file, which is cut short or damaged";
                return Err(Error::input(cause).at(format!("table {}", tag.to_string().trim())));
            }
            return Ok(Self { flavour, table });
        }
        match font.head() {
            Ok(_) => Err(Error::foreign("a font without outlines: no glyf, CFF or CFF2 table")),
            Err(_) if font.table_data(Tag::new(b"bhed")).is_some() => {
                Err(Error::foreign("a bitmap font"))
            }
            Err(_) => Err(Error::input("its table directory is cut short or damaged")),
        }
    }
}

/// One set of outlines, and what its parts share.
struct Face {
    data: Bytes,
    index: u32,
    store: Store,
    names: GlyphNames,
    variant: Option<Arc<str>>,
}

impl Face {
    fn new(data: Bytes, index: u32, store: Store, variant: Option<Arc<str>>) -> Result<Self> {
        let font = FontRef::from_index(&data, index)?;
        let names = match store.flavour {
            Flavour::PostScript => {
                GlyphNames::of_cff(&font, cff::Outlines::new(&data[store.table.clone()])?.font())
            }
            Flavour::TrueType => GlyphNames::of_post(&font, glyf::Outlines::new(&font)?.count()),
        };
        Ok(Self { data, index, store, names, variant })
    }

    fn into_parts(self) -> Parts {
        let glyphs = self.names.count();
        let part_count = self.store.table.len().div_ceil(PART_BYTES);
        let step = glyphs.div_ceil(part_count).max(1);
        let share = (self.store.table.len() / part_count) as u64;
        let face = Arc::new(self);
        Box::new((0..glyphs).step_by(step).map(move |first| {
            let face = face.clone();
            Ok(Part::new(share, move || face.read(first..glyphs.min(first + step))))
        }))
    }

    fn read(&self, glyphs: Range<usize>) -> Result<Piece> {
        Ok(match self.store.flavour {
            Flavour::PostScript => {
                let mut outlines = cff::Outlines::new(&self.data[self.store.table.clone()])?;
                self.draw_each(glyphs, |glyph, pen| outlines.draw(glyph, pen))
            }
            Flavour::TrueType => {
                let font = FontRef::from_index(&self.data, self.index)?;
                let mut outlines = glyf::Outlines::new(&font)?;
                self.draw_each(glyphs, |glyph, pen| outlines.draw(glyph, pen))
            }
        })
    }

    fn draw_each(
        &self,
        glyphs: Range<usize>,
        mut draw: impl FnMut(GlyphId, &mut Pen) -> Result<()>,
    ) -> Piece {
        let mut pen = Pen::default();
        for glyph in glyphs {
            let item = Item {
                name: self.names.get(glyph),
                variant: self.variant.clone(),
                ..Item::default()
            };
            pen.item("glyph", item, |pen| draw(GlyphId::new(glyph as u32), pen));
        }
        pen.finish()
    }
}
