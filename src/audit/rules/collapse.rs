//! A contour or component loses its weight or turns inside out between masters.

use super::{ByDefault, Check, Definition, MasterFault, Masters, Severity, Threshold, Thresholds};
use crate::audit::analysis::links::quadratic_at;
use crate::audit::grid::Line;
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
    let (share, least) =
        (thresholds.get(SHARE), thresholds.get(AREA) * masters.unit * masters.unit);
    let is_great = |dip: &Dip| dip.share <= share && dip.lost >= least;
    for link in masters.links() {
        for pair in link.pairs() {
            let Some(dip) = Dip::of(pair.areas()).filter(is_great) else { continue };
            if dip.lost >= THINNING * masters.unit * 0.5 * pair.perimeter()
                && !(dip.may_be_a_turn() && pair.turns_on_purpose())
            {
                faults.push(dip.fault(
                    Part::Node { contour: pair.contour, index: 0 },
                    link.line,
                    share,
                ));
            }
        }
        for (index, areas) in masters.component_areas(link) {
            let dip = Dip::of(areas).filter(|dip| is_great(dip) && !dip.may_be_a_turn());
            faults.extend(dip.map(|dip| dip.fault(Part::Component(index), link.line, share)));
        }
    }
}

/// Where a part has least of the area that is its due.
struct Dip {
    /// The Bernstein coefficients of its signed area.
    areas: [f64; 3],
    worst: f64,
    /// The share that it keeps there, and the area that it loses.
    share: f64,
    lost: f64,
}

impl Dip {
    fn of(areas @ [first, middle, last]: [f64; 3]) -> Option<Self> {
        let flips = first * last < 0.0
            && first.abs().min(last.abs()) >= FLIPPED_SHARE * first.abs().max(last.abs());
        let may_thin = first * last > 0.0 && middle * first.signum() < (first * last).sqrt();
        (flips || may_thin).then(|| {
            // The share that is kept is least where both masters weigh alike.
            let worst = first.abs().sqrt() / (first.abs().sqrt() + last.abs().sqrt());
            let share = kept(areas, worst);
            Self { areas, worst, share, lost: (1.0 - share) * due(areas, worst) }
        })
    }

    fn flips(&self) -> bool {
        self.areas[0] * self.areas[2] < 0.0 || self.share < 0.0
    }

    fn may_be_a_turn(&self) -> bool {
        !self.flips() && self.share > 1.0 - TURNING_LOSS
    }

    fn fault(&self, part: Part, line: Line, greatest_share: f64) -> MasterFault {
        let noun = if matches!(part, Part::Component(_)) { "component" } else { "contour" };
        let words = match self.flips() {
            true => format!("the {noun} turns inside out between the masters"),
            false => format!(
                "the {noun} loses {:.0}% of its area between the masters",
                100.0 * (1.0 - self.share)
            ),
        };
        let shows = |u| u < 1.0 && kept(self.areas, u) <= greatest_share;
        MasterFault::on_line(vec![part], line, self.worst, shows, self.lost.sqrt(), words.into())
    }
}

/// A part that only grows has at least this area on the way, by the Brunn–Minkowski inequality.
fn due([first, _, last]: [f64; 3], u: f64) -> f64 {
    ((1.0 - u) * first.abs().sqrt() + u * last.abs().sqrt()).powi(2)
}

fn kept(areas: [f64; 3], u: f64) -> f64 {
    quadratic_at(areas, u) * areas[0].signum() / due(areas, u)
}
