//! The mathematics of single curves, in exact arithmetic. It knows nothing of batches or files.

mod bezier;
pub(crate) mod conic;
pub(crate) mod primitive;
mod segment;

pub(crate) use bezier::{Bezier, determinant};
pub(crate) use segment::{discriminant, hessian};
