//! A segment crosses itself.

use super::{Analysis, ByDefault, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::geometry::{Axis, VISIBLE, distance};
use crate::segment::{Feature, Shape};

const SIZE: Threshold = Threshold { name: "size", default: 1.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: include_str!("../../../docs/rules/loop.md"),
    thresholds: &[SIZE],
    check,
};

/// A closed segment this wide for its length is a teardrop, not a sliver.
const TEARDROP_WIDTH: f64 = 0.15;

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let outline = analysis.outline;
    let (visible, least) = (VISIBLE * outline.unit, thresholds.get(SIZE) * outline.unit);
    for suspect in &analysis.suspects {
        if !matches!(suspect.class.shape, Shape::Loop | Shape::Multiple) {
            continue;
        }
        let points = outline.points(suspect.index);
        for found in suspect.features() {
            let Feature::Crossing(t, u) = found.feature else { continue };
            let tails =
                || [[0.0, t], [u, 1.0]].map(|span| suspect.trace().reach(found.point, span));
            let is_short = |length: f64| length < visible.min(found.size / 10.0);
            // The ends are tried first, which spares most loops their trace.
            let ends = [points[0], points[points.len() - 1]].map(|end| distance(found.point, end));
            if ends.into_iter().all(is_short) && tails().into_iter().all(is_short) {
                let axis = Axis::of(points);
                if axis.width >= TEARDROP_WIDTH * axis.length {
                    continue;
                }
            }
            if found.size >= least {
                let words = "the segment crosses itself in a loop of size";
                faults.push(Fault::new(suspect.index, t, found.size, words));
                continue;
            }
            let [before, after] = tails();
            let tail = before.min(after);
            // A tiny loop on a line that runs straight on is no cusp.
            let arms = [(2.0 * found.size).max(visible).min(tail), tail];
            let is_tip = |arm| suspect.trace().turns_back(found.point, t, arm).is_some();
            if tail > found.size && tail + found.size >= visible && arms.into_iter().any(is_tip) {
                // `near-cusp` leaves every loop to this rule, so no threshold may excuse this one.
                let words = "a small loop looks like a cusp, with a shorter arm of";
                faults.push(Fault::new(suspect.index, t, tail, words));
            }
        }
    }
}
