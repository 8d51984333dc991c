//! The tests of files, tables and the command, in one binary so that they link once.

// On Windows, `bash` may be the one of WSL. The workflow runs the action itself there.
#[cfg(unix)]
mod action;
mod archives;
mod audit;
mod audit_crossing;
mod audit_glyphs;
mod audit_ink;
mod audit_page;
mod audit_rules;
mod audit_skipped;
mod audit_space;
mod cad;
mod cad_files;
mod cad_in_space;
mod cad_placement;
mod cad_rules;
mod cad_trimming;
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
mod fontspector;
mod glyphs_sources;
mod higher;
mod ifc;
mod iges;
mod implicit_cubics;
mod implicit_tables;
mod json_tables;
mod kept_columns;
mod manual;
mod measures;
mod operations;
mod output_safety;
mod point_columns;
mod primitive;
mod rational_curves;
mod release;
mod source_exports;
mod space;
mod step;
mod support;
mod svg;
mod svg_styles;
mod table_formats;
mod tables;
mod text_tables;
mod totals;
mod variable_bytes;
mod weights;
mod writers;

use common::hard_rows;
