//! What each format of outlines must offer.

use skrifa::GlyphId;
use skrifa::raw::types::F2Dot14;

use super::budget::Budget;
use crate::error::{Error, Result};
use crate::glyph::{Delta, Drawing, Region, Rounding};
use crate::limits::DELTA_POINTS;
use crate::read::pen::Pen;
use crate::segment::Point;

/// What the parts of a face share.
pub(super) trait Font: Send + Sync {
    /// With no coordinates, the outlines as they are stored.
    fn outlines<'a>(&'a self, coordinates: &'a [F2Dot14]) -> Result<Box<dyn Outlines + 'a>>;

    /// Pairs of a glyph and a code point that it stands for.
    fn characters(&self) -> Vec<(u32, u32)> {
        Vec::new()
    }
}

/// One part's reader of glyphs.
pub(super) trait Outlines {
    /// The glyph's own bytes, without subroutines; 0 if it cannot be found.
    fn length(&self, glyph: GlyphId) -> usize;

    /// Units per em in the glyph's stored coordinates.
    fn em(&mut self, glyph: GlyphId) -> f64;

    /// For a scan: draws the glyph's own contours at the reader's coordinates.
    fn draw(&mut self, glyph: GlyphId, budget: &Budget, pen: &mut Pen) -> Result<()>;

    /// For an audit: fills an empty drawing with the glyph as it is stored. A component's base is
    /// the number of its glyph. A reader that has coordinates also gives all the glyph's deltas.
    fn read(&mut self, glyph: GlyphId, budget: &Budget, default: &mut Drawing) -> Result<Deltas>;
}

/// How one glyph varies.
pub(super) struct Deltas {
    pub list: Vec<Delta>,
    pub rounding: Rounding,
}

impl Deltas {
    pub const NONE: Self = Self::new(Rounding::Double);

    pub const fn new(rounding: Rounding) -> Self {
        Self { list: Vec::new(), rounding }
    }

    /// A delta that moves nothing is left out.
    pub fn push(&mut self, region: Region, moves: Vec<Point>) -> Result<()> {
        if (self.list.len() + 1) * moves.len() > DELTA_POINTS {
            let cause = format!("its deltas move more points than the limit of {DELTA_POINTS}");
            return Err(Error::input(cause));
        }
        if moves.as_flattened().iter().any(|&value| value != 0.0) {
            self.list.push(Delta { region, moves });
        }
        Ok(())
    }
}
