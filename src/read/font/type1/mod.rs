//! PostScript Type 1 fonts.
//!
//! skrifa's `Type1Font` does not hand out the glyphs' charstrings, without which their work cannot
//! be counted, and it refuses fonts that others read. So only its interpreter is used.

mod program;
mod tokens;

use std::sync::Arc;

use skrifa::GlyphId;
use skrifa::raw::model::Error as FontError;
use skrifa::raw::ps::charstring::{CharstringContext, CharstringKind};
use skrifa::raw::types::{F2Dot14, Fixed};

use self::program::{Program, Subroutines};
use super::budget::{self, Budget};
use super::charstring::{Interpreter, Sink};
use super::face::Face;
use super::names::{GlyphNames, Keeper};
use super::outlines::{Deltas, Font, Outlines};
use super::variation::Instance;
use super::{BYTE_ORDER_MARK, after, parts_at};
use crate::error::{Error, Result};
use crate::glyph::Drawing;
use crate::read::pen::Pen;
use crate::read::{Parts, ReadOptions};

/// PostScript fonts of any type, so that those which we cannot read are named.
const SIGNATURES: [&[u8]; 5] = [
    b"%!PS-AdobeFont",
    b"%!FontType",
    b"%!PS-Adobe-3.0 Resource-Font",
    b"%!PS-Adobe-3.0 Resource-CIDFont",
    b"%!PS-TrueTypeFont",
];

/// A segment of a .pfb file starts with the mark, its kind and its length.
const SEGMENT_MARK: u8 = 0x80;
const TEXT: u8 = 1;
const BINARY: u8 = 2;

const PLAIN_EM: f64 = 1000.0;

pub(super) fn recognises(head: &[u8]) -> bool {
    let text = segments(head).next().map_or(head, |(_, text)| text);
    SIGNATURES.iter().any(|signature| from_start(text).starts_with(signature))
}

/// Without what an editor may have put before the first line.
fn from_start(text: &[u8]) -> &[u8] {
    text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).trim_ascii_start()
}

/// The kind and the bytes of each segment. A file that has none is one segment of text.
fn segments(mut data: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    let whole = (data.first() != Some(&SEGMENT_MARK)).then_some((TEXT, data));
    whole.into_iter().chain(std::iter::from_fn(move || {
        let [SEGMENT_MARK, kind, rest @ ..] = data else { return None };
        let (length, rest) = rest.split_first_chunk()?;
        let segment;
        (segment, data) = rest.split_at(rest.len().min(u32::from_le_bytes(*length) as usize));
        Some((*kind, segment))
    }))
}

pub(super) fn open(data: &[u8], options: &ReadOptions) -> Result<Parts> {
    open_segments(segments(data), None, options)
}

/// `variant` tells the font from the file's others, if there are any.
pub(super) fn open_segments<'a>(
    segments: impl Iterator<Item = (u8, &'a [u8])>,
    variant: Option<&str>,
    options: &ReadOptions,
) -> Result<Parts> {
    let (mut text, mut cipher) = (Vec::new(), Vec::new());
    for (kind, segment) in segments {
        match kind {
            TEXT => text.extend_from_slice(segment),
            BINARY => cipher.extend_from_slice(segment),
            _ => {}
        }
    }
    let mut program = parse(from_start(&text), &cipher)?;
    let is_cut_short = program.is_cut_short;
    let sets = std::mem::take(&mut program.charstrings);
    let program = Arc::new(program);
    let (length, count) =
        ((text.len() + cipher.len()) as u64, sets.iter().map(Vec::len).sum::<usize>() as u64);

    let mut parts = Vec::new();
    for (set, glyphs) in sets.into_iter().enumerate() {
        let later_set = (set > 0).then(|| format!("set {set}"));
        let variant = variant
            .map(str::to_owned)
            .into_iter()
            .chain(later_set)
            .reduce(|a, b| format!("{a} {b}"));
        let share = |amount| budget::share(amount, glyphs.len() as u64, count);
        let (bytes, steps) = (share(length), share(budget::allowance(length)));
        let (names, charstrings) = glyphs.into_iter().unzip();
        let mut problems = Vec::new();
        let face = Face {
            font: Box::new(Type1 { program: program.clone(), set, charstrings }),
            names: GlyphNames::distinct(names, Keeper::Last, &mut problems),
            instances: vec![Instance::as_stored(variant.as_deref())],
            bytes,
            steps,
            is_audit: options.is_audit,
            keeps_lines: options.is_for_totals,
            problems,
        };
        parts.push(parts_at(variant, face.into_parts()));
    }
    Ok(after(is_cut_short.then(damaged), Box::new(parts.into_iter().flatten())))
}

