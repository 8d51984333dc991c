//! A segment changes its direction of bending twice.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/double-inflection.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
