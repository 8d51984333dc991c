//! TrueType outlines. Composite glyphs only place other glyphs, and give no rows.

use std::ops::Range;

use skrifa::GlyphId;
use skrifa::raw::tables::glyf::{Glyf, Glyph, PointFlags};
use skrifa::raw::tables::loca::{Loca, LocaGlyph};
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRef, TableProvider, types};

use super::face::Outlines;
use super::gvar::Variations;
use super::in_table;
use super::work::Work;
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::segment::Point;

pub(super) struct Reader<'a> {
    glyf: Glyf<'a>,
    loca: Loca<'a>,
    em: f64,
    variations: Option<Variations<'a>>,
    stored: Vec<types::Point<i32>>,
    points: Vec<Point>,
    flags: Vec<PointFlags>,
    contours: Vec<Range<usize>>,
}

impl<'a> Reader<'a> {
    pub fn new(font: &FontRef<'a>, em: Option<u16>, coordinates: &'a [F2Dot14]) -> Result<Self> {
        let loca = font.loca(None).map_err(in_table("loca"))?;
        let count = usize::from(font.maxp().map_err(in_table("maxp"))?.num_glyphs());
        if loca.len() < count {
            let cause = format!("it places {} glyphs, but the font has {count}", loca.len());
            return Err(Error::input(cause).at("table loca"));
        }
        Ok(Self {
            glyf: font.glyf().map_err(in_table("glyf"))?,
            loca,
            em: em.map_or(0.0, f64::from),
            variations: Variations::new(font, coordinates)?,
            stored: Vec::new(),
            points: Vec::new(),
            flags: Vec::new(),
            contours: Vec::new(),
        })
    }
}

impl Outlines for Reader<'_> {
    fn length(&self, glyph: GlyphId) -> usize {
        let offset = |next| self.loca.get_raw(glyph.to_u32() as usize + next).unwrap_or(0) as usize;
        let fits = offset(1) <= self.glyf.offset_data().len();
        if fits { offset(1).saturating_sub(offset(0)) } else { 0 }
    }

    fn em(&mut self, _: GlyphId) -> f64 {
        self.em
    }

    fn draw(&mut self, glyph: GlyphId, work: &Work, pen: &mut Pen) -> Result<()> {
        let found = self.loca.get(glyph, &self.glyf);
        let found =
            found.ok_or_else(|| Error::input("it is cut short or lies outside table glyf"))?;
        let LocaGlyph::Glyph(Glyph::Simple(simple)) = found else {
            return Ok(());
        };
        let count = simple.num_points();
        work.spend(count + simple.end_pts_of_contours().len())?;
        self.stored.resize(count, types::Point::default());
        self.flags.resize(count, PointFlags::default());
        simple.read_points_fast(&mut self.stored, &mut self.flags)?;

        self.contours.clear();
        let mut start = 0;
        for last in simple.end_pts_of_contours() {
            let end = usize::from(last.get()) + 1;
            if end < start || end > count {
                return Err(Error::input("its contours' end points do not ascend"));
            }
            self.contours.push(start..end);
            start = end;
        }

        self.points.clear();
        self.points.extend(self.stored.iter().map(|point| [point.x, point.y].map(f64::from)));
        if let Some(variations) = &mut self.variations {
            let moved = variations.apply(glyph, &self.contours, &mut self.points, work);
            moved.map_err(|error| error.at("table gvar"))?;
        }
        for contour in &self.contours {
            let (points, flags) = (&self.points[contour.clone()], &self.flags[contour.clone()]);
            draw_contour(points.len(), pen, |i| (points[i], flags[i].is_on_curve()));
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
