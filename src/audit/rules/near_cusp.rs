//! A segment turns so tightly that the eye sees a cusp.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/near-cusp.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
