//! A segment is a single point.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: include_str!("../../../docs/rules/zero-length.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
