//! A curve is highest, lowest or widest where it has no node.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::geometry::turning_parameters;

const SIZE: Threshold = Threshold { name: "size", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("missing-extreme"),
    thresholds: &[SIZE],
    check: Check::Nodes(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    for index in outline.own_segments() {
        let points = outline.points(index);
        for (axis, words) in [(0, "sideways"), (1, "up or down")] {
            let ends = [points[0][axis], points[points.len() - 1][axis]];
            for t in turning_parameters(points, axis) {
                let value = outline.at(index, t)[axis];
                let size = (value - ends[0].max(ends[1])).max(ends[0].min(ends[1]) - value);
                if size > 0.0 && size >= thresholds.get(SIZE) * outline.unit {
                    faults.push(Fault::new(
                        index,
                        t,
                        size,
                        &format!("the curve passes its nodes {words} by"),
                    ));
                }
            }
        }
    }
}
