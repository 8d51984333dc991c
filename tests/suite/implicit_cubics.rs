//! implicit_cubics
