//! A contour of a glyph is not closed.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::bounds::Bounds;
use crate::batch::Paint;
use crate::segment::vector::distance;

const LENGTH: Threshold = Threshold { name: "length", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: page!("open-contour"),
    thresholds: &[LENGTH],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    // A font in SVG closes every contour as it fills it, and a stroke is meant to be open.
    if !outline.has_nodes || matches!(outline.paint, Paint::Unfilled | Paint::Unknown) {
        return;
    }
    for contour in outline.own_contours().iter().filter(|contour| contour.is_open) {
        let points = outline.points_of(contour);
        if Bounds::of(points).extent() > thresholds.get(LENGTH) * outline.unit {
            let gap = distance(points[0], points[points.len() - 1]);
            let fault = Fault::new(
                contour.segments.start,
                0.0,
                gap,
                "the contour is open, with its ends apart by",
            );
            faults.push(Fault { other: Some(contour.segments.end - 1), ..fault });
        }
    }
}
