//! Finds every inflection, cusp and loop in Bézier segments: exactly, and at vector speed.
//!
//! Each `f64` is taken at its exact value, and no epsilon decides a class. Results are
//! bit-identical on every instruction set and thread count.
//!
//! | To classify | Call | Cargo feature |
//! |---|---|---|
//! | one segment | [`classify_cubic`], [`classify_quadratic`] | none |
//! | columns of coordinates | [`Segments`] | none |
//! | an Arrow record batch | `classify_batch` | `arrow` |
//! | a stream of record batches | `classify_stream` | `scan` |
//! | files and folders | `scan` | `scan` |
//! | outlines, for faults to mend | `audit::Audit` | `audit` |
//! | one curve of any degree | [`algebra`] | none |
//! | one curve in exact numbers, with a plot | `explain::ExactCurve` | `explain` |
//!
//! The default feature, `cli`, adds the command. For the kernels alone, turn default features off.
//!
//! ```
//! let class = cuspid::classify_cubic([[0.0, 0.0], [50.0, 0.0], [50.0, 80.0], [100.0, 80.0]]);
//! assert_eq!(class.shape, cuspid::Shape::Inflection);
//! assert_eq!(class.t0, Some(0.5));
//! ```

// The lower floors hold helpers that only the upper ones use.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod algebra;
#[cfg(feature = "audit")]
pub mod audit;
#[cfg(feature = "arrow")]
mod batch;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "arrow")]
mod columns;
mod error;
mod exact;
#[cfg(feature = "explain")]
pub mod explain;
#[cfg(feature = "cli")]
mod generate;
mod kernel;
mod limits;
mod names;
#[cfg(feature = "arrow")]
mod options;
mod parse;
#[cfg(any(feature = "audit", feature = "explain"))]
mod plot;
#[cfg(feature = "scan")]
mod read;
#[cfg(feature = "scan")]
mod scan;
mod segment;
mod simd;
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
pub use kernel::{classify_cubic, classify_quadratic, classify_rational};
#[cfg(feature = "arrow")]
pub use options::{Group, Options};
#[cfg(feature = "scan")]
pub use scan::{Scan, Source, classify_stream, scan};
pub use segment::{Class, Classes, Coordinate, Curve, Segments, Shape};
pub use simd::Simd;
