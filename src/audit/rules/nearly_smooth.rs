//! A node is all but smooth.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::geometry::{cross, distance, dot};
use crate::audit::analysis::join::Join;

const ANGLE: Threshold = Threshold { name: "angle", default: 6.0 };
const SIZE: Threshold = Threshold { name: "size", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("nearly-smooth"),
    thresholds: &[ANGLE, SIZE],
    check: Check::Nodes(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    let has_curve =
        |join: &Join| [join.before, join.after].iter().any(|&it| outline.points(it).len() > 2);
    for join in Join::all_where(outline, has_curve) {
        let [back, on] = join.tangents();
        let bend = libm::atan2(cross(back, on).abs(), -dot(back, on)).to_degrees();
        // How far the shorter handle is from the line of the longer.
        let offset = cross(back, on).abs() / distance([0.0; 2], back).max(distance([0.0; 2], on));
        if offset > 0.0 && bend <= thresholds.get(ANGLE) && offset >= thresholds.get(SIZE) {
            let words = "the node is nearly smooth, with a handle out of line by";
            faults.push(Fault {
                other: Some(join.before),
                ..Fault::new(join.after, 0.0, offset * outline.unit, words)
            });
        }
    }
}
