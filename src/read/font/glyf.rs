//! TrueType outlines. Composite glyphs only place other glyphs, and give a scan no rows.

use std::ops::Range;

use skrifa::GlyphId;
use skrifa::raw::tables::glyf::{PointFlags, SimpleGlyph};
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRead, FontRef, ReadError, types};

use super::budget::{Budget, steps_to_read};
use super::gvar::Variations;
use super::loca::Glyphs;
use super::outlines::{Deltas, Outlines};
use super::{composite, tables};
use crate::error::{Error, Result};
use crate::glyph::{Drawing, NodeKind, Rounding};
use crate::read::pen::Pen;
use crate::segment::Point;
use crate::segment::vector::midpoint;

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
        self.load(glyph, budget)?;
        if let Some(variations) = self.variations.as_mut().filter(|_| !self.contours.is_empty()) {
            let moved = variations.apply(glyph, &self.contours, &mut self.points, budget);
            moved.map_err(|error| error.at(tables::place(variations.tag)))?;
        }
        for contour in &self.contours {
            let (points, flags) = (&self.points[contour.clone()], &self.flags[contour.clone()]);
            if has_cubics(self.glyphs.tag, flags) {
                let mut drawing = Drawing::compiled();
                drawing.push_contour(cubic_nodes(points, flags)?, 0, None);
                pen.drawing(&drawing);
            } else {
                draw_contour(points.len(), pen, |i| (points[i], flags[i].is_on_curve()));
            }
        }
        Ok(())
    }

    fn read(&mut self, glyph: GlyphId, budget: &Budget, default: &mut Drawing) -> Result<Deltas> {
        if let Some(data) = self.load(glyph, budget)? {
            budget.spend(steps_to_read(data.len()))?;
            return composite::read(glyph, data, self.variations.as_mut(), budget, default);
        }
        let Self { glyphs, variations, points, flags, contours, .. } = self;
        // Whatever is done to the points, such as turning a contour, must be done to their deltas.
        let arrange = |points: &[Point], drawing: &mut Drawing| {
            for contour in contours.iter() {
                let (points, flags) = (&points[contour.clone()], &flags[contour.clone()]);
                if has_cubics(glyphs.tag, flags) {
                    drawing.push_contour(cubic_nodes(points, flags)?, 0, None);
                } else {
                    let kind = |flag: &PointFlags| match flag.is_on_curve() {
                        true => NodeKind::Quadratic,
                        false => NodeKind::OffCurve,
                    };
                    drawing.push_contour(
                        points.iter().copied().zip(flags.iter().map(kind)),
                        0,
                        None,
                    );
                }
            }
            Ok::<(), Error>(())
        };
        arrange(points, default)?;
        let mut deltas = Deltas::new(Rounding::Single);
        if let Some(variations) = variations.as_mut().filter(|_| !contours.is_empty()) {
            let mut arranged = Drawing::compiled();
            let read =
                variations.for_each_region(glyph, contours, points, budget, |region, moves| {
                    arranged.clear();
                    arrange(&moves, &mut arranged)?;
                    deltas.push(region, arranged.points.clone())
                });
            read.map_err(|error| error.at(tables::place(variations.tag)))?;
        }
        Ok(deltas)
    }
}

impl<'a> Reader<'a> {
    /// Fills `points`, `flags` and `contours`. A composite has none, and its data is returned.
    fn load(&mut self, glyph: GlyphId, budget: &Budget) -> Result<Option<&'a [u8]>> {
        let (index, tag) = (glyph.to_u32() as usize, self.glyphs.tag);
        let found =
            self.glyphs.get(index).filter(|data| data.is_empty() || data.len() >= HEADER_BYTES);
        let data = found
            .ok_or_else(|| Error::input(format!("it is cut short or lies outside table {tag}")))?;
        self.contours.clear();
        self.points.clear();
        match data.first_chunk().map_or(0, |&contours| i16::from_be_bytes(contours)) {
            0 => return Ok(None),
            ..0 => return Ok(Some(data)),
            1.. => {}
        }
        if let Some(original) = self.originals.as_ref().and_then(|all| all.delimited(index)) {
            // The two may differ in their padding.
            let shared = original.len().min(data.len());
            budget.spend(steps_to_read(shared))?;
            if shared > HEADER_BYTES && original[..shared] == data[..shared] {
                return Ok(None);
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

        let mut start = 0;
        for last in simple.end_pts_of_contours() {
            let end = usize::from(last.get()) + 1;
            if end < start || end > count {
                return Err(Error::input("its contours' end points do not ascend"));
            }
            self.contours.push(start..end);
            start = end;
        }

        self.points.extend(self.stored.iter().map(|point| [point.x, point.y].map(f64::from)));
        Ok(None)
    }
}

/// In table `glyf`, the bit that marks a cubic's control point is reserved.
fn has_cubics(tag: &str, flags: &[PointFlags]) -> bool {
    tag == "GLYF" && flags.iter().any(|flag| flag.is_off_curve_cubic())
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

/// The nodes of a contour with cubics in it, with every implied point written out. Their control
/// points come in pairs, and an on-curve point is implied between two pairs. Quadratics may stand
/// between other on-curve points.
fn cubic_nodes(points: &[Point], flags: &[PointFlags]) -> Result<Vec<(Point, NodeKind)>> {
    let count = points.len();
    let first_on = flags.iter().position(|flag| flag.is_on_curve());
    let start = first_on.map_or_else(|| midpoint(points[count - 1], points[0]), |i| points[i]);
    let rest = first_on.map_or(0..count, |i| i + 1..i + count).map(|i| i % count);
    let mut stored = rest.map(|i| (points[i], flags[i])).peekable();
    let unpaired = || Error::input("its cubic control points are not in pairs of their own");

    let mut nodes = vec![(start, NodeKind::Line)];
    while let Some((point, flag)) = stored.next() {
        if flag.is_on_curve() {
            nodes.push((point, NodeKind::Line));
            continue;
        }
        nodes.push((point, NodeKind::OffCurve));
        let (mut last_control, mut kind) = (point, NodeKind::Quadratic);
        if flag.is_off_curve_cubic() {
            last_control = stored.next_if(|(_, next)| *next == flag).ok_or_else(unpaired)?.0;
            nodes.push((last_control, NodeKind::OffCurve));
            kind = NodeKind::Curve;
        }
        match (stored.next_if(|(_, next)| next.is_on_curve()), stored.peek()) {
            (Some((on_curve, _)), _) => nodes.push((on_curve, kind)),
            (None, None) if first_on.is_some() || flags[0] == flag => nodes[0].1 = kind,
            (None, Some(&(control, next))) if next == flag => {
                nodes.push((midpoint(last_control, control), kind))
            }
            _ => return Err(unpaired()),
        }
    }
    Ok(nodes)
}
