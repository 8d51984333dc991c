//! The SVG documents of a colour font, which the reader of SVG files reads one by one.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytes::Bytes;
use skrifa::raw::tables::svg::Svg;
use skrifa::raw::{FontRead, ReadError};

use super::names::GlyphNames;
use super::{parts_at, tables};
use crate::batch::Origin;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::read::{Input, InputLocation, ParsedPart, Part, Parts, svg};

pub(super) const TAG: &str = "SVG ";

/// Leaves room within an item's name for the element's own.
const GLYPH_NAME_BYTES: usize = limits::NAME_BYTES / 4;

pub(super) fn open(table: &Bytes, names: &GlyphNames, variant: Arc<str>, em: f64) -> Result<Parts> {
    let name = |glyph: u16| {
        let name = names.get(glyph.into());
        if name.len() <= GLYPH_NAME_BYTES { name } else { GlyphNames::Unnamed(0).get(glyph.into()) }
    };
    let labelled =
        documents(table).map_err(tables::within(TAG))?.into_iter().map(|([first, last], text)| {
            (
                if first == last {
                    name(first)
                } else {
                    format!("{} to {}", name(first), name(last))
                },
                text,
            )
        });
    Ok(Box::new(labelled.collect::<Vec<_>>().into_iter().flat_map(move |(glyphs, text)| {
        let place = format!("{}, glyph {glyphs}", tables::place(TAG));
        let stored_bytes = text.as_ref().map_or(0, |text| text.len() as u64);
        let parts = text
            .ok_or(ReadError::OutOfBounds.into())
            .and_then(|text| svg::open_embedded(Input::open(&InputLocation::Memory(text), false)?));
        let document =
            Arc::new(Document { glyphs, place: place.clone(), variant: variant.clone(), em });
        parts_at(Some(place), parts.map_err(as_damage)).map(move |part| {
            let (Part { bytes, cost, read }, document) =
                (part.map_err(as_damage)?, document.clone());
            let read = Box::new(move || document.adopt(read()));
            Ok(Part { bytes: bytes.min(stored_bytes), cost, read })
        })
    })))
}

/// The first and last glyph that a document serves.
type Served = [u16; 2];

/// Each document once; `None` if it is misplaced.
fn documents(table: &Bytes) -> Result<Vec<(Served, Option<Bytes>)>, ReadError> {
    let svg = Svg::read(table[..].into())?;
    let list = svg.svg_document_list()?;
    if list.document_records().len() != usize::from(list.num_entries()) {
        return Err(ReadError::OutOfBounds);
    }
    let mut served = BTreeMap::new();
    for record in list.document_records() {
        let [first, last] = [record.start_glyph_id(), record.end_glyph_id()].map(|id| id.to_u16());
        let place = (record.svg_doc_offset() as usize, record.svg_doc_length() as usize);
        let glyphs = served.entry(place).or_insert([first, last]);
        *glyphs = [glyphs[0].min(first), glyphs[1].max(last)];
    }
    // Documents that overlap could have the same bytes read over and over.
    let mut free_from = 0;
    let documents = served.into_iter().map(|((start, length), glyphs)| {
        let text = list.offset_data().as_bytes().get(start..).and_then(|rest| rest.get(..length));
        let text = text.filter(|_| start >= free_from).inspect(|_| free_from = start + length);
        (glyphs, text.map(|text| table.slice_ref(text)))
    });
    let mut documents: Vec<_> = documents.collect();
    documents.sort_by_key(|(glyphs, _)| *glyphs);
    match documents.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        true => Err(ReadError::MalformedData("it gives the same glyphs two documents")),
        false => Ok(documents),
    }
}

/// A document that is not SVG does not make the font a file to pass over.
fn as_damage(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Foreign => error.place().iter().fold(Error::input(error.reason()), Error::at),
        _ => error,
    }
}

struct Document {
    glyphs: String,
    place: String,
    variant: Arc<str>,
    em: f64,
}

impl Document {
    /// Makes the items and errors of a drawing those of the font.
    fn adopt(&self, parsed: Result<ParsedPart>) -> Result<ParsedPart> {
        let mut parsed = parsed.map_err(|error| as_damage(error).at(&self.place))?;
        parsed.problems = parsed.problems.into_iter().map(|error| error.at(&self.place)).collect();
        if let Origin::Outlines { items, .. } = &mut parsed.batch.origin {
            for item in items {
                item.name = format!("{}: {}", self.glyphs, item.name);
                item.name.truncate(item.name.floor_char_boundary(limits::NAME_BYTES));
                let variant = match &item.variant {
                    Some(step) => format!("{}, {step}", self.variant).into(),
                    None => self.variant.clone(),
                };
                (item.variant, item.line) = (Some(variant), None);
                item.scale.size = item.scale.size.or((self.em > 0.0).then_some(self.em));
            }
        }
        Ok(parsed)
    }
}
