//! The integration tests, in one binary so that they link once.

mod command;
mod cubics;
mod font_formats;
mod font_sources;
mod fonts;
mod hard_rows;
mod oracle;
mod support;
mod svg;
mod table_formats;
mod tables;
mod text_tables;
mod writers;
