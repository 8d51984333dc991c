//! A segment stops dead and turns back at a sharp point.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/cusp.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
