//! Audits glyphs that are in no file.

use super::check::Checker;
use super::collect::Collector;
use super::{Config, Report};
use crate::batch::{Item, ItemScale, Medium, Paint};
use crate::error::Error;
use crate::glyph::{Drawing, Glyph};
use crate::simd::Simd;

/// A glyph that is drawn in memory, as with a pen, for [`audit_glyphs`].
#[derive(Clone, Debug)]
pub struct GlyphOutline {
    item: Item,
    drawing: Drawing,
}

impl GlyphOutline {
    /// An empty glyph. The rules count lengths in thousandths of its em.
    ///
    /// # Errors
    /// If `units_per_em` is not a finite number above 0.
    pub fn new(name: impl Into<String>, units_per_em: f64) -> Result<Self, Error> {
        if !(units_per_em > 0.0 && units_per_em.is_finite()) {
            return Err(Error::usage("units_per_em must be a finite number above 0"));
        }
        let scale = ItemScale::new(Medium::Font, units_per_em);
        Ok(Self {
            item: Item { name: name.into(), scale, paint: Paint::NonZero, ..Item::default() },
            drawing: Drawing::compiled(),
        })
    }

    /// Starts a contour. Without this, the first contour starts at the origin.
    pub fn move_to(&mut self, point: [f64; 2]) -> &mut Self {
        self.drawing.move_to(point);
        self
    }

    /// Adds a straight segment to the last contour.
    pub fn line_to(&mut self, end: [f64; 2]) -> &mut Self {
        self.drawing.segment_to([end]);
        self
    }

    /// Adds a quadratic segment to the last contour.
    pub fn quadratic_to(&mut self, handle: [f64; 2], end: [f64; 2]) -> &mut Self {
        self.drawing.segment_to([handle, end]);
        self
    }

    /// Adds a cubic segment to the last contour.
    pub fn cubic_to(&mut self, first: [f64; 2], second: [f64; 2], end: [f64; 2]) -> &mut Self {
        self.drawing.segment_to([first, second, end]);
        self
    }

    /// Closes the last contour, with a line if it does not end where it starts.
    pub fn close(&mut self) -> &mut Self {
        self.drawing.close();
        self
    }
}

/// Audits glyphs on this thread, as if they were those of a static font called `file`.
///
/// ```
/// use cuspid::audit::{Config, GlyphOutline, Rule, audit_glyphs};
///
/// let mut glyph = GlyphOutline::new("knot", 1000.0)?;
/// glyph.move_to([0.0, 0.0]).cubic_to([600.0, 400.0], [-200.0, 400.0], [400.0, 0.0]);
/// glyph.line_to([400.0, -200.0]).line_to([0.0, -200.0]).close();
/// let report = audit_glyphs("sketch", [glyph], &Config::default());
/// assert_eq!(report.findings[0].rule, Rule::Loop);
/// # Ok::<(), cuspid::Error>(())
/// ```
pub fn audit_glyphs(
    file: &str,
    glyphs: impl IntoIterator<Item = GlyphOutline>,
    config: &Config,
) -> Report {
    let whole = |glyph: GlyphOutline| Glyph::of_one_layer(glyph.item, glyph.drawing);
    audit_font(file, glyphs.into_iter().map(whole), Vec::new(), config)
}

/// `problems` are those of reading the glyphs.
pub(super) fn audit_font(
    file: &str,
    glyphs: impl Iterator<Item = Glyph>,
    problems: Vec<Error>,
    config: &Config,
) -> Report {
    let mut checker = Checker::new(file, config, Simd::default());
    glyphs.for_each(|glyph| checker.check_glyph(&glyph));
    let mut collector = Collector::new(config);
    collector.add(problems, checker.finish(), config);
    collector.finish(1, config)
}
