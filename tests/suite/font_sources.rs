//! font_sources
