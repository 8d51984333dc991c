//! OpenType files and collections: finds each distinct table that holds curves.

use std::collections::HashSet;

use bytes::Bytes;
use skrifa::raw::{FileRef, FontRef, ReadError, TableProvider};

use super::budget::{self, Budget};
use super::names::GlyphNames;
use super::store::{self, Store};
use super::{after, drawings, glyf, parts_at, tables};
use crate::error::{Error, Result};
use crate::read::{Parts, ReadOptions};

const TRUETYPE: &[u8] = b"\0\x01\0\0";
/// FreeType knows this from some old Chinese fonts, which are TrueType in all else.
const TRUETYPE_2: &[u8] = b"\0\x02\0\0";
const SIGNATURES: [&[u8]; 5] = [b"OTTO", TRUETYPE, TRUETYPE_2, b"true", b"ttcf"];

/// Tables of curves that we cannot read, and what they hold.
const UNREAD_TABLES: [(&str, &str); 3] = [
    ("hvgl", "Apple's hierarchical variable outlines"),
    ("TYP1", "a Type 1 font within OpenType"),
    ("CID ", "a CID-keyed Type 1 font"),
];

/// The signatures alone would claim too much: text can start with `true`.
pub(super) fn recognises(head: &[u8]) -> bool {
    let has_signature = SIGNATURES.iter().any(|signature| head.starts_with(signature));
    let is_tag = |tag: &[u8]| tag.iter().all(|byte| (b' '..=b'~').contains(byte));
    has_signature
        && head.get(4) == Some(&0)
        && (head.starts_with(b"ttcf") || head.get(12..16).is_some_and(is_tag))
}

pub(super) fn open(file: Bytes, options: &ReadOptions) -> Result<Parts> {
    let length = file.len() as u64;
    if let Some(rest) = file.strip_prefix(TRUETYPE_2) {
        let warning = Error::warning("its version is 2, and it is read as TrueType, which is 1");
        return Ok(after([warning], open([TRUETYPE, rest].concat().into(), options)?));
    }
    open_all(&[file], length, options)
}

/// Fonts or collections that lie in one file of `length` bytes.
pub(super) fn open_all(files: &[Bytes], length: u64, options: &ReadOptions) -> Result<Parts> {
    let budget = Budget::new(budget::allowance(length));
    let mut search = Search { options, budget, seen: HashSet::new() };
    let (mut faces, mut count) = (Vec::new(), 0);
    for file in files {
        let held = match face_count(file) {
            Ok(held) => (0..held).map(|index| search.face(file, index)).collect::<Result<_>>()?,
            Err(error) => vec![vec![Err(error)]],
        };
        for holdings in held {
            faces.extend((!holdings.is_empty()).then_some((count, holdings)));
            count += 1;
        }
    }

    let size = |holding: &Holding| match holding {
        Holding::Outlines { bytes, .. } => *bytes,
        Holding::Drawings { .. } => 0,
    };
    let total: u64 = faces.iter().flat_map(|(_, holdings)| holdings).flatten().map(size).sum();
    let steps = budget::allowance(total.min(length));
    let several = faces.len() > 1;
    let named = faces.into_iter().flat_map(move |(number, holdings)| {
        let face = several.then(|| format!("face {number}"));
        holdings.into_iter().map(move |holding| (face.clone(), holding))
    });
    let options = options.clone();
    Ok(Box::new(named.flat_map(move |(face, holding)| {
        let with_table =
            |tag| face.iter().cloned().chain([tables::place(tag)]).collect::<Vec<_>>().join(" ");
        let parts = holding.and_then(|holding| match holding {
            Holding::Outlines { store, is_main, bytes } => {
                let variant = if is_main { face.clone() } else { Some(with_table(store.tag)) };
                let steps = budget::share(steps, bytes, total);
                store.into_face(variant.as_deref(), bytes, steps, &options)?.into_parts()
            }
            Holding::Drawings { table, main, em } => {
                let names = main.and_then(|store| store.names(&mut Vec::new()).ok());
                let names = names.unwrap_or(GlyphNames::Unnamed(0));
                drawings::open(&table, &names, with_table(drawings::TAG).into(), em)
            }
        });
        parts_at(face, parts)
    })))
}

fn face_count(file: &[u8]) -> Result<u32> {
    if !SIGNATURES.iter().any(|signature| file.starts_with(signature)) {
        return Err(Error::input("not an OpenType font: it does not start like one"));
    }
    let count = match FileRef::new(file).map_err(in_directory)? {
        FileRef::Font(_) => 1,
        FileRef::Collection(collection) => collection.len(),
    };
    if count == 0 || count as usize > file.len() / size_of::<u32>() {
        return Err(in_directory(ReadError::OutOfBounds));
    }
    Ok(count)
}

