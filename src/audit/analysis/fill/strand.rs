//! An outline's contours as closed rings of cubics on a grid of integers.

use std::ops::Range;

use super::super::cubic::Cubic;
use crate::audit::bounds::Bounds;
use crate::audit::outline::Outline;
use crate::segment::vector::differ;
use crate::segment::{Net, Point};

/// Coordinates stay below 2²⁶, so that f64 holds the cross product of two differences exactly.
const GRID_BITS: i32 = 26;

/// A rational segment, or one above degree 3, is approximated by this many cubics.
const CUBICS_PER_SEGMENT: u8 = 4;

/// A segment of the outline, or a stretch of one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strand {
    pub cubic: Cubic,
    /// Into the outline's segments.
    pub segment: u32,
    /// Into [`Rings::rings`].
    pub ring: u32,
    /// The segment's parameters at the strand's ends.
    pub span: [f64; 2],
}

pub(super) struct Ring {
    /// Into the outline's contours.
    pub contour: usize,
    /// Never empty. Each strand starts where the one before it ends.
    pub strands: Range<usize>,
}

pub(super) struct Rings {
    pub strands: Vec<Strand>,
    pub rings: Vec<Ring>,
    /// A segment that ends where it starts and is smaller than this would have no leaf with a length.
    least_loop: f64,
}

/// The map from the outline's coordinates to the grid's. Its scale is a power of two, so points that
/// coincide or lie in line on a font's integers still do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    origin: Point,
    /// The length of one step of the grid.
    pub step: f64,
    per_step: f64,
}

impl Grid {
    /// `None` if the box has no size, or one that f64 cannot scale.
    pub fn over(bounds: Bounds) -> Option<Self> {
        let step =
            libm::scalbn(1.0, libm::ilogb(bounds.extent()).clamp(-2000, 2000) + 1 - GRID_BITS);
        (step.is_normal() && step.recip().is_normal()).then(|| Self {
            origin: bounds.low,
            step,
            per_step: step.recip(),
        })
    }

    #[inline]
    pub fn to_grid(self, [x, y]: Point) -> Point {
        [(x - self.origin[0]) * self.per_step, (y - self.origin[1]) * self.per_step]
    }

    pub fn to_outline(self, [x, y]: Point) -> Point {
        [self.origin[0] + x * self.step, self.origin[1] + y * self.step]
    }
}

/// Rounds to the nearest point of the grid.
#[inline]
pub(super) fn snap(point: Point) -> Point {
    // A sum of this size has no fraction.
    const SHIFT: f64 = (3u64 << 51) as f64;
    point.map(|value| (value + SHIFT) - SHIFT)
}

impl Strand {
    /// The stretch between two of its own parameters.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let span = [from, to].map(|t| self.span[0] + t * (self.span[1] - self.span[0]));
        Self { cubic: self.cubic.part(from, to), span, ..*self }
    }
}

impl Rings {
    /// Gaps are closed by lines, as a renderer closes them. A contour of no length has no ring.
    pub fn of(outline: &Outline, contours: &[usize], grid: Grid, least_loop: f64) -> Self {
        let strands = Vec::with_capacity(outline.segments.len() + contours.len());
        let mut all = Self { strands, rings: Vec::with_capacity(contours.len()), least_loop };
        for &contour in contours {
            let first = all.strands.len();
            for segment in outline.contours[contour].segments.clone() {
                all.add_segment(outline, segment, first, grid);
            }
            if let Some(&start) = all.strands.get(first) {
                all.bridge_to(start.cubic.start());
                all.rings.push(Ring { contour, strands: first..all.strands.len() });
            }
        }
        all
    }

    /// `first` is the first strand of the ring.
    #[inline(always)]
    fn add_segment(&mut self, outline: &Outline, segment: usize, first: usize, grid: Grid) {
        let (points, weights) = (outline.points(segment), outline.weights(segment));
        if points.len() > 4 || weights.is_some() {
            return self.add_approximately(&Net::new(points, weights), segment, first, grid);
        }
        let last = points.len() - 1;
        let on_grid = |index: usize| grid.to_grid(points[index]);
        let cubic = Cubic::raised(last, [on_grid(0), on_grid(1), on_grid(last - 1), on_grid(last)]);
        self.add(cubic, segment, [0.0, 1.0], first);
    }

    fn add_approximately(&mut self, net: &Net, segment: usize, first: usize, grid: Grid) {
        let t = |third: u8| f64::from(third) / f64::from(3 * CUBICS_PER_SEGMENT);
        for piece in 0..CUBICS_PER_SEGMENT {
            let thirds = [0, 1, 2, 3].map(|i| t(3 * piece + i));
            let cubic = Cubic::through(thirds.map(|t| grid.to_grid(net.at(t))));
            self.add(cubic, segment, [thirds[0], thirds[3]], first);
        }
    }

    #[inline(always)]
    fn add(&mut self, cubic: Cubic, segment: usize, span: [f64; 2], first: usize) {
        let cubic = Cubic([snap(cubic.start()), cubic.0[1], cubic.0[2], snap(cubic.end())]);
        if differ(cubic.start(), cubic.end()) || cubic.bounds().extent() > self.least_loop {
            if self.strands.len() > first {
                self.bridge_to(cubic.start());
            }
            let (segment, ring) = (segment as u32, self.rings.len() as u32);
            self.strands.push(Strand { cubic, segment, ring, span });
        }
    }

    #[inline]
    fn bridge_to(&mut self, point: Point) {
        if let Some(&last) = self.strands.last().filter(|last| differ(last.cubic.end(), point)) {
            let (cubic, span) = (Cubic::of_line(last.cubic.end(), point), [last.span[1]; 2]);
            self.strands.push(Strand { cubic, span, ..last });
        }
    }

    /// The strand that follows this one in its ring.
    #[inline]
    pub fn after(&self, strand: usize) -> usize {
        let ring = &self.rings[self.strands[strand].ring as usize].strands;
        if strand + 1 == ring.end { ring.start } else { strand + 1 }
    }
}
