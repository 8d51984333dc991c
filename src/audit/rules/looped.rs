//! A segment crosses itself.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/loop.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
