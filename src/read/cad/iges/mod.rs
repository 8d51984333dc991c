//! iges

pub(super) const FORMAT: super::Format = super::Format::PLAIN;
