//! The outline reverses at a join.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/spike.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
