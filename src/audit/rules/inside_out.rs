//! Ink of the opposite winding shows.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::fill::Patch;

const SIZE: Threshold = Threshold { name: "size", default: 2.0 };
const AREA: Threshold = Threshold { name: "area", default: 25.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: page!("inside-out"),
    thresholds: &[SIZE, AREA],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let Some(fill) = analysis.fill() else { return };
    for &patch in &analysis.opposed().twisted {
        if shows(&fill.patches()[patch], analysis.outline.unit, thresholds) {
            let words = "the outline crosses over and turns inside out, in a piece as thick as";
            faults.push(Fault::of_patch(fill, patch, words));
        }
    }
}

pub(super) fn shows(patch: &Patch, unit: f64, thresholds: &Thresholds) -> bool {
    patch.thickness() >= thresholds.get(SIZE) * unit
        && patch.area >= thresholds.get(AREA) * unit * unit
}
