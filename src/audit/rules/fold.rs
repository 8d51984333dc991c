//! A straight segment overshoots and comes back over itself.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/fold.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
