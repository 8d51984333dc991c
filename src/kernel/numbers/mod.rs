//! Floating-point numbers that bound their own rounding error, or carry twice the precision.

pub(super) mod ball;
pub(super) mod bounded;
#[cfg(feature = "arrow")]
pub(super) mod compensated;
pub(super) mod twofold;
pub(super) mod twofold_ball;
