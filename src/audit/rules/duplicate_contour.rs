//! A contour repeats another.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::Shared;

const SHARE: Threshold = Threshold { name: "share", default: 0.6 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: page!("duplicate-contour"),
    thresholds: &[SHARE],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    for shared in analysis.shared().iter().filter(|shared| repeats(shared, thresholds)) {
        let ((index, t), outline) = (shared.position, analysis.outline);
        let other = outline.segments[shared.segment_under].contour;
        let words = match shared.length_alike > 0.0 {
            true => format!("the contour repeats contour {other} for"),
            false => {
                format!("the contour repeats contour {other} backwards, and so erases it, for")
            }
        };
        let fault = Fault::new(index, t, shared.length, &words);
        let rim = outline.contours[shared.contours[0]].segments.clone().collect();
        faults.push(Fault { other: Some(shared.segment_under), rim, must_persist: true, ..fault });
    }
}

/// Contours that lie back to back share much of their length too, so one that runs backwards must
/// be all but the same.
pub(super) fn repeats(shared: &Shared, thresholds: &Thresholds) -> bool {
    let longer = shared.longer_contour;
    let is_erased = shared.length - shared.length_alike >= 0.99 * longer;
    shared.contours[0] != shared.contours[1]
        && (is_erased || shared.length_alike >= thresholds.get(SHARE) * longer)
}
