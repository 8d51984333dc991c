//! The integration tests, in one binary so that they link once.

mod command;
mod conics;
mod cubics;
mod explain;
mod font_formats;
mod font_sources;
mod fonts;
mod hard_rows;
mod measures;
mod oracle;
mod primitive;
mod rational;
mod support;
mod svg;
mod table_formats;
mod tables;
mod text_tables;
mod writers;