fn parse(text: &[u8], cipher: &[u8]) -> Result<Program> {
    if !text.starts_with(b"%!") {
        return Err(Error::input("not a Type 1 font: it does not start with %!"));
    }
    let program = Program::read(text, cipher);
    let kind = match program.font_type {
        _ if program.is_cid_keyed => "a CID-keyed PostScript font".to_owned(),
        Some(1) | None if !program.charstrings.is_empty() => return Ok(program),
        None if text.starts_with(b"%!PS-Adobe-3.0 Resource-FontSet") => {
            "a CFF font set within PostScript".to_owned()
        }
        None if !recognises(text) => return Err(Error::input("PostScript, but not a Type 1 font")),
        Some(1) | None => return Err(damaged()),
        Some(other) => format!("a PostScript Type {other} font"),
    };
    Err(Error::input(format!("{kind}, which cuspid does not read")))
}

fn damaged() -> Error {
    Error::input("its Type 1 dictionaries are cut short or damaged")
}

/// One dictionary of charstrings.
struct Type1 {
    program: Arc<Program>,
    set: usize,
    charstrings: Vec<Option<Vec<u8>>>,
}

impl Type1 {
    fn run(&self, glyph: GlyphId, budget: &Budget, sink: &mut impl Sink) -> Result<()> {
        let code = self.charstrings[glyph.to_u32() as usize].as_ref();
        let code = code.ok_or_else(|| Error::input("it is not defined as a charstring"))?;
        Interpreter { subroutines: self, budget, step_cost: 1 }.draw(code, None, sink)
    }

    fn subroutines(&self) -> Option<&Subroutines> {
        self.program.subroutines.get(self.set).or(self.program.subroutines.last())
    }
}

impl Font for Type1 {
    fn outlines<'a>(&'a self, _: &'a [F2Dot14]) -> Result<Box<dyn Outlines + 'a>> {
        Ok(Box::new(self))
    }
}

impl Outlines for &Type1 {
    fn length(&self, glyph: GlyphId) -> usize {
        self.charstrings[glyph.to_u32() as usize].as_ref().map_or(0, Vec::len)
    }

    fn em(&mut self, _: GlyphId) -> f64 {
        self.program.em.unwrap_or(PLAIN_EM)
    }

    fn draw(&mut self, glyph: GlyphId, budget: &Budget, pen: &mut Pen) -> Result<()> {
        self.run(glyph, budget, pen)
    }

    fn read(&mut self, glyph: GlyphId, budget: &Budget, default: &mut Drawing) -> Result<Deltas> {
        self.run(glyph, budget, default).map(|()| Deltas::NONE)
    }
}

impl CharstringContext for Type1 {
    fn kind(&self) -> CharstringKind {
        CharstringKind::Type1
    }

    /// `Interpreter` answers this itself.
    fn seac_components(&self, _: i32, _: i32) -> Result<[&[u8]; 2], FontError> {
        Err(FontError::MissingResource)
    }

    fn global_subr(&self, _: i32) -> Result<&[u8], FontError> {
        Err(FontError::MissingResource)
    }

    fn subr(&self, index: i32) -> Result<&[u8], FontError> {
        self.subroutines()
            .and_then(|all| all.get(&index))
            .map(Vec::as_slice)
            .ok_or(FontError::Malformed)
    }

    fn weight_vector(&self) -> &[Fixed] {
        &self.program.weights
    }

    fn build_char_len(&self) -> usize {
        self.program.scratch_length
    }
}
