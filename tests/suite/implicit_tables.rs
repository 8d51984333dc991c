//! implicit_tables
