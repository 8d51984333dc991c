//! A handle lies on its node.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: include_str!("../../../docs/rules/retracted-handle.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
