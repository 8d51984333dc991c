//! Conics.
