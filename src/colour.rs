//! The colours of plots and pages. The accents stay apart for colour-blind readers.

pub(crate) const PAPER: &str = "#fdfcf9";
pub(crate) const GRID: &str = "#ecebe6";
pub(crate) const INK: &str = "#1f2933";
pub(crate) const GREY: &str = "#6b7580";
pub(crate) const BLUE: &str = "#1559a8";
#[cfg(feature = "explain")]
pub(crate) const MIST: &str = "#93b2d6";
pub(crate) const SAND: &str = "#ecc78b";
#[cfg(feature = "explain")]
pub(crate) const GREEN: &str = "#00866b";
pub(crate) const RED: &str = "#cc3d1f";
pub(crate) const PURPLE: &str = "#8a56ac";
