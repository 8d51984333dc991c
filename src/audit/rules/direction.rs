//! A contour runs the wrong way, and so leaves a hole or fills a counter.

use super::{Analysis, ByDefault, Check, Definition, Fault, Severity, Threshold, Thresholds};
use crate::audit::analysis::fill::{Edge, Fill};
use crate::batch::Paint;

const SIZE: Threshold = Threshold { name: "size", default: 2.0 };
const AREA: Threshold = Threshold { name: "area", default: 25.0 };
const COUNTER: Threshold = Threshold { name: "counter", default: 40.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: page!("direction"),
    thresholds: &[SIZE, AREA, COUNTER],
    check: Check::Outline(check),
};

/// A buried contour with less than this share of the ink round it is a leftover, and no counter.
const COUNTER_SHARE: f64 = 0.05;

fn check(analysis: &Analysis, thresholds: &Thresholds, faults: &mut Vec<Fault>) {
    let (Some(fill), unit) = (analysis.fill(), analysis.outline.unit) else { return };
    let (size, area) = (thresholds.get(SIZE) * unit, thresholds.get(AREA) * unit * unit);
    for found in
        analysis.opposed().reversed.iter().filter(|it| it.thickness >= size && it.area >= area)
    {
        let words = "the contour runs against one that it overlaps, and leaves a hole as thick as";
        let (index, t) = found.position;
        let other = Some(analysis.outline.contours[found.other].segments.start);
        let fault = Fault::new(index, t, found.thickness, words);
        faults.push(Fault { other, area: found.area, rim: found.rim.clone(), ..fault });
    }
    // Drawings bury shapes as a matter of course.
    if analysis.outline.is_glyph && analysis.outline.paint != Paint::EvenOdd {
        let least = thresholds.get(COUNTER) * unit;
        faults.extend(fill.edges().filter_map(|edge| filled_counter(fill, edge, least)));
    }
}

/// A contour that meets no other, and lies in ink that winds as it does.
fn filled_counter(fill: &Fill, edge: Edge, least: f64) -> Option<Fault> {
    if !(edge.is_whole_contour() && matches!(edge.windings(), [2, 1] | [-1, -2])) {
        return None;
    }
    let (area, (index, t)) = (edge.area().abs(), edge.start());
    let size = 4.0 * area / edge.length();
    (size >= least && area >= COUNTER_SHARE * fill.patches()[edge.patches()[0]].area).then(|| {
        let words =
            "the contour runs the same way as the one round it, and fills a counter as thick as";
        Fault {
            area,
            rim: edge.segments().collect(),
            must_persist: true,
            ..Fault::new(index, t, size, words)
        }
    })
}