fn in_directory(error: ReadError) -> Error {
    Error::from(error).at("table directory")
}

/// A table with curves in it.
enum Holding {
    Outlines {
        store: Store,
        is_main: bool,
        bytes: u64,
    },
    /// `main` names the glyphs.
    Drawings {
        table: Bytes,
        main: Option<Store>,
        em: f64,
    },
}

/// Faces of a collection often share their tables, which are read once.
struct Search<'a> {
    options: &'a ReadOptions,
    budget: Budget,
    /// Sets of tables, each by its address and length.
    seen: HashSet<Vec<(usize, usize)>>,
}

impl Search<'_> {
    /// What a face adds to those before it. Only the work limit ends the search.
    fn face(&mut self, file: &Bytes, index: u32) -> Result<Vec<Result<Holding>>> {
        let font = match FontRef::from_index(file, index) {
            Ok(font) => font,
            Err(error) => return self.spend(1).map(|()| vec![Err(in_directory(error))]),
        };
        self.spend(font.table_directory().table_records().len())?;
        let store = |tag| Store { file: file.clone(), index, tag };
        let mut found = Vec::new();

        let mut tags: Vec<&str> =
            store::TAGS.into_iter().filter(|tag| tables::has(&font, tag)).collect();
        if tags.len() > 1 && tags[0] == "glyf" && glyf::is_stub(&font) {
            let warning = Error::warning("it is a stub beside the real outlines");
            found.push(Err(warning.at(tables::place(tags.remove(0)))));
        }
        let stubs = found.len();
        for &tag in &tags {
            let store = store(tag);
            if let Some(Err(error)) = tables::bytes(&font, tag) {
                found.push(Err(error));
            } else if let Some(bytes) = self.size_if_new(&font, &store.tags(&font, self.options))? {
                found.push(Ok(Holding::Outlines { store, is_main: tag == tags[0], bytes }));
            }
        }
        if found.len() == stubs {
            found.clear();
        } else if tables::has(&font, "VARC") {
            let cause = "its composites give no rows; their components are read where they are \
                         stored, and not at the locations that it gives them";
            found.push(Err(Error::warning(cause).at("table VARC")));
        }

        let mut has_curves = !tags.is_empty();
        if let Some(table) = tables::bytes(&font, drawings::TAG) {
            has_curves = true;
            if table.is_err() || self.size_if_new(&font, &[drawings::TAG])?.is_some() {
                let main = tags.first().map(|tag| store(tag));
                let em = font.head().map_or(0.0, |head| head.units_per_em().into());
                found.push(table.map(|table| Holding::Drawings {
                    table: file.slice_ref(table),
                    main,
                    em,
                }));
            }
        }
        for (tag, content) in UNREAD_TABLES.iter().filter(|(tag, _)| tables::has(&font, tag)) {
            has_curves = true;
            let cause = format!("it holds {content}, which cuspid does not read");
            found.push(Err(Error::input(cause).at(tables::place(tag))));
        }
        found.extend((!has_curves).then(|| Err(why_no_outlines(&font))));
        Ok(found)
    }

    /// The size of these tables together, unless an earlier face has the very same.
    fn size_if_new(&mut self, font: &FontRef<'_>, tags: &[&str]) -> Result<Option<u64>> {
        let tables = tags.iter().filter_map(|tag| tables::bytes(font, tag)?.ok());
        let places: Vec<_> = tables.map(|table| (table.as_ptr().addr(), table.len())).collect();
        let bytes = places.iter().map(|(_, length)| length).sum();
        if !self.seen.insert(places) {
            return Ok(None);
        }
        self.spend(bytes).map(|()| Some(bytes as u64))
    }

    fn spend(&self, steps: usize) -> Result<()> {
        self.budget.spend(steps).map_err(|error| error.at("table directory"))
    }
}

fn why_no_outlines(font: &FontRef<'_>) -> Error {
    let records = font.table_directory().table_records();
    let is_lost = |tag: &&str| {
        // The last entry of the index is the size of the outlines.
        let index = tables::bytes(font, super::loca::index_tag(tag)).and_then(Result::ok);
        let places_glyphs =
            index.is_some_and(|index| index.iter().rev().take(4).any(|&byte| byte != 0));
        places_glyphs && !records.iter().any(|record| record.tag() == *tag)
    };
    if let Some(tag) = ["GLYF", "glyf"].into_iter().find(is_lost) {
        return Error::input("it is missing, though the font has its index").at(tables::place(tag));
    }
    match font.head() {
        Ok(_) => Error::foreign("a font without outlines: no glyf, GLYF, CFF, CFF2 or SVG table"),
        Err(_) if tables::has(font, "bhed") => Error::foreign("a bitmap font"),
        Err(_) => Error::input("its table directory is cut short or damaged"),
    }
}
