//! A handle lies on its node.

use super::geometry::distance;
use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};
use crate::segment::Curve;

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: include_str!("../../../docs/rules/retracted-handle.md"),
    thresholds: &[Threshold { name: "length", default: 0.0 }],
    check,
};

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    for (index, segment) in outline.segments.iter().enumerate() {
        let points = outline.points(index);
        let last = points.len() - 1;
        if last < 2 || segment.class.curve == Curve::Point {
            continue;
        }
        for (t, node, handle, end) in [(0.0, 0, 1, "first"), (1.0, last, last - 1, "last")] {
            let length = distance(points[node], points[handle]);
            if length <= thresholds[0] * outline.unit {
                faults.push(Fault::new(
                    index,
                    t,
                    length,
                    &format!("the {end} handle has a length of"),
                ));
            }
        }
    }
}
