//! Finds every inflection, cusp and loop in Bézier segments: exactly, and at vector speed.
//!
//! Each `f64` is taken at its exact value, and no epsilon decides a class. Results are
//! bit-identical on every instruction set and thread count.
//!
//! | To classify | Call | Cargo feature |
//! |---|---|---|
//! | one segment | [`classify_cubic`], [`classify_quadratic`], [`classify_rational`] | none |
//! | a slice of cubics | [`classify_cubics`] | none |
//! | columns of coordinates | [`Segments`] | none |
//! | one segment's features, with their sizes | [`measure_features`] | none |
//! | one curve of any degree | [`algebra`] | none |
//! | an Arrow record batch | [`classify_batch`][batch] | `arrow` |
//! | a stream of record batches | [`classify_stream`][stream] | `scan` |
//! | files and folders | [`scan`][files] | `scan` |
//! | outlines, for faults to mend | [`audit::Audit`][faults] | `audit` |
//! | one curve in exact numbers, with a plot | [`explain::ExactCurve`][plot] | `explain` |
//!
//! ```
//! let class = cuspid::classify_cubic([[0.0, 0.0], [50.0, 0.0], [50.0, 80.0], [100.0, 80.0]]);
//! assert_eq!(class.shape, cuspid::Shape::Inflection);
//! assert_eq!(class.t0, Some(0.5));
//! ```
//!
//! The folder `examples/` has short programs to start from.
//!
//! # Cargo features
//!
//! | Feature | Adds | Turns on |
//! |---|---|---|
//! | `arrow` | Arrow record batches, in and out | |
//! | `scan` | Readers of fonts, SVG, CAD files and tables, and threads | `arrow` |
//! | `audit` | Rules and reports | `scan` |
//! | `explain` | Reports and plots of single curves | |
//! | `cli`, the default | The `cuspid` command | all of the above |
//!
//! For the kernels and the algebra alone, set `default-features = false`.
//!
// A link whose feature is off leads to the table of features.
#![cfg_attr(feature = "arrow", doc = "[batch]: classify_batch")]
#![cfg_attr(feature = "scan", doc = "[stream]: classify_stream\n[files]: scan()")]
#![cfg_attr(feature = "audit", doc = "[faults]: audit::Audit")]
#![cfg_attr(feature = "explain", doc = "[plot]: explain::ExactCurve")]
//! [batch]: #cargo-features
//! [stream]: #cargo-features
//! [files]: #cargo-features
//! [faults]: #cargo-features
//! [plot]: #cargo-features

pub mod algebra;
#[cfg(feature = "audit")]
pub mod audit;
// Readers fill batches and glyphs with some facts that only an audit asks for.
#[cfg(feature = "arrow")]
#[cfg_attr(not(feature = "audit"), allow(dead_code, unused_imports))]
mod batch;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod bindings;
#[cfg(feature = "cli")]
mod cli;
#[cfg(any(feature = "audit", feature = "explain"))]
mod colour;
#[cfg(feature = "arrow")]
mod columns;
mod error;
mod exact;
#[cfg(feature = "explain")]
pub mod explain;
#[cfg(feature = "cli")]
mod generate;
#[cfg(feature = "scan")]
#[cfg_attr(not(feature = "audit"), allow(dead_code))]
mod glyph;
mod kernel;
mod limits;
mod names;
#[cfg(feature = "arrow")]
mod options;
mod parse;
#[cfg(feature = "explain")]
mod plot;
#[cfg(feature = "scan")]
mod read;
#[cfg(feature = "scan")]
mod scan;
mod segment;
#[cfg(feature = "scan")]
mod sets;
mod simd;
#[cfg(feature = "scan")]
#[cfg_attr(not(feature = "audit"), allow(dead_code))]
mod span;
#[cfg(any(feature = "scan", feature = "explain"))]
mod words;
#[cfg(feature = "cli")]
mod write;

/// The version of Arrow whose types this crate takes and returns.
#[cfg(feature = "arrow")]
pub use arrow;
#[cfg(feature = "arrow")]
pub use batch::table::reads_column;
#[cfg(feature = "cli")]
pub use cli::run_command;
#[cfg(feature = "arrow")]
pub use columns::classify_batch;
pub use error::{Error, ErrorKind};
pub use kernel::{
    classify_cubic, classify_cubics, classify_quadratic, classify_rational, measure_features,
};
#[cfg(feature = "arrow")]
pub use options::{By, Group, Options};
#[cfg(feature = "scan")]
pub use scan::{Scan, Source, classify_stream, scan};
pub use segment::{
    Class, ClassIter, Classes, Coordinate, Curve, Feature, MeasuredFeature, Segments, Shape,
};
pub use simd::Simd;
