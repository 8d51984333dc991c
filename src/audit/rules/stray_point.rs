//! A contour is a single point.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::bounds::Bounds;

const LENGTH: Threshold = Threshold { name: "length", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: page!("stray-point"),
    thresholds: &[LENGTH],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    let longest = thresholds.get(LENGTH) * outline.unit;
    let own = outline.contours.iter().filter(|contour| contour.component.is_none());
    for contour in own.filter(|contour| outline.is_glyph && !contour.segments.is_empty()) {
        // Nearly every contour is let off by its first segment.
        let is_small = |points| Bounds::of(points).extent() <= longest;
        if is_small(outline.points(contour.segments.start)) && is_small(outline.points_of(contour))
        {
            let (size, message) =
                (Bounds::of(outline.points_of(contour)).extent(), "the contour is a single point");
            let fault = Fault::worded(contour.segments.start, 0.0, size, message.into());
            faults.push(Fault { must_persist: true, ..fault });
        }
    }
}
