//! TrueType outlines. Composite glyphs only place other glyphs, and give no rows.

use std::ops::Range;

use skrifa::GlyphId;
use skrifa::raw::tables::glyf::{PointFlags, SimpleGlyph};
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRead, FontRef, ReadError, types};

use super::budget::{Budget, steps_to_read};
use super::face::Outlines;
use super::gvar::Variations;
use super::loca::Glyphs;
use super::tables;
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::segment::Point;

/// The number of contours, and the bounding box.
const HEADER_BYTES: usize = 10;

/// Whether table `glyf` has no room for a glyph, or no index.
pub(super) fn is_stub(font: &FontRef<'_>) -> bool {
    let is_tiny = tables::required(font, "glyf").is_ok_and(|table| table.len() <= HEADER_BYTES);
    is_tiny || !tables::has(font, "loca")
}

pub(super) struct Reader<'a> {
    glyphs: Glyphs<'a>,
    /// Table `GLYF`, if this is the `glyf` that stands in for it. What it repeats is read once.
    originals: Option<Glyphs<'a>>,
    em: f64,
    variations: Option<Variations<'a>>,
    stored: Vec<types::Point<i32>>,
    points: Vec<Point>,
    flags: Vec<PointFlags>,
    contours: Vec<Range<usize>>,
}

impl<'a> Reader<'a> {
    /// `tag` is the table of outlines, and `deltas` the one that moves them.
    pub fn new(
        font: &FontRef<'a>,
        tag: &'static str,
        deltas: &'static str,
        em: Option<u16>,
        coordinates: &'a [F2Dot14],
    ) -> Result<Self> {
        // At a location, the two tables have deltas of their own.
        let may_repeat = tag == "glyf" && coordinates.is_empty() && tables::has(font, "GLYF");
        Ok(Self {
            glyphs: Glyphs::new(font, tag)?,
            originals: may_repeat.then(|| Glyphs::new(font, "GLYF").ok()).flatten(),
            em: em.map_or(0.0, f64::from),
            variations: Variations::new(font, deltas, coordinates)?,
            stored: Vec::new(),
            points: Vec::new(),
            flags: Vec::new(),
            contours: Vec::new(),
        })
    }
}

impl Outlines for Reader<'_> {
    fn length(&self, glyph: GlyphId) -> usize {
        self.glyphs.delimited(glyph.to_u32() as usize).map_or(0, <[u8]>::len)
    }

    fn em(&mut self, _: GlyphId) -> f64 {
        self.em
    }

    fn draw(&mut self, glyph: GlyphId, budget: &Budget, pen: &mut Pen) -> Result<()> {
        let (index, tag) = (glyph.to_u32() as usize, self.glyphs.tag);
        let found =
            self.glyphs.get(index).filter(|data| data.is_empty() || data.len() >= HEADER_BYTES);
        let data = found
            .ok_or_else(|| Error::input(format!("it is cut short or lies outside table {tag}")))?;
        // A composite has a negative number of contours.
        if data.first_chunk().is_none_or(|&contours| i16::from_be_bytes(contours) <= 0) {
            return Ok(());
        }
        if let Some(original) = self.originals.as_ref().and_then(|all| all.delimited(index)) {
            // The two may differ in their padding.
            let shared = original.len().min(data.len());
            budget.spend(steps_to_read(shared))?;
            if shared > HEADER_BYTES && original[..shared] == data[..shared] {
                return Ok(());
            }
        }
        let simple = SimpleGlyph::read(data.into())?;
        if simple.end_pts_of_contours().is_empty() {
            return Err(ReadError::OutOfBounds.into());
        }
        let count = simple.num_points();
        budget.spend(count + simple.end_pts_of_contours().len())?;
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
            let moved = variations.apply(glyph, &self.contours, &mut self.points, budget);
            moved.map_err(|error| error.at(tables::place(variations.tag)))?;
        }
        for contour in &self.contours {
            let (points, flags) = (&self.points[contour.clone()], &self.flags[contour.clone()]);
            // In table glyf, the bit that marks a cubic's control point is reserved.
            if tag == "GLYF" && flags.iter().any(|flag| flag.is_off_curve_cubic()) {
                draw_cubic_contour(points, flags, pen)?;
            } else {
                draw_contour(points.len(), pen, |i| (points[i], flags[i].is_on_curve()));
            }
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

/// Draws a contour with cubics in it. Their control points come in pairs, and an on-curve point is
/// implied between two pairs. Quadratics may stand between other on-curve points.
fn draw_cubic_contour(points: &[Point], flags: &[PointFlags], pen: &mut Pen) -> Result<()> {
    let count = points.len();
    let first_on = flags.iter().position(|flag| flag.is_on_curve());
    let start = first_on.map_or_else(|| midpoint(points[count - 1], points[0]), |i| points[i]);
    let rest = first_on.map_or(0..count, |i| i + 1..i + count).map(|i| i % count);
    let mut nodes = rest.map(|i| (points[i], flags[i])).peekable();
    let unpaired = || Error::input("its cubic control points are not in pairs of their own");

    pen.move_to(start);
    while let Some((point, flag)) = nodes.next() {
        if flag.is_on_curve() {
            pen.line_to(point);
            continue;
        }
        let last_control = match flag.is_off_curve_cubic() {
            true => nodes.next_if(|(_, next)| *next == flag).ok_or_else(unpaired)?.0,
            false => point,
        };
        let end = match (nodes.next_if(|(_, next)| next.is_on_curve()), nodes.peek()) {
            (Some((on_curve, _)), _) => on_curve,
            (None, None) if first_on.is_some() || flags[0] == flag => start,
            (None, Some(&(control, next))) if next == flag => midpoint(last_control, control),
            _ => return Err(unpaired()),
        };
        match flag.is_off_curve_cubic() {
            true => pen.cubic_to(point, last_control, end),
            false => pen.quadratic_to(point, end),
        }
    }
    pen.close();
    Ok(())
}

#[inline]
fn midpoint(p: Point, q: Point) -> Point {
    [p[0].midpoint(q[0]), p[1].midpoint(q[1])]
}
