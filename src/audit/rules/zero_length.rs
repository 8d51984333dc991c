//! A segment is a single point.

use super::geometry::Axis;
use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: include_str!("../../../docs/rules/zero-length.md"),
    thresholds: &[Threshold { name: "length", default: 0.0 }],
    check,
};

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    for index in 0..outline.segments.len() {
        let length = Axis::of(outline.points(index)).length;
        if length <= thresholds[0] * outline.unit {
            faults.push(Fault::new(index, 0.0, length, "the segment has a length of"));
        }
    }
}
