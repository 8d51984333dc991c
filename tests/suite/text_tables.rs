//! text_tables
