//! Segments as columns, and their classes.

mod class;
mod feature;
pub(crate) mod net;
pub(crate) mod vector;
mod view;

pub(crate) use class::Cell;
pub use class::{Class, ClassIter, Classes, Curve, Shape};
pub use feature::{Feature, MeasuredFeature};
pub(crate) use net::Net;
pub use view::{Coordinate, Segments};
pub(crate) use view::{Slices, are_uniform, with_slices};

/// A point's x and y.
pub(crate) type Point = [f64; 2];

/// A point's x, y and z.
#[cfg(feature = "arrow")]
pub(crate) type Point3 = [f64; 3];
