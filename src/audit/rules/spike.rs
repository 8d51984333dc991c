//! The outline reverses at a join.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::join::Join;

const ANGLE: Threshold = Threshold { name: "angle", default: 5.0 };
const WIDTH: Threshold = Threshold { name: "width", default: 0.3 };
const SIZE: Threshold = Threshold { name: "size", default: 2.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: page!("spike"),
    thresholds: &[ANGLE, WIDTH, SIZE],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let (outline, radians) = (analysis.outline, thresholds.get(ANGLE).to_radians());
    let [width, size] = [WIDTH, SIZE].map(|name| thresholds.get(name) * outline.unit);
    for join in Join::all_where(outline, |join| join.reverses_within(radians)) {
        if let Some((short, length)) = join.retraced(width).filter(|&(_, length)| length >= size) {
            let words = "the outline reverses at a node and runs back over itself for";
            // A stretch that is drawn three times has a reversal at each end, but is one fault.
            let fault = Fault::new(join.after, 0.0, length, words);
            faults.push(Fault { other: Some(join.before), subject: Some(short), ..fault });
        }
    }
}
