//! A tiny island of ink, or a pinhole or sliver of white.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::fill::Tone;
use crate::audit::analysis::specks::{self, Setting};

const SIZE: Threshold = Threshold { name: "size", default: 3.0 };
const AREA: Threshold = Threshold { name: "area", default: 25.0 };
const LARGEST: Threshold = Threshold { name: "largest", default: 120.0 };
const SLIVER: Threshold = Threshold { name: "sliver", default: 7.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: page!("speck"),
    thresholds: &[SIZE, AREA, LARGEST, SLIVER],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let (Some(fill), unit) = (analysis.fill(), analysis.outline.unit) else { return };
    for (index, setting) in specks::unexplained(fill, unit) {
        let patch = fill.patches()[index];
        let (area, thickness) = (patch.area / unit / unit, patch.thickness() / unit);
        let is_tiny = area <= thresholds.get(LARGEST);
        let words = match (patch.tone == Tone::White, setting) {
            _ if area < thresholds.get(AREA) || thickness < thresholds.get(SIZE) => continue,
            (false, Setting::Attached) => "a scrap of ink hangs on by a point, and is as thick as",
            (true, Setting::Attached) => "a pocket of white cuts into the ink, and is as thick as",
            (false, Setting::Apart) if is_tiny => "a speck of ink lies apart, and is as thick as",
            (true, Setting::Apart) if is_tiny => "the ink has a pinhole as thick as",
            (true, Setting::Apart) if thickness <= thresholds.get(SLIVER) => {
                "the ink has a crack as thick as"
            }
            _ => continue,
        };
        faults.push(Fault::of_patch(fill, index, words));
    }
}
