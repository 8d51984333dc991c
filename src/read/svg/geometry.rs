//! Affine maps and lengths.

use svgtypes::LengthUnit;

pub(super) use crate::batch::matrix::{IDENTITY, Matrix, apply, product};
use crate::segment::Point;

pub(super) fn translation([x, y]: Point) -> Matrix {
    [1.0, 0.0, 0.0, 1.0, x, y]
}

/// The factor by which it scales areas.
pub(super) fn area_scale([a, b, c, d, ..]: Matrix) -> f64 {
    (a * d - b * c).abs()
}

#[derive(Clone, Copy)]
pub(super) enum Length {
    UserUnits(f64),
    /// Of some box's width or height.
    Share(f64),
}

impl Length {
    pub const ZERO: Self = Self::UserUnits(0.0);

    /// `None` also for a length that depends on a font or a window.
    pub fn parse(text: &str) -> Option<Self> {
        let svgtypes::Length { number, unit } = text.trim().to_ascii_lowercase().parse().ok()?;
        let unit = match unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 96.0 / 2.54,
            LengthUnit::Mm => 96.0 / 25.4,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc => 16.0,
            LengthUnit::Percent => return Some(Self::Share(number / 100.0)),
            _ => return None,
        };
        Some(Self::UserUnits(number * unit))
    }

    /// `None` for a share of what is not known.
    pub fn of(self, whole: Option<f64>) -> Option<f64> {
        match self {
            Self::UserUnits(units) => Some(units),
            Self::Share(0.0) => Some(0.0),
            Self::Share(share) => Some(share * whole?),
        }
    }
}

/// A width and a height, where they are known.
pub(super) type Size = [Option<f64>; 2];

/// An affine map whose translation may hold shares of a box.
#[derive(Clone, Copy)]
pub(super) struct Transform {
    matrix: Matrix,
    /// The translation for each unit of the box's width, and of its height.
    shifts: [Point; 2],
}

impl Transform {
    pub const IDENTITY: Self = Self::of(IDENTITY);

    pub const fn of(matrix: Matrix) -> Self {
        Self { matrix, shifts: [[0.0; 2]; 2] }
    }

    pub fn translation(lengths: [Length; 2]) -> Self {
        let mut transform = Self::IDENTITY;
        for (axis, length) in lengths.into_iter().enumerate() {
            match length {
                Length::UserUnits(units) => transform.matrix[4 + axis] = units,
                Length::Share(share) => transform.shifts[axis][axis] = share,
            }
        }
        transform
    }

    /// `inner` first, then this.
    pub fn after(self, inner: Self) -> Self {
        let [a, b, c, d, ..] = self.matrix;
        let shifts = [0, 1].map(|side| {
            let [e, f] = self.shifts[side];
            apply([a, b, c, d, e, f], inner.shifts[side])
        });
        Self { matrix: product(self.matrix, inner.matrix), shifts }
    }

    /// A side of the box that is not known counts as zero, which can misplace but never resize.
    pub fn in_box(self, size: Size) -> Matrix {
        let ([[a, b], [c, d]], [.., e, f]) = (self.shifts, self.matrix);
        let mut matrix = self.matrix;
        [matrix[4], matrix[5]] = apply([a, b, c, d, e, f], size.map(|side| side.unwrap_or(0.0)));
        matrix
    }
}

/// A browser draws nothing under a map that cannot be inverted.
pub(super) fn flattens(matrix: Matrix) -> bool {
    area_scale(matrix) == 0.0 || !matrix.iter().all(|value| value.is_finite())
}
