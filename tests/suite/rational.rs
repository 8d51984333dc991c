//! rational
