//! A segment stops dead and turns back at a sharp point.

use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};
use crate::algebra::rational::Feature;
use crate::segment::Curve;
use crate::segment::Shape;

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/cusp.md"),
    thresholds: &[Threshold { name: "size", default: 1.0 }],
    check,
};

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    for (index, segment) in outline.segments.iter().enumerate() {
        if !matches!(segment.class.shape, Shape::Cusp | Shape::Multiple)
            || segment.class.curve == Curve::Line
        {
            continue;
        }
        for found in outline.features(index) {
            if let Feature::Reversal(t) = found.feature
                && found.size >= thresholds[0] * outline.unit
            {
                faults.push(Fault::new(
                    index,
                    t,
                    found.size,
                    "the segment turns back at a sharp point, with a shorter arm of",
                ));
            }
        }
    }
}
