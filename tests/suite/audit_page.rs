//! audit_page
