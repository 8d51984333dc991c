//! Segments as columns, and their classes.

mod class;
mod feature;
pub(crate) mod net;
pub(crate) mod vector;
mod view;

pub(crate) use class::{Cell, ClassView};
pub use class::{Class, Classes, Curve, Shape};
pub(crate) use feature::Feature;
pub(crate) use net::Net;
pub use view::{Coordinate, Segments};
pub(crate) use view::{Slices, are_uniform, with_slices};

/// x and y.
pub(crate) type Point = [f64; 2];

/// x, y and z.
pub(crate) type Point3 = [f64; 3];
