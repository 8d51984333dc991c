//! A segment changes its direction of bending where there is no node.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};

const SIZE: Threshold = Threshold { name: "size", default: 0.5 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: page!("inflection"),
    thresholds: &[SIZE],
    check: Check::Outline(check),
};

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let least = thresholds.get(SIZE) * analysis.outline.unit;
    for suspect in &analysis.suspects {
        for found in suspect.inflections().filter(|found| found.size >= least) {
            let words = "an inflection has no node on it, and a depth of";
            faults.push(Fault::new(suspect.index, found.t, found.size, words));
        }
    }
}
