//! Audits a font's glyphs as point pens record them, with their components.

use std::collections::HashMap;

use super::in_memory::audit_font;
use super::{Config, Report};
use crate::batch::{Item, ItemScale, Medium, Paint};
use crate::error::{Error, Result};
use crate::glyph::{BaseCache, Component, Drawing, Glyph, NodeKind};

/// What the findings have as their file.
const FILE: &str = "glyphs";

const NODE_KINDS: [NodeKind; 5] =
    [NodeKind::OffCurve, NodeKind::Move, NodeKind::Line, NodeKind::Curve, NodeKind::Quadratic];

/// One glyph of a glyph set.
#[derive(Debug)]
pub struct PenGlyph {
    /// Its key in the set.
    pub name: String,
    /// The characters that it stands for.
    pub codepoints: Vec<u32>,
    /// A node's kind is 0 if it is off the curve, and then `move`, `line`, `curve` and `qcurve`.
    pub contours: Vec<Vec<([f64; 2], u8)>>,
    /// Each base's name, with its matrix.
    pub components: Vec<(String, [f64; 6])>,
    /// Why it could not be drawn.
    pub failure: Option<String>,
}

impl PenGlyph {
    fn drawing(&self, is_compiled: bool) -> Result<Drawing> {
        if let Some(cause) = &self.failure {
            return Err(Error::input(cause));
        }
        let mut drawing = Drawing { is_compiled, ..Drawing::default() };
        for contour in &self.contours {
            let nodes = contour.iter().map(|&(point, kind)| (point, NODE_KINDS[usize::from(kind)]));
            drawing.push_contour(nodes, 0, None);
        }
        let matrices = self.components.iter().flat_map(|(_, matrix)| matrix);
        if !drawing.points.iter().flatten().chain(matrices).all(|value| value.is_finite()) {
            return Err(Error::input("a coordinate is not a finite number"));
        }
        let component = |(base, matrix): &(String, [f64; 6])| Component {
            base: base.as_str().into(),
            transform: Some(*matrix),
        };
        drawing.components = self.components.iter().map(component).collect();
        Ok(drawing)
    }
}

/// Audits the glyphs as those of a static font. Only in a source is a mirrored component turned
/// back, so `is_compiled` says which this is.
pub fn audit_glyph_set(
    glyphs: &[PenGlyph],
    units_per_em: f64,
    is_compiled: bool,
    config: &Config,
) -> Report {
    let (mut drawn, mut problems) = (Vec::new(), Vec::new());
    for glyph in glyphs {
        let item = Item {
            name: glyph.name.clone(),
            codepoints: glyph.codepoints.clone(),
            scale: ItemScale::new(Medium::Font, units_per_em),
            paint: Paint::NonZero,
            ..Item::default()
        };
        match glyph.drawing(is_compiled) {
            Ok(drawing) => drawn.push((item, drawing)),
            Err(error) => problems.push(item.error("glyph", error).in_file(FILE)),
        }
    }
    let indices: HashMap<&str, usize> =
        drawn.iter().map(|(item, _)| &*item.name).zip(0..).collect();
    let alone = |index: usize| Glyph::of_one_layer(drawn[index].0.clone(), drawn[index].1.clone());
    let bases = BaseCache::default();
    let with_bases = |index: usize| {
        let mut glyph = alone(index);
        bases.attach(&mut glyph, &|name| indices.get(name).copied(), &mut |base| Some(alone(base)));
        glyph
    };
    let inked = (0..drawn.len()).filter(|&index| !drawn[index].1.is_blank());
    audit_font(FILE, inked.map(with_bases), problems, config)
}
