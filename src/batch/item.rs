//! The glyph, element or entity to which a run of rows belongs.

use std::ops::Range;
use std::sync::Arc;

use super::SplineFacts;
use crate::error::Error;
use crate::segment::Point;

/// A glyph, an element or an entity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Item {
    pub name: String,
    /// The line of the file on which it starts, from 1, if the file is text.
    pub line: Option<u64>,
    /// The file that holds it, if that is not the input itself. The path starts from the input, so
    /// a designspace's glyphs are under `..`.
    pub source_file: Option<Arc<str>>,
    /// The characters that a glyph stands for. Only an audit is told them.
    pub codepoints: Vec<u32>,
    /// A glyph's number in a compiled font. Likewise.
    pub glyph_id: Option<u32>,
    /// Set if the file holds it, but never shows it. A scan still gives its rows.
    pub unused: Option<Unused>,
    /// Which of the file's several sets of outlines: a face, location, master or layer.
    pub variant: Option<Arc<str>>,
    /// Set if it is a variable font at one location.
    pub location_kind: Option<LocationKind>,
    pub scale: ItemScale,
    pub paint: Paint,
    pub spline: Option<Arc<SplineFacts>>,
    /// Its rows in the batch.
    pub rows: Range<usize>,
    /// Its lines in the batch.
    pub lines: Range<usize>,
}

/// Why an item never reaches the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unused {
    /// A glyph that is not exported, and is no component of one that is.
    NotExported,
    /// A glyph in a background, backup or inactive layer, from which no font is built.
    SpareLayer,
    /// An element that is not displayed.
    Hidden,
    /// A curve that a CAD model leaves out, or the part of one that is trimmed away.
    NotInModel,
}

/// How an item's contours become ink.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Paint {
    /// Its curves are strokes, routes or pieces of other outlines.
    #[default]
    Unfilled,
    NonZero,
    EvenOdd,
    /// By the non-zero rule, once the exporter has erased its open corners.
    WithoutOpenCorners,
    /// It is filled, but some of its contours are not known.
    Unknown,
}

/// A straight segment. It gives no row, but an audit needs the whole outline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    /// Its contour and segment.
    pub place: (i32, i64),
    pub ends: [Point; 2],
}

/// What a location is to a variable font.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LocationKind {
    Master,
    /// No master, in a reading that takes in every master too.
    Between,
    /// Where the user asked to look.
    Chosen,
}

/// What kind of file an item is from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Medium {
    Font,
    FontSource,
    /// Its y axis points down.
    Drawing,
    Cad,
    #[default]
    Table,
}

/// How large an item's coordinates are to the eye.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ItemScale {
    pub medium: Medium,
    /// The font's em, or the drawing's longer side, if the file says.
    pub size: Option<f64>,
    /// From the item's coordinates to those of `size`, as SVG's `matrix(a b c d e f)`.
    pub transform: Option<[f64; 6]>,
}

impl Item {
    /// Names the item as the place of an error, as in `glyph a`, and then its variant.
    pub fn error(&self, kind: &str, error: Error) -> Error {
        self.variant.iter().fold(error.at(format_args!("{kind} {}", self.name)), Error::at)
    }
}

impl ItemScale {
    pub fn new(medium: Medium, size: f64) -> Self {
        Self { medium, size: (size > 0.0).then_some(size), transform: None }
    }
}
