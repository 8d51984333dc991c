//! A segment changes its direction of bending where there is no node.

use super::double_inflection::{doubles_back, inflections, shows_by_default};
use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};
use crate::segment::Shape;

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::Off,
    explanation: include_str!("../../../docs/rules/inflection.md"),
    thresholds: &[Threshold { name: "size", default: 0.5 }],
    check,
};

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    for (index, segment) in outline.segments.iter().enumerate() {
        if !matches!(
            segment.class.shape,
            Shape::Inflection | Shape::TwoInflections | Shape::Multiple
        ) {
            continue;
        }
        let features = outline.features(index);
        if shows_by_default(&features, outline.unit) || doubles_back(outline, index) {
            continue;
        }
        for (t, size) in
            inflections(&features).filter(|&(_, size)| size >= thresholds[0] * outline.unit)
        {
            faults.push(Fault::new(
                index,
                t,
                size,
                "an inflection has no node on it, and a depth of",
            ));
        }
    }
}
