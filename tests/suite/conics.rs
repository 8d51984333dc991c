//! conics
