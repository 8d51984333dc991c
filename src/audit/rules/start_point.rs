//! A contour starts at another node, or runs the other way, in one master.

use super::master_fault::{Words, blame};
use super::{ByDefault, Check, Definition, MasterFault, Masters, Severity, Threshold, Thresholds};
use crate::glyph::Part;

const SHARE: Threshold = Threshold { name: "share", default: 0.4 };
const SIZE: Threshold = Threshold { name: "size", default: 10.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: page!("start-point"),
    thresholds: &[SHARE, SIZE],
    check: Check::Masters(check),
};

fn check(masters: &Masters, thresholds: &Thresholds, faults: &mut Vec<MasterFault>) {
    let mut found = Vec::new();
    for link in masters.links().filter(|link| link.ends_at_master) {
        for (pair, restart) in link.pairs().filter_map(|pair| Some((pair, pair.restart()?))) {
            if restart.share > thresholds.get(SHARE)
                || restart.misplacement < thresholds.get(SIZE) * masters.unit
            {
                continue;
            }
            // To mend the first master in place of the second, a shift is undone, and a reversal done again.
            let count = pair.kinds.len();
            let starts = [
                if restart.is_reversed { restart.shift } else { count - restart.shift },
                restart.shift,
            ];
            let mends = [0, 1].map(|end| {
                let node = link.drawings[end].contours[pair.contour].number_of(starts[end]);
                match restart.is_reversed {
                    true => format!("the contour runs the other way in one master: reverse it, starting at its node {node}, in"),
                    false => format!("the contour's nodes are paired wrongly: start it at its node {node} in"),
                }
            });
            let parts = vec![Part::Node { contour: pair.contour, index: 0 }];
            found.push((
                MasterFault::halfway(parts, link.line, restart.misplacement, Words::default()),
                mends,
            ));
        }
    }
    faults.extend(blame(found));
}
