//! A segment crosses itself.

use super::geometry::{Axis, VISIBLE};
use super::trace::Trace;
use super::{ByDefault, Definition, Fault, Outline, Severity, Threshold};
use crate::algebra::rational::Feature;
use crate::segment::Shape;

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/loop.md"),
    thresholds: &[Threshold { name: "size", default: 1.0 }],
    check,
};

/// A closed segment this wide for its length is a teardrop, not a sliver.
const TEARDROP_WIDTH: f64 = 0.15;

fn check(outline: &Outline, thresholds: &[f64], faults: &mut Vec<Fault>) {
    let visible = VISIBLE * outline.unit;
    for (index, segment) in outline.segments.iter().enumerate() {
        if !matches!(segment.class.shape, Shape::Loop | Shape::Multiple) {
            continue;
        }
        for found in outline.features(index) {
            let Feature::Crossing(t, u) = found.feature else { continue };
            let trace = Trace::new(outline, index);
            let [before, after] = [[0.0, t], [u, 1.0]].map(|span| trace.reach(found.place, span));
            let points = outline.points(index);
            let closed = before.max(after) < visible.min(found.size / 10.0);
            let axis = Axis::of(points);
            if closed && axis.width >= TEARDROP_WIDTH * axis.length {
                continue;
            }
            let tail = before.min(after);
            // A tiny loop on a line that runs straight on is no cusp.
            let is_tip = || {
                let arms = [(2.0 * found.size).max(visible).min(tail), tail];
                arms.into_iter().any(|arm| trace.turns_back(found.place, t, arm).is_some())
            };
            if found.size >= thresholds[0] * outline.unit {
                faults.push(Fault::new(
                    index,
                    t,
                    found.size,
                    "the segment crosses itself in a loop of size",
                ));
            } else if tail > found.size && tail + found.size >= visible && is_tip() {
                // `near-cusp` leaves every loop to this rule, so no threshold may excuse this one.
                faults.push(Fault::new(
                    index,
                    t,
                    tail,
                    "a small loop looks like a cusp, with a shorter arm of",
                ));
            }
        }
    }
}
