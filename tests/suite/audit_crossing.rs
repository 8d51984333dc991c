//! audit_crossing
