//! Font sources.

pub(super) const FORMATS: &[super::Format] = &[];
