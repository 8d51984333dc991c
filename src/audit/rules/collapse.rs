//! A contour loses its weight or turns inside out between masters.

use super::{ByDefault, Check, Definition, MasterFault, Masters, Severity, Threshold, Thresholds};
use crate::audit::analysis::links::quadratic_at;
use crate::glyph::Part;

const SHARE: Threshold = Threshold { name: "share", default: 0.75 };
const AREA: Threshold = Threshold { name: "area", default: 400.0 };

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: page!("collapse"),
    thresholds: &[SHARE, AREA],
    check: Check::Masters(check),
};

/// A contour that turns on purpose may lose up to this share of its area.
const TURNING_LOSS: f64 = 0.55;

/// A stroke must lose this much of its width, in units. A hairline loses less, and looks the same.
const THINNING: f64 = 4.0;

/// A counter that closes and turns inside out is buried, so both ends must have this share of the larger area.
const FLIPPED_SHARE: f64 = 0.25;

fn check(masters: &Masters, thresholds: &Thresholds, faults: &mut Vec<MasterFault>) {
    let least = thresholds.get(AREA) * masters.unit * masters.unit;
    for link in masters.links() {
        for pair in link.pairs() {
            let areas @ [first, middle, last] = pair.areas();
            // A contour that only grows has at least this area on the way, by the Brunn–Minkowski inequality.
            let due = |u: f64| ((1.0 - u) * first.abs().sqrt() + u * last.abs().sqrt()).powi(2);
            let kept = |u: f64| quadratic_at(areas, u) * first.signum() / due(u);
            let flips = first * last < 0.0
                && first.abs().min(last.abs()) >= FLIPPED_SHARE * first.abs().max(last.abs());
            let may_thin = first * last > 0.0 && middle * first.signum() < (first * last).sqrt();
            if !(flips || may_thin) {
                continue;
            }
            // The share that is kept is least where both masters weigh alike.
            let worst = first.abs().sqrt() / (first.abs().sqrt() + last.abs().sqrt());
            let (share, lost) = (kept(worst), (1.0 - kept(worst)) * due(worst));
            if share > thresholds.get(SHARE)
                || lost < least.max(THINNING * masters.unit * 0.5 * pair.perimeter())
                || (share > 1.0 - TURNING_LOSS && pair.turns_on_purpose())
            {
                continue;
            }
            let words = match flips || share < 0.0 {
                true => "the contour turns inside out between the masters".into(),
                false => format!(
                    "the contour loses {:.0}% of its area between the masters",
                    100.0 * (1.0 - share)
                ),
            };
            let parts = vec![Part::Node { contour: pair.contour, index: 0 }];
            let shows = |u| u < 1.0 && kept(u) <= thresholds.get(SHARE);
            faults.push(MasterFault::on_line(
                parts,
                link.line,
                worst,
                shows,
                lost.sqrt(),
                words.into(),
            ));
        }
    }
}
