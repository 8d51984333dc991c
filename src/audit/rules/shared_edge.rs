//! Two contours run along one another.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};

const LENGTH: Threshold = Threshold { name: "length", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("shared-edge"),
    thresholds: &[LENGTH],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    for shared in
        analysis.shared().iter().filter(|it| it.length >= thresholds.get(LENGTH) * outline.unit)
    {
        let words = match shared.contours[0] == shared.contours[1] {
            true => "the contour runs along itself for".into(),
            false => format!(
                "the contour runs along contour {} for",
                outline.segments[shared.segment_under].contour
            ),
        };
        let fault = Fault::new(shared.position.0, shared.position.1, shared.length, &words);
        faults.push(Fault { other: Some(shared.segment_under), ..fault });
    }
}
