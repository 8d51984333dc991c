//! The answer for one segment, and for a column of them.

use std::iter::FusedIterator;
use std::ops::Range;

use crate::names::named_enum;

named_enum! {
    /// The whole curve on which a segment lies.
    pub enum Curve as "curve" {
        /// A true cubic that crosses itself; "loop" in graphics texts.
        Crunode = "crunode",
        /// A true cubic with a cusp.
        Cusp = "cusp",
        /// A true cubic whose double point is isolated; "serpentine" in graphics texts.
        Acnode = "acnode",
        /// A true cubic with its cusp at infinity, like y = x³.
        Explicit = "explicit",
        /// A parabola, at whatever degree it is stored.
        Parabola = "parabola",
        /// An ellipse or circle, at whatever degree it is stored.
        Ellipse = "ellipse",
        /// A hyperbola, at whatever degree it is stored.
        Hyperbola = "hyperbola",
        /// The control points are collinear.
        Line = "line",
        /// The control points are equal.
        Point = "point",
        /// The true degree is above 3.
        Higher = "higher",
        /// A 3D curve that lies in no plane.
        Spatial = "spatial",
        /// A number is null, NaN or infinite, or the segment passes through infinity.
        Invalid = "invalid",
    }
}

named_enum! {
    /// What lies on the segment itself.
    pub enum Shape as "shape" {
        /// Curved, with no inflection, cusp or loop.
        Arch = "arch",
        /// Curvature changes sign once, at 0 < `t0` < 1.
        Inflection = "inflection",
        /// Curvature changes sign at `t0` and at `t1`.
        TwoInflections = "two_inflections",
        /// A cusp at 0 < `t0` < 1.
        Cusp = "cusp",
        /// Passes one point twice, at 0 ≤ `t0` < `t1` ≤ 1.
        Loop = "loop",
        /// Straight, never reversing.
        Line = "line",
        /// Straight, and reverses at `t0`, and at `t1` if it does so twice.
        Fold = "fold",
        /// More features than the other shapes can tell. [`measure_features`](crate::measure_features)
        /// lists them.
        Multiple = "multiple",
        /// The control points are equal, as for [`Curve::Point`].
        Point = "point",
        /// The segment lies in no plane, as for [`Curve::Spatial`].
        Spatial = "spatial",
        /// The segment has no class, as for [`Curve::Invalid`].
        Invalid = "invalid",
    }
}

/// The class of one segment. `curve` and `shape` are exact; the parameters are within 1e-9.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Class {
    /// The whole curve on which the segment lies.
    pub curve: Curve,
    /// What lies on the segment.
    pub shape: Shape,
    /// The first parameter of the shape, if it has one.
    pub t0: Option<f64>,
    /// The second parameter of the shape, if it has two.
    pub t1: Option<f64>,
}

/// A curve and a shape in one byte: 16 × curve + shape, where each is its position in `ALL`.
#[derive(Clone, Copy)]
pub(crate) struct Cell(pub u8);

impl Cell {
    #[inline(always)]
    pub const fn of(curve: Curve, shape: Shape) -> Self {
        Self(16 * curve as u8 + shape as u8)
    }

    #[inline(always)]
    pub fn class(self) -> (Curve, Shape) {
        static CLASSES: [(Curve, Shape); 256] = {
            assert!(Curve::ALL.len() < 16 && Shape::ALL.len() < 16);
            let mut classes = [(Curve::Invalid, Shape::Invalid); 256];
            let mut pair = 0;
            while pair < Curve::ALL.len() * Shape::ALL.len() {
                let curve = Curve::ALL[pair / Shape::ALL.len()];
                let shape = Shape::ALL[pair % Shape::ALL.len()];
                classes[Cell::of(curve, shape).0 as usize] = (curve, shape);
                pair += 1;
            }
            classes
        };
        CLASSES[usize::from(self.0)]
    }
}

/// The classes of many segments, column by column.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    pub(crate) curve: Vec<Curve>,
    pub(crate) shape: Vec<Shape>,
    pub(crate) t0: Vec<f64>,
    pub(crate) t1: Vec<f64>,
    pub(crate) refused: Vec<usize>,
}

impl Shape {
    pub(crate) fn has_features(self) -> bool {
        !matches!(self, Self::Arch | Self::Line | Self::Point | Self::Spatial | Self::Invalid)
    }
}

