//! Moves TrueType points to a location, in f64 and with no rounding.

use std::ops::Range;

use skrifa::GlyphId;
use skrifa::raw::tables::glyf::{PointFlags, PointMarker};
use skrifa::raw::tables::gvar::{GlyphDelta, SelectedGvar};
use skrifa::raw::tables::variations::{Tuple, TupleVariation};
use skrifa::raw::types::{self, F2Dot14, Fixed};
use skrifa::raw::{FontRef, ReadError};

use super::budget::{Budget, steps_to_read};
use super::tables;
use crate::error::{Error, Result};
use crate::glyph::{Region, Tent};
use crate::segment::Point;

/// Each glyph's deltas end with those of its side bearings, which we leave out.
const PHANTOM_POINTS: usize = 4;
const TUPLE_COUNT_MASK: u16 = 0x0fff;

/// `tag` is `gvar` or `GVAR`.
pub(super) fn table<'a>(font: &FontRef<'a>, tag: &str) -> Result<Option<SelectedGvar<'a>>> {
    Ok(match tag {
        "GVAR" => tables::optional(font, tag)?.map(SelectedGvar::Extended),
        _ => tables::optional(font, tag)?.map(SelectedGvar::Original),
    })
}

pub(super) struct Variations<'a> {
    pub tag: &'static str,
    gvar: SelectedGvar<'a>,
    coordinates: &'a [F2Dot14],
    stored: Vec<Point>,
    deltas: Vec<types::Point<i32>>,
    marks: Vec<PointFlags>,
}

impl<'a> Variations<'a> {
    /// `None` if nothing moves.
    pub fn new(
        font: &FontRef<'a>,
        tag: &'static str,
        coordinates: &'a [F2Dot14],
    ) -> Result<Option<Self>> {
        if coordinates.is_empty() {
            return Ok(None);
        }
        let Some(gvar) = table(font, tag)? else {
            return Ok(None);
        };
        if usize::from(gvar.axis_count()) != coordinates.len() {
            return Err(Error::input("its axes are not those of table fvar").at(tables::place(tag)));
        }
        let (stored, deltas, marks) = Default::default();
        Ok(Some(Self { tag, gvar, coordinates, stored, deltas, marks }))
    }

    /// Moves a glyph's points to the reader's location.
    pub fn apply(
        &mut self,
        glyph: GlyphId,
        contours: &[Range<usize>],
        points: &mut [Point],
        budget: &Budget,
    ) -> Result<()> {
        points.clone_into(&mut self.stored);
        for tuple in self.tuples(glyph, budget)? {
            if let Some(weight) = tuple.compute_scalar_f32(self.coordinates) {
                self.add_tuple(&tuple, contours, weight.into(), points, budget)?;
            }
        }
        Ok(())
    }

    /// Gives `visit` each region of a glyph, and how far each point moves at its peak. The points of
    /// a composite are its components' offsets, and each is a contour of its own.
    pub fn for_each_region(
        &mut self,
        glyph: GlyphId,
        contours: &[Range<usize>],
        points: &[Point],
        budget: &Budget,
        mut visit: impl FnMut(Region, Vec<Point>) -> Result<()>,
    ) -> Result<()> {
        points.clone_into(&mut self.stored);
        for tuple in self.tuples(glyph, budget)? {
            let mut moves = vec![[0.0; 2]; points.len()];
            self.add_tuple(&tuple, contours, 1.0, &mut moves, budget)?;
            let feet = tuple.intermediate_start().zip(tuple.intermediate_end());
            let tent = |axis: usize| {
                let of = |tuple: &Tuple| tuple.get(axis).unwrap_or_default().to_f64();
                let peak = of(&tuple.peak());
                let between =
                    |(start, end): &(Tuple, Tuple)| Tent { lower: of(start), peak, upper: of(end) };
                feet.as_ref().map_or(Tent::up_to(peak), between)
            };
            visit(Region::new((0..self.coordinates.len()).map(tent)), moves)?;
        }
        Ok(())
    }

    fn tuples(
        &self,
        glyph: GlyphId,
        budget: &Budget,
    ) -> Result<Vec<TupleVariation<'a, GlyphDelta>>> {
        let Some(data) = self.gvar.data_for_gid(glyph)? else {
            return Ok(Vec::new());
        };
        budget.spend(steps_to_read(data.len()))?;
        let variations = self.gvar.glyph_variation_data(glyph)?.ok_or(ReadError::OutOfBounds)?;
        // The iterator ends without a word at a damaged tuple.
        let mut tuples = variations.tuples();
        let next = |_| {
            budget.spend(steps_to_read(self.coordinates.len()))?;
            let tuple = tuples.next().filter(|tuple| tuple.peak().len() == self.coordinates.len());
            Ok(tuple.ok_or(ReadError::OutOfBounds)?)
        };
        (0..data.read_at::<u16>(0)? & TUPLE_COUNT_MASK).map(next).collect()
    }

    fn add_tuple(
        &mut self,
        tuple: &TupleVariation<'_, GlyphDelta>,
        contours: &[Range<usize>],
        weight: f64,
        points: &mut [Point],
        budget: &Budget,
    ) -> Result<()> {
        budget.spend(steps_to_read(points.len() + contours.len()))?;
        self.read_deltas(tuple)?;
        for contour in contours {
            self.add_deltas(contour.clone(), weight, points);
        }
        Ok(())
    }

    fn read_deltas(&mut self, tuple: &TupleVariation<'_, GlyphDelta>) -> Result<(), ReadError> {
        let count = self.stored.len() + PHANTOM_POINTS;
        self.deltas.clear();
        self.deltas.resize(count, types::Point::default());
        self.marks.clear();
        self.marks.resize(count, PointFlags::default());
        if tuple.has_deltas_for_all_points() {
            self.marks.iter_mut().for_each(|mark| mark.set_marker(PointMarker::HAS_DELTA));
            tuple.accumulate_dense_deltas(&mut self.deltas, Fixed::ONE)
        } else {
            tuple.accumulate_sparse_deltas(&mut self.deltas, &mut self.marks, Fixed::ONE)
        }
    }

    /// A point with no delta of its own infers one from the nearest on either side that have one.
    fn add_deltas(&self, contour: Range<usize>, weight: f64, points: &mut [Point]) {
        let delta = |i: usize| [self.deltas[i].x, self.deltas[i].y].map(f64::from);
        let next = |i: usize| if i + 1 == contour.end { contour.start } else { i + 1 };
        let given = contour.clone().filter(|&i| self.marks[i].has_marker(PointMarker::HAS_DELTA));
        let mut add = |i: usize, [dx, dy]: Point| {
            points[i] = [points[i][0] + weight * dx, points[i][1] + weight * dy];
        };
        for (before, after) in given.clone().zip(given.cycle().skip(1)) {
            add(before, delta(before));
            let mut i = next(before);
            while i != after {
                let along = |axis: usize| {
                    let ends =
                        [before, after].map(|end| (self.stored[end][axis], delta(end)[axis]));
                    infer(self.stored[i][axis], ends)
                };
                add(i, [along(0), along(1)]);
                i = next(i);
            }
        }
    }
}

/// The delta at `x`, from two pairs of coordinate and delta.
fn infer(x: f64, [a, b]: [(f64, f64); 2]) -> f64 {
    let ((x0, d0), (x1, d1)) = if a.0 <= b.0 { (a, b) } else { (b, a) };
    if x0 == x1 {
        if d0 == d1 { d0 } else { 0.0 }
    } else {
        d0 + (d1 - d0) * (x.clamp(x0, x1) - x0) / (x1 - x0)
    }
}
