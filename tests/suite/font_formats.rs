//! font_formats