impl Classes {
    pub(crate) fn set(&mut self, row: usize, class: Class) {
        (self.curve[row], self.shape[row]) = (class.curve, class.shape);
        [self.t0[row], self.t1[row]] = [class.t0, class.t1].map(|t| t.unwrap_or(f64::NAN));
    }

    /// Returns the number of segments.
    pub fn len(&self) -> usize {
        self.curve.len()
    }

    /// Returns whether there is no segment.
    pub fn is_empty(&self) -> bool {
        self.curve.is_empty()
    }

    /// Returns the class of one segment, or `None` past the last row.
    pub fn get(&self, row: usize) -> Option<Class> {
        (row < self.len()).then(|| self.at(row))
    }

    /// Returns the classes in row order.
    pub fn iter(&self) -> ClassIter<'_> {
        ClassIter { classes: self, rows: 0..self.len() }
    }

    /// Returns the `curve` column.
    pub fn curves(&self) -> &[Curve] {
        &self.curve
    }

    /// Returns the `shape` column.
    pub fn shapes(&self) -> &[Shape] {
        &self.shape
    }

    /// Returns the `t0` column, with NaN where the shape has no parameter.
    pub fn t0(&self) -> &[f64] {
        &self.t0
    }

    /// Returns the `t1` column, with NaN where the shape has no second parameter.
    pub fn t1(&self) -> &[f64] {
        &self.t1
    }

    /// Returns the rows that are `Invalid` only because they are past the limit on exact work.
    /// There are none up to degree 3.
    pub fn refused(&self) -> &[usize] {
        &self.refused
    }

    pub(crate) fn at(&self, row: usize) -> Class {
        Class::new(self.curve[row], self.shape[row], [self.t0[row], self.t1[row]])
    }

    /// Makes room for so many rows, so that a kernel can add them while they are in the cache.
    pub(crate) fn reserve_for(&mut self, rows: usize) {
        let more = rows.saturating_sub(self.len());
        self.curve.reserve(more);
        self.shape.reserve(more);
        self.t0.reserve(more);
        self.t1.reserve(more);
    }

    /// Adds `N` rows for the caller to overwrite, unless the run of `N` at this index is there already. It is
    /// inlined so that it writes full vectors.
    #[inline(always)]
    pub(crate) fn grow_to_hold<const N: usize>(&mut self, index: usize) {
        if self.len() >= (index + 1) * N {
            return;
        }
        self.curve.extend([Curve::Invalid; N]);
        self.shape.extend([Shape::Invalid; N]);
        self.t0.extend(std::iter::repeat_n(f64::NAN, N));
        self.t1.extend(std::iter::repeat_n(f64::NAN, N));
    }

    /// Sets the number of rows. Those that were there keep their old answers, for the caller to
    /// overwrite.
    pub(crate) fn resize(&mut self, rows: usize) {
        self.refused.clear();
        self.curve.resize(rows, Curve::Invalid);
        self.shape.resize(rows, Shape::Invalid);
        self.t0.resize(rows, f64::NAN);
        self.t1.resize(rows, f64::NAN);
    }
}

impl<'a> IntoIterator for &'a Classes {
    type Item = Class;
    type IntoIter = ClassIter<'a>;

    fn into_iter(self) -> ClassIter<'a> {
        self.iter()
    }
}

/// An iterator over [`Classes`], in row order.
#[derive(Clone, Debug)]
pub struct ClassIter<'a> {
    classes: &'a Classes,
    rows: Range<usize>,
}

impl Iterator for ClassIter<'_> {
    type Item = Class;

    #[inline]
    fn next(&mut self) -> Option<Class> {
        self.rows.next().map(|row| self.classes.at(row))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rows.size_hint()
    }
}

impl ExactSizeIterator for ClassIter<'_> {}

impl FusedIterator for ClassIter<'_> {}

impl Class {
    pub(crate) const INVALID: Self =
        Self { curve: Curve::Invalid, shape: Shape::Invalid, t0: None, t1: None };

    pub(crate) fn with(curve: Curve, shape: Shape, parameters: &[f64]) -> Self {
        Self { curve, shape, t0: parameters.first().copied(), t1: parameters.get(1).copied() }
    }

    /// Makes a class from columns' values, in which NaN stands for a parameter that does not apply.
    pub(crate) fn new(curve: Curve, shape: Shape, parameters: [f64; 2]) -> Self {
        let [t0, t1] = parameters.map(|t| (!t.is_nan()).then_some(t));
        Self { curve, shape, t0, t1 }
    }
}
