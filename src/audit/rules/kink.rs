//! A node that is smooth in the masters has a corner between them.

use super::{ByDefault, Check, Definition, MasterFault, Masters, Severity, Threshold, Thresholds};
use crate::glyph::Part;
use crate::words::decimal;

const ANGLE: Threshold = Threshold { name: "angle", default: 12.0 };
const SIZE: Threshold = Threshold { name: "size", default: 2.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Warning,
    by_default: ByDefault::On,
    explanation: page!("kink"),
    thresholds: &[ANGLE, SIZE],
    check: Check::Masters(check),
};

fn check(masters: &Masters, thresholds: &Thresholds, faults: &mut Vec<MasterFault>) {
    let (angle, size) = (thresholds.get(ANGLE), thresholds.get(SIZE) * masters.unit);
    for link in masters.links() {
        for pair in link.pairs() {
            for kink in pair
                .kinks()
                .filter(|kink| kink.offset >= size && kink.degrees_at(kink.share) >= angle)
            {
                let degrees = kink.degrees_at(kink.share);
                let words = format!(
                    "the node is smooth in the masters, but between them bends by {}°",
                    decimal(degrees, 3)
                );
                let parts = vec![Part::Node { contour: pair.contour, index: kink.node }];
                let shows = |share| kink.degrees_at(share) >= angle;
                faults.push(MasterFault::on_line(
                    parts,
                    link.line,
                    kink.share,
                    shows,
                    degrees,
                    words.into(),
                ));
            }
        }
    }
}
