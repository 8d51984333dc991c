//! The integration tests, in one binary so that they link once.

mod command;
mod conics;
mod cubics;
mod explain;
mod font_formats;
mod font_sources;
mod fonts;
mod hard_rows;
mod implicit_cubics;
mod implicit_tables;
mod measures;
mod operations;
mod oracle;
mod primitive;
mod rational;
mod rational_curves;
mod support;
mod svg;
mod table_formats;
mod tables;
mod text_tables;
mod writers;
