//! Contours or components trade places between masters.

use super::master_fault::{Words, blame};
use super::{ByDefault, Check, Definition, MasterFault, Masters, Severity, Threshold, Thresholds};
use crate::glyph::Part;

const SHARE: Threshold = Threshold { name: "share", default: 0.4 };
const SIZE: Threshold = Threshold { name: "size", default: 10.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: page!("contour-order"),
    thresholds: &[SHARE, SIZE],
    check: Check::Masters(check),
};

fn check(masters: &Masters, thresholds: &Thresholds, faults: &mut Vec<MasterFault>) {
    let mut found = Vec::new();
    for link in masters.links().filter(|link| link.ends_at_master) {
        for swap in link.swaps() {
            if swap.share <= thresholds.get(SHARE)
                && swap.misplacement >= thresholds.get(SIZE) * masters.unit
            {
                let backwards: Vec<_> =
                    swap.moves.iter().map(|&(place, part)| (part, place)).collect();
                let parts = swap.moves.iter().map(|&(part, _)| part).collect();
                let fault =
                    MasterFault::halfway(parts, link.line, swap.misplacement, Words::default());
                found.push((fault, [mend(&backwards), mend(&swap.moves)]));
            }
        }
    }
    faults.extend(blame(found));
}

/// Takes each place, with the part that belongs there.
fn mend(moves: &[(Part, Part)]) -> String {
    let number = |part| match part {
        Part::Node { contour, .. } => contour,
        Part::Component(index) => index,
    };
    let noun = if matches!(moves[0].0, Part::Component(_)) { "components" } else { "contours" };
    let mut moves: Vec<_> =
        moves.iter().map(|&(place, part)| (number(place), number(part))).collect();
    moves.sort_unstable();
    match moves[..] {
        [(first, _), (second, _)] => {
            format!("two {noun} trade places on the way: swap {noun} {first} and {second} in")
        }
        _ => {
            let order: Vec<_> = moves.iter().map(|(_, part)| part.to_string()).collect();
            format!("{noun} trade places on the way: put them in the order {} in", order.join(", "))
        }
    }
}
