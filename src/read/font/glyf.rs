//! TrueType outlines. Composite glyphs only place other glyphs, and give no rows.

use skrifa::GlyphId;
use skrifa::raw::tables::glyf::{Glyf, Glyph, PointFlags};
use skrifa::raw::tables::loca::{Loca, LocaGlyph};
use skrifa::raw::{FontRef, TableProvider, types};

use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::segment::Point;

pub(super) struct Outlines<'a> {
    glyf: Glyf<'a>,
    loca: Loca<'a>,
    count: usize,
    points: Vec<types::Point<i32>>,
    flags: Vec<PointFlags>,
}

impl<'a> Outlines<'a> {
    pub fn new(font: &FontRef<'a>) -> Result<Self> {
        let at = |place| move |error| Error::from(error).at(place);
        let loca = font.loca(None).map_err(at("table loca"))?;
        let count = usize::from(font.maxp().map_err(at("table maxp"))?.num_glyphs());
        if loca.len() < count {
            let cause = format!("it places {} glyphs, but the font has {count}", loca.len());
            return Err(Error::input(cause).at("table loca"));
        }
        let glyf = font.glyf().map_err(at("table glyf"))?;
        Ok(Self { glyf, loca, count, points: Vec::new(), flags: Vec::new() })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn draw(&mut self, glyph: GlyphId, pen: &mut Pen) -> Result<()> {
        let found = self.loca.get(glyph, &self.glyf);
        let found =
            found.ok_or_else(|| Error::input("it is cut short or lies outside table glyf"))?;
        let LocaGlyph::Glyph(Glyph::Simple(simple)) = found else {
            return Ok(());
        };
        self.points.resize(simple.num_points(), types::Point::default());
        self.flags.resize(simple.num_points(), PointFlags::default());
        simple.read_points_fast(&mut self.points, &mut self.flags)?;

        let mut start = 0;
        for last in simple.end_pts_of_contours() {
            let end = usize::from(last.get()) + 1;
            if end < start || end > self.points.len() {
                return Err(Error::input("its contours' end points do not ascend"));
            }
            draw_contour(end - start, pen, |i| {
                let point = self.points[start + i];
                ([point.x.into(), point.y.into()], self.flags[start + i].is_on_curve())
            });
            start = end;
        }
        Ok(())
    }
}

/// Draws a closed contour from its first on-curve point. `node` gives each point, and whether it is
/// on the curve. Between two that are not, one is implied.
fn draw_contour(count: usize, pen: &mut Pen, node: impl Fn(usize) -> (Point, bool)) {
    if count == 0 {
        return;
    }
    let midpoint = |p: Point, q: Point| [p[0].midpoint(q[0]), p[1].midpoint(q[1])];
    let first_on = (0..count).find(|&i| node(i).1);
    let start = match first_on {
        Some(i) => node(i).0,
        None => midpoint(node(count - 1).0, node(0).0),
    };
    pen.move_to(start);
    let rest = first_on.map_or(0..count, |i| i + 1..i + count);
    let mut control = None;
    for i in rest {
        let (point, on_curve) = node(if i < count { i } else { i - count });
        match (control.take(), on_curve) {
            (None, true) => pen.line_to(point),
            (Some(before), true) => pen.quadratic_to(before, point),
            (Some(before), false) => pen.quadratic_to(before, midpoint(before, point)),
            (None, false) => {}
        }
        control = (!on_curve).then_some(point);
    }
    if let Some(before) = control {
        pen.quadratic_to(before, start);
    }
    pen.close();
}
