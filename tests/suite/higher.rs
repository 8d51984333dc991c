//! higher
