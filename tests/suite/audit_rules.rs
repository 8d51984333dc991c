//! audit_rules
