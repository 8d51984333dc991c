//! Text tables.

pub(super) const FORMATS: &[super::Format] = &[];
