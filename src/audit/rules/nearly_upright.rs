//! A line is all but upright or level.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::geometry::minus;

const ANGLE: Threshold = Threshold { name: "angle", default: 0.5 };
const SIZE: Threshold = Threshold { name: "size", default: 2.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("nearly-upright"),
    thresholds: &[ANGLE, SIZE],
    check: Check::Nodes(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let (outline, slope) =
        (analysis.outline, libm::tan(thresholds.get(ANGLE).min(45.0).to_radians()));
    for index in outline.own_segments() {
        let &[start, end] = outline.points(index) else { continue };
        let [width, height] = minus(end, start).map(f64::abs);
        let (offset, length) = (width.min(height), width.max(height));
        if offset > 0.0 && offset <= slope * length && offset <= thresholds.get(SIZE) * outline.unit
        {
            let words = format!(
                "the line misses being {} by",
                if width < height { "upright" } else { "level" }
            );
            faults.push(Fault::new(index, 0.5, offset, &words));
        }
    }
}
