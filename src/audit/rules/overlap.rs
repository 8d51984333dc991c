//! Two layers of ink cover one region.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};

const SIZE: Threshold = Threshold { name: "size", default: 0.5 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("overlap"),
    thresholds: &[SIZE],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let Some(fill) = analysis.fill() else { return };
    for overlap in fill.overlaps() {
        let (size, (index, t)) = (4.0 * overlap.area / overlap.perimeter, overlap.rim[0].start());
        if size >= thresholds.get(SIZE) * analysis.outline.unit {
            let rim = overlap.rim.iter().flat_map(|edge| edge.segments()).collect();
            faults.push(Fault {
                rim,
                ..Fault::new(index, t, size, "ink overlaps in a region as thick as")
            });
        }
    }
}
