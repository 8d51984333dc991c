//! CFF and CFF2 outlines, in their 16.16 coordinates and without the font matrix.

use skrifa::GlyphId;
use skrifa::raw::ps::cff::{CffFontRef, Subfont};
use skrifa::raw::ps::charstring::CommandSink;
use skrifa::raw::types::Fixed;

use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::segment::Point;

pub(super) struct Outlines<'a> {
    font: CffFontRef<'a>,
    /// The last subfont used, since neighbouring glyphs mostly share one.
    subfont: Option<(u16, Subfont)>,
}

impl<'a> Outlines<'a> {
    pub fn new(table: &'a [u8]) -> Result<Self> {
        let font = CffFontRef::new(table, 0, None).map_err(|e| Error::input(e).at("table CFF"))?;
        Ok(Self { font, subfont: None })
    }

    pub fn font(&self) -> &CffFontRef<'a> {
        &self.font
    }

    pub fn draw(&mut self, glyph: GlyphId, pen: &mut Pen) -> Result<()> {
        let index = self.font.subfont_index(glyph);
        let index = index.ok_or_else(|| Error::input("FDSelect gives it no font dictionary"))?;
        let subfont = match self.subfont {
            Some((known, subfont)) if known == index => subfont,
            _ => self
                .font
                .subfont(index, &[])
                .map_err(|e| Error::input(e).at("private dictionary"))?,
        };
        self.subfont = Some((index, subfont));
        let mut sink = Sink { pen, in_component: false };
        let drawn = self.font.evaluate_charstring(&subfont, glyph, &[], &mut sink);
        drawn.map(drop).map_err(|error| Error::input(format!("bad charstring: {error}")))
    }
}

struct Sink<'a> {
    pen: &'a mut Pen,
    /// The base and accent of a `seac` glyph are read where they are stored, not again here.
    in_component: bool,
}

#[inline]
fn point(x: Fixed, y: Fixed) -> Point {
    [x, y].map(|value| f64::from(value.to_bits()) / 65536.0)
}

impl CommandSink for Sink<'_> {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        if !self.in_component {
            self.pen.move_to(point(x, y));
        }
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        if !self.in_component {
            self.pen.line_to(point(x, y));
        }
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        if !self.in_component {
            self.pen.cubic_to(point(x1, y1), point(x2, y2), point(x, y));
        }
    }

    fn close(&mut self) {
        self.pen.close();
    }

    /// The interpreter calls this only as it enters a component.
    fn clear_hints(&mut self) {
        self.in_component = true;
    }
}
