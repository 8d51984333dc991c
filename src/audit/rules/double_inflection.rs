//! A segment changes its direction of bending twice.

use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};
use super::{fold, near_cusp};
use crate::algebra::rational::Feature;
use crate::kernel::measures::Measured;
use crate::segment::Shape;

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/double-inflection.md"),
    thresholds: &[Threshold { name: "size", default: SIZE }],
    check,
};

const SIZE: f64 = 0.5;

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    for (index, segment) in outline.segments.iter().enumerate() {
        if matches!(segment.class.shape, Shape::TwoInflections | Shape::Multiple)
            && let Some((t, size)) = wave(&outline.features(index))
            && size >= thresholds[0] * outline.unit
            && !doubles_back(outline, index)
        {
            faults.push(Fault::new(
                index,
                t,
                size,
                "the segment bends one way, the other and back, to a depth of",
            ));
        }
    }
}

/// Whether `fold` or `near-cusp` answers for the segment's inflections.
pub(super) fn doubles_back(outline: &Outline, index: usize) -> bool {
    let is_visible = |(_, size)| size >= outline.unit;
    fold::largest_turn(outline, index).is_some_and(is_visible)
        || !near_cusp::hairpins(outline, index).is_empty()
}

pub(super) fn shows_by_default(features: &[Measured], unit: f64) -> bool {
    wave(features).is_some_and(|(_, size)| size >= SIZE * unit)
}

/// The parameter and size of the second largest inflection: both must show for a wave to.
fn wave(features: &[Measured]) -> Option<(f64, f64)> {
    let mut inflections: Vec<_> = inflections(features).collect();
    inflections.sort_by(|a, b| b.1.total_cmp(&a.1));
    inflections.get(1).copied()
}

/// The parameter and size of each.
pub(super) fn inflections(features: &[Measured]) -> impl Iterator<Item = (f64, f64)> {
    features.iter().filter_map(|found| match found.feature {
        Feature::Inflection(t) => Some((t, found.size)),
        _ => None,
    })
}
