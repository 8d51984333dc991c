//! The tests of files, tables and the command, in one binary so that they link once.

mod archives;
mod audit;
mod audit_crossing;
mod audit_page;
mod audit_rules;
mod audit_skipped;
mod cad;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod conics;
mod dxf;
mod explain;
mod font_bytes;
mod font_formats;
mod font_oddities;
mod font_sources;
mod fonts;
mod glyphs_sources;
mod higher;
mod ifc;
mod iges;
mod implicit_cubics;
mod implicit_tables;
mod json_tables;
mod kept_columns;
mod measures;
mod operations;
mod output_safety;
mod point_columns;
mod primitive;
mod rational_curves;
mod release;
mod source_exports;
mod step;
mod support;
mod svg;
mod svg_styles;
mod table_formats;
mod tables;
mod text_tables;
mod weights;
mod writers;

use common::hard_rows;
