//! Audits a glyph that is drawn in memory.

use cuspid::audit::{Config, GlyphOutline, ReportFormat, Rule, audit_glyphs};

fn main() -> Result<(), cuspid::Error> {
    let mut glyph = GlyphOutline::new("knot", 1000.0)?;
    glyph.move_to([0.0, 0.0]).cubic_to([600.0, 400.0], [-200.0, 400.0], [400.0, 0.0]);
    glyph.line_to([400.0, -200.0]).line_to([0.0, -200.0]).close();

    let mut config = Config::default();
    config.enable(Rule::RetractedHandle);
    print!("{}", audit_glyphs("sketch", [glyph], &config).render(ReportFormat::Text));
    Ok(())
}
