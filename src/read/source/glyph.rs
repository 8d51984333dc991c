//! A glyph as every kind of source gives it: its stored layers, and which of them are masters.

use std::sync::Arc;

use super::oddities::Oddities;
use super::outline::{Outline, Use};
use super::space::Position;
use crate::batch::{Item, ItemScale, Paint};
use crate::error::{Error, Result};

pub(super) struct SourceGlyph {
    pub name: String,
    pub codepoints: Vec<u32>,
    pub is_exported: bool,
    pub layers: Vec<Layer>,
    pub designs: Vec<LayerGroup>,
    pub oddities: Oddities,
}

pub(super) struct Layer {
    pub variant: Option<Arc<str>>,
    pub scale: ItemScale,
    pub paint: Paint,
    pub line: Option<u64>,
    /// As [`Item::source_file`].
    pub file: Option<Arc<str>>,
    /// No font is built from it.
    pub is_spare: bool,
    /// If it is blank, the glyph is meant to be blank there, and is not merely left out.
    pub may_be_blank: bool,
    pub outline: Result<Outline>,
}

/// The layers that become one glyph of a variable font: the plain glyph, an alternate or a colour.
#[derive(Default)]
pub(super) struct LayerGroup {
    /// What font compilers add to the glyph's name, after a dot.
    pub suffix: Option<String>,
    /// For an alternate, the range on each axis in which it is shown.
    pub region: Vec<[f64; 2]>,
    /// Indices of layers, and where each stands.
    pub masters: Vec<(usize, Position)>,
}

impl SourceGlyph {
    /// A glyph that is read alone, or of which no more than an error is known.
    pub fn of_one_layer(name: &str, is_exported: bool, outline: Result<Outline>) -> Self {
        let layer = Layer {
            variant: None,
            scale: ItemScale::default(),
            paint: Paint::NonZero,
            line: None,
            file: None,
            is_spare: false,
            may_be_blank: true,
            outline,
        };
        Self {
            name: name.to_owned(),
            codepoints: Vec::new(),
            is_exported,
            layers: vec![layer],
            designs: Vec::new(),
            oddities: Oddities::default(),
        }
    }

    /// Names this glyph as the place of an error.
    pub fn place(&self, error: Error) -> Error {
        error.at(format_args!("glyph {}", self.name))
    }

    /// The glyphs that a font with this one shows as parts of it.
    pub fn uses(&self) -> Vec<(String, Use)> {
        let built = self.layers.iter().filter(|layer| !layer.is_spare);
        built.flat_map(|layer| &layer.outline).flat_map(Outline::uses).collect()
    }
}

impl Layer {
    /// `glyph` is what all the glyph's layers share.
    pub fn item(&self, glyph: &Item) -> Item {
        Item {
            variant: self.variant.clone(),
            scale: self.scale,
            paint: if glyph.paint == Paint::Unfilled { glyph.paint } else { self.paint },
            line: self.line,
            source_file: self.file.clone(),
            ..glyph.clone()
        }
    }

    /// False if it is damaged.
    pub fn is_blank(&self) -> bool {
        self.outline.as_ref().is_ok_and(|outline| outline.drawing.is_blank())
    }

    /// Names this layer as the place of an error.
    pub fn place(&self, error: Error) -> Error {
        self.variant.iter().fold(error, Error::at)
    }
}
