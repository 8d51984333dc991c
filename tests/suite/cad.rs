//! cad
