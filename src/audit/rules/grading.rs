//! How much a fault shows, which in a default audit decides whether it is an error, a warning or
//! left out. Lengths are in units, of which five make a pixel at 200 pixels to the em.

use super::{Analysis, Fault, Rule, Severity, Thresholds, inside_out};
use crate::audit::analysis::bounds::Bounds;
use crate::batch::Medium;
use crate::segment::Point;

/// A region this thick and this large is plain at text sizes.
const ERROR_THICKNESS: f64 = 8.0;
const ERROR_AREA: f64 = 250.0;

/// A line without area shows from this length, where a rasteriser keeps thin strokes from dropping out.
const WHISKER: f64 = 15.0;

/// Fonts put lone points near their ink as anchors. One this far away has been left behind.
const ASTRAY: f64 = 100.0;

/// A wave shows from this depth.
const WAVE: f64 = 5.0;

/// The ink round a point is looked for at this distance.
const NEAR: f64 = 4.0;

/// `None` leaves the fault out.
pub(in crate::audit) fn grade(rule: Rule, fault: &Fault, analysis: &Analysis) -> Option<Severity> {
    let outline = analysis.outline;
    if !outline.is_glyph {
        return of_drawing(rule, fault, analysis);
    }
    let (size, spot) = (fault.size / outline.unit, outline.at(fault.index, fault.t));
    let ink = || analysis.fill().map(|fill| fill.share_of_ink(spot, NEAR * outline.unit));
    let shows = match rule {
        Rule::InsideOut if is_only_a_seam(fault, analysis) => true,
        Rule::InsideOut | Rule::Direction => {
            return Some(of_region(fault.size, fault.area, outline.unit));
        }
        Rule::Loop => return of_loop(fault, analysis),
        Rule::Cusp | Rule::NearCusp | Rule::Fold | Rule::Spike => {
            size >= WHISKER && ink().is_none_or(|share| share == 0.0) && !is_blank(analysis)
        }
        Rule::DoubleInflection => size >= WAVE && ink() != Some(1.0),
        Rule::StrayPoint => outline.medium != Medium::Font || widens_box(spot, analysis),
        _ => true,
    };
    shows.then_some(Severity::Warning)
}

/// A curve that is not plain ink may be stroked or cut, and then all of it shows. Another element
/// may cover a fault of the ink, so that is never an error.
fn of_drawing(rule: Rule, fault: &Fault, analysis: &Analysis) -> Option<Severity> {
    match rule {
        _ if !rule.is_of_first_release() => Some(Severity::Warning),
        _ if analysis.fill().is_none() => Some(rule.severity()),
        Rule::Loop => of_loop(fault, analysis),
        Rule::DoubleInflection => {
            (fault.size >= WAVE * analysis.outline.unit).then_some(Severity::Warning)
        }
        _ => (fault.size >= WHISKER * analysis.outline.unit).then_some(Severity::Warning),
    }
}

fn of_region(thickness: f64, area: f64, unit: f64) -> Severity {
    let is_plain = thickness >= ERROR_THICKNESS * unit && area >= ERROR_AREA * unit * unit;
    if is_plain { Severity::Error } else { Severity::Warning }
}

/// A glyph without ink may hold a line to give it a height.
fn is_blank(analysis: &Analysis) -> bool {
    let least = analysis.outline.unit.powi(2);
    analysis.fill().is_some_and(|fill| fill.patches().iter().all(|patch| patch.area < least))
}

/// Opposed ink that lies flush against the rest looks solid, but for a hairline in smoothed text.
fn is_only_a_seam(fault: &Fault, analysis: &Analysis) -> bool {
    let (Some(fill), Some(patch)) = (analysis.fill(), fault.patch) else { return false };
    let flush = fill.rim(patch).filter(|edge| !edge.windings().contains(&0));
    flush.map(|edge| edge.length()).sum::<f64>() >= 0.5 * fault.size
}

/// A loop is graded by the patch inside it, as it would be if several segments drew it.
fn of_loop(fault: &Fault, analysis: &Analysis) -> Option<Severity> {
    let (outline, unit) = (analysis.outline, analysis.outline.unit);
    let Some(fill) = analysis.fill().filter(|_| !outline.contour_of(fault.index).is_open) else {
        return (fault.size >= WHISKER * unit).then_some(Severity::Warning);
    };
    let patch = analysis.patch_in_loop(fault.index).map(|patch| fill.patches()[patch])?;
    inside_out::shows(&patch, unit, &Thresholds::DEFAULT)
        .then(|| of_region(patch.thickness(), patch.area, unit))
}

/// Whether a point lies well outside the box of the glyph's ink.
fn widens_box(point: Point, analysis: &Analysis) -> bool {
    let ink: Bounds = analysis.box_of_ink();
    ink.extent() > 0.0 && !ink.grown(ASTRAY * analysis.outline.unit).holds(point)
}
