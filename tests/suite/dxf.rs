//! dxf
