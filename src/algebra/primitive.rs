//! Primitive cubics.
