//! Two segments of one contour cross.

use super::{ByDefault, Definition, Severity};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::WithoutOverlaps,
    explanation: include_str!("../../../docs/rules/crossing.md"),
    thresholds: &[],
    check: |_, _, _| {},
};
