//! rational_curves
