//! What the Python package needs beyond the library's API. It is built with this very version, so
//! nothing here is promised to other programs.

pub use crate::audit::glyph_set::{PenGlyph, audit_glyph_set};

/// What `cuspid algebra --json` prints, for a JSON object of an `operation` and its arguments.
///
/// # Errors
/// If the request is wrong, or past a limit.
pub fn algebra(request: &str) -> Result<String, crate::Error> {
    crate::cli::algebra::answer_json(request)
}
