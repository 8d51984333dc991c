//! A straight segment overshoots and comes back over itself.

use super::geometry::{Axis, VISIBLE, turns_far};
use super::trace::Trace;
use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};
use crate::algebra::rational::Feature;
use crate::segment::{Curve, Shape};

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/fold.md"),
    thresholds: &[Threshold { name: "size", default: 1.0 }],
    check,
};

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    for index in 0..outline.segments.len() {
        // Two turns are the ends of one stretch that is drawn again.
        if let Some((t, size)) = largest_turn(outline, index)
            && size >= thresholds[0] * outline.unit
        {
            faults.push(Fault::new(index, t, size, "the segment runs back over itself for"));
        }
    }
}

/// The parameter and overshoot, if the segment is a fold, or would be one but for rounding.
pub(super) fn largest_turn(outline: &Outline, index: usize) -> Option<(f64, f64)> {
    let class = outline.segments[index].class;
    let turns = match class.shape {
        Shape::Line | Shape::Point | Shape::Loop | Shape::Cusp => return None,
        _ if class.curve == Curve::Line => outline
            .features(index)
            .iter()
            .map(|found| (found.feature.parameters().0, found.size))
            .collect(),
        _ if turns_far(outline, index) => rounded_turns(outline, index)?,
        _ => return None,
    };
    turns.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))
}

fn rounded_turns(outline: &Outline, index: usize) -> Option<Vec<(f64, f64)>> {
    let axis = Axis::of(outline.points(index));
    let only_inflects = || {
        outline.segments[index].class.shape != Shape::Multiple
            || outline
                .features(index)
                .iter()
                .all(|found| matches!(found.feature, Feature::Inflection(_)))
    };
    let straight = axis.width <= (VISIBLE * outline.unit).min(axis.length / 10.0);
    (straight && only_inflects()).then(|| Trace::new(outline, index).turns_along(axis.direction))
}
