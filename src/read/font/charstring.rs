//! Runs Type 1 and Type 2 charstrings, in their 16.16 coordinates and without the font matrix.

use skrifa::raw::model::Error as FontError;
use skrifa::raw::ps::cff::blend::BlendState;
use skrifa::raw::ps::charstring::{self, CharstringContext, CharstringKind, CommandSink};
use skrifa::raw::types::Fixed;

use super::budget::{Budget, steps_to_read};
use crate::error::{Error, Result};
use crate::glyph::Drawing;
use crate::read::pen::Pen;
use crate::segment::Point;

/// Counts the charstrings that the interpreter is handed, whether or not they draw.
pub(super) struct Interpreter<'a, C> {
    pub subroutines: &'a C,
    pub budget: &'a Budget,
    /// What each step counts for.
    pub step_cost: usize,
}

impl<C: CharstringContext> Interpreter<'_, C> {
    pub fn draw(
        &self,
        code: &[u8],
        blend: Option<BlendState<'_>>,
        sink: &mut impl Sink,
    ) -> Result<()> {
        let drawn =
            self.counted(code).and_then(|code| charstring::evaluate(self, blend, code, sink));
        drawn.map(drop).map_err(|error| match error {
            FontError::LimitExceeded => Error::input(
                "its charstring passes the limit of 10 nested calls or a million operations",
            ),
            other => Error::input(format!("bad charstring: {other}")),
        })
    }

    #[inline]
    fn counted<'c>(&self, code: &'c [u8]) -> Result<&'c [u8], FontError> {
        let spent = self.budget.spend(steps_to_read(code.len()).saturating_mul(self.step_cost));
        spent.map(|()| code).map_err(|_| FontError::LimitExceeded)
    }
}

impl<C: CharstringContext> CharstringContext for Interpreter<'_, C> {
    fn kind(&self) -> CharstringKind {
        self.subroutines.kind()
    }

    /// The base and accent of a `seac` glyph are read where they are stored, not again here.
    fn seac_components(&self, _: i32, _: i32) -> Result<[&[u8]; 2], FontError> {
        Ok([&[], &[]])
    }

    fn global_subr(&self, index: i32) -> Result<&[u8], FontError> {
        self.counted(self.subroutines.global_subr(index)?)
    }

    fn subr(&self, index: i32) -> Result<&[u8], FontError> {
        self.counted(self.subroutines.subr(index)?)
    }

    fn weight_vector(&self) -> &[Fixed] {
        self.subroutines.weight_vector()
    }

    fn build_char_len(&self) -> usize {
        self.subroutines.build_char_len()
    }
}

/// What a charstring is drawn into: a scan's pen, or an audit's drawing.
pub(super) trait Sink: CommandSink {
    /// Forgets what has been drawn of this glyph.
    fn erase(&mut self);
}

impl Sink for Pen {
    fn erase(&mut self) {
        self.erase_item();
    }
}

impl Sink for Drawing {
    fn erase(&mut self) {
        self.clear();
    }
}

#[inline]
fn point(x: Fixed, y: Fixed) -> Point {
    [x, y].map(|value| f64::from(value.to_bits()) / 65536.0)
}

impl CommandSink for Pen {
    #[inline(always)]
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.move_to(point(x, y));
    }

    #[inline(always)]
    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.line_to(point(x, y));
    }

    #[inline(always)]
    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.cubic_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    #[inline(always)]
    fn close(&mut self) {
        self.close();
    }
}

impl CommandSink for Drawing {
    #[inline(always)]
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.move_to(point(x, y));
    }

    #[inline(always)]
    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.segment_to([point(x, y)]);
    }

    #[inline(always)]
    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.segment_to([point(x1, y1), point(x2, y2), point(x, y)]);
    }

    #[inline(always)]
    fn close(&mut self) {
        self.close();
    }
}
