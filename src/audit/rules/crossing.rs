//! Two segments of one contour cross.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::{Crossing, Crossings};

const SIZE: Threshold = Threshold { name: "size", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::InCad,
    explanation: include_str!("../../../docs/rules/crossing.md"),
    thresholds: &[SIZE],
    check: Check::Outline(check),
};

const FINDINGS_PER_CONTOUR: usize = 16;

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let least = thresholds.get(SIZE) * analysis.outline.unit;
    for contour in analysis.crossings() {
        match *contour {
            Crossings::Found(ref crossings) => {
                let shown = crossings.iter().filter(|crossing| crossing.size >= least);
                for &Crossing { segments: [index, other], t, size } in
                    shown.take(FINDINGS_PER_CONTOUR)
                {
                    let message =
                        format!("crosses segment {}", analysis.outline.segments[other].number);
                    faults.push(Fault {
                        other: Some(other),
                        ..Fault::worded(index, t, size, message)
                    });
                }
            }
            Crossings::TooTangled { first_segment, extent } => {
                let message = "the contour is too tangled to search for crossings".into();
                faults.push(Fault {
                    is_refusal: true,
                    ..Fault::worded(first_segment, 0.0, extent, message)
                });
            }
        }
    }
}
