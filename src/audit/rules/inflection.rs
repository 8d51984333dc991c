//! A segment changes its direction of bending where there is no node.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: include_str!("../../../docs/rules/inflection.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
