//! A node lies on the straight line between its neighbours.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::geometry::{cross, direction, dot, minus};
use crate::audit::analysis::join::Join;

const SIZE: Threshold = Threshold { name: "size", default: 0.5 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("collinear"),
    thresholds: &[SIZE],
    check: Check::Nodes(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    for join in Join::all_where(outline, |_| true) {
        let (&[start, node], &[_, end]) = (outline.points(join.before), outline.points(join.after))
        else {
            continue;
        };
        let offset = cross(direction(minus(end, start)), minus(node, start)).abs();
        if dot(minus(node, start), minus(end, node)) > 0.0
            && offset <= thresholds.get(SIZE) * outline.unit
        {
            let fault = Fault::worded(
                join.after,
                0.0,
                offset,
                "the node lies on a straight line between its neighbours".into(),
            );
            faults.push(Fault { other: Some(join.before), ..fault });
        }
    }
}
