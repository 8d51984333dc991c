//! iges
