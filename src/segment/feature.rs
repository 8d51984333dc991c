//! The inflections, cusps and crossings of a segment, and the class that they make.

use super::{Class, Curve, Shape};

/// A feature of a segment, given by its parameters, which are within 1e-9 of the exact ones.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Feature {
    /// Curvature changes sign here.
    Inflection(f64),
    /// The segment has a cusp here, or is straight and turns back.
    Reversal(f64),
    /// The segment passes one point at both parameters. The earlier one comes first.
    Crossing(f64, f64),
}

/// A feature, with where it is and how far it shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeasuredFeature {
    /// The kind of feature, and its parameters.
    pub feature: Feature,
    /// The segment's point at the feature. A coordinate too large for `f64` is NaN.
    pub point: [f64; 2],
    /// A length in the units of the coordinates: the depth of an inflection's shallower side, the
    /// reach of a reversal's shorter arm, or a loop's greatest distance from its crossing.
    pub size: f64,
}

impl Feature {
    /// Returns the name that the output gives to this kind of feature: `inflection`, `cusp` or
    /// `crossing`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Inflection(_) => "inflection",
            Self::Reversal(_) => "cusp",
            Self::Crossing(..) => "crossing",
        }
    }

    /// Returns the first parameter, and the second if this is a crossing.
    pub(crate) fn parameters(self) -> (f64, Option<f64>) {
        match self {
            Self::Inflection(t) | Self::Reversal(t) => (t, None),
            Self::Crossing(t, u) => (t, Some(u)),
        }
    }
}

impl Class {
    /// Returns the class of a segment of `curve`, given all its features in ascending order.
    pub(crate) fn from_features(curve: Curve, features: &[Feature]) -> Self {
        use Feature::{Crossing, Inflection, Reversal};
        let with = |shape, parameters: &[f64]| Self::with(curve, shape, parameters);
        match (curve, features) {
            (Curve::Line, []) => with(Shape::Line, &[]),
            (Curve::Line, &[Reversal(t)]) => with(Shape::Fold, &[t]),
            (Curve::Line, &[Reversal(t), Reversal(u)]) => with(Shape::Fold, &[t, u]),
            (_, []) => with(Shape::Arch, &[]),
            (_, &[Inflection(t)]) => with(Shape::Inflection, &[t]),
            (_, &[Inflection(t), Inflection(u)]) => with(Shape::TwoInflections, &[t, u]),
            (_, &[Reversal(t)]) => with(Shape::Cusp, &[t]),
            (_, &[Crossing(t, u)]) => with(Shape::Loop, &[t, u]),
            _ => with(Shape::Multiple, &[]),
        }
    }
}
