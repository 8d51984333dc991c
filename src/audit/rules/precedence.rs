//! Which rule speaks for a fault that several can see.
//!
//! The conditions use default thresholds, so no setting has a fault reported twice.

use super::{
    Analysis, Fault, Rule, RuleSet, Thresholds, double_inflection, duplicate_contour, inside_out,
    near_cusp,
};
use crate::audit::analysis::geometry::VISIBLE;
use crate::audit::analysis::{Hairpin, Suspect};
use crate::segment::{Feature, Shape};

/// A segment of a fault, with the fault's parameter and the outline's unit.
struct Case<'a> {
    segment: &'a Suspect<'a>,
    t: f64,
    unit: f64,
}

type Condition = fn(&Case) -> bool;

/// The first rule leaves a fault to the second, if that is running and the condition holds.
const TABLE: &[(Rule, Rule, Condition)] = &[
    (Rule::NearCusp, Rule::Fold, |case| case.segment.fold().is_some()),
    (Rule::NearCusp, Rule::Cusp, |case| case.hairpin_is(Case::at_cusp)),
    (Rule::NearCusp, Rule::Loop, |case| case.hairpin_is(Case::at_loop)),
    (Rule::NearCusp, Rule::DoubleInflection, |case| case.hairpin_is(Case::in_wave)),
    (Rule::DoubleInflection, Rule::Fold, |case| case.fold_shows()),
    (Rule::DoubleInflection, Rule::NearCusp, |case| case.has_plain_hairpin()),
    (Rule::Inflection, Rule::Fold, |case| case.fold_shows()),
    (Rule::Inflection, Rule::NearCusp, |case| case.has_plain_hairpin()),
    (Rule::Inflection, Rule::DoubleInflection, |case| case.wave_shows()),
    // A segment that turns back arrives at its node the wrong way.
    (Rule::Spike, Rule::Loop, |case| case.segment.class.shape == Shape::Loop),
    (Rule::Spike, Rule::Cusp, |case| case.segment.class.shape == Shape::Cusp),
    (Rule::Spike, Rule::Fold, |case| case.fold_shows()),
    (Rule::Spike, Rule::NearCusp, |case| !case.segment.hairpins().is_empty()),
];

type OfInk = fn(&Fault, &Analysis) -> bool;

/// The same, for the rules that look at whole contours.
const TABLE_OF_INK: &[(Rule, Rule, OfInk)] = &[
    (Rule::InsideOut, Rule::Loop, is_in_loop),
    (Rule::Speck, Rule::Loop, is_in_loop),
    (Rule::Speck, Rule::InsideOut, is_at_twist),
    (Rule::Speck, Rule::Direction, is_by_reversal),
    (Rule::SharedEdge, Rule::DuplicateContour, is_on_duplicate),
    (Rule::Overlap, Rule::DuplicateContour, is_on_duplicate),
];

/// Whether another running rule speaks for this fault of `rule`.
pub(super) fn yields(rule: Rule, fault: &Fault, analysis: &Analysis, running: RuleSet) -> bool {
    if !rule.is_of_first_release() {
        let mut rows =
            TABLE_OF_INK.iter().filter(|&&(from, to, _)| from == rule && running.contains(to));
        return rows.any(|(.., holds)| holds(fault, analysis));
    }
    let segments = [fault.index].into_iter().chain(fault.other);
    segments.filter_map(|index| analysis.suspect(index)).any(|segment| {
        let case = Case { segment, t: fault.t, unit: analysis.outline.unit };
        TABLE.iter().any(|&(from, to, holds)| from == rule && running.contains(to) && holds(&case))
    })
}

fn is_in_loop(fault: &Fault, analysis: &Analysis) -> bool {
    fault.patch.is_some() && analysis.patch_in_loop(fault.index) == fault.patch
}

/// Whether the patch is inside out, or borders on one that is, and that shows.
fn is_at_twist(fault: &Fault, analysis: &Analysis) -> bool {
    let (Some(fill), Some(patch)) = (analysis.fill(), fault.patch) else { return false };
    let shows = |patch: usize| {
        analysis.opposed().twisted.binary_search(&patch).is_ok()
            && inside_out::shows(
                &fill.patches()[patch],
                analysis.outline.unit,
                &Thresholds::DEFAULT,
            )
    };
    fill.rim(patch).flat_map(|edge| edge.patches()).any(shows)
}

fn is_by_reversal(fault: &Fault, analysis: &Analysis) -> bool {
    fault.patch.is_some_and(|patch| analysis.opposed().by_reversal.binary_search(&patch).is_ok())
}

fn is_on_duplicate(fault: &Fault, analysis: &Analysis) -> bool {
    let contour = |segment: usize| analysis.outline.segments[segment].contour as usize;
    let (all, own) = (analysis.shared(), contour(fault.index));
    let repeats = |shared: &&crate::audit::analysis::Shared| {
        duplicate_contour::repeats(shared, &Thresholds::DEFAULT)
    };
    all.iter()
        .filter(|shared| shared.contours.contains(&own))
        .filter(repeats)
        .any(|shared| fault.segments().all(|segment| shared.contours.contains(&contour(segment))))
}

impl Case<'_> {
    fn fold_shows(&self) -> bool {
        self.segment.fold().is_some_and(|turn| turn.size >= VISIBLE * self.unit)
    }

    fn wave_shows(&self) -> bool {
        let least = double_inflection::SIZE.default * self.unit;
        self.segment.wave().is_some_and(|wave| wave.size >= least)
    }

    /// Tests the hairpin that the fault is about.
    fn hairpin_is(&self, test: fn(&Self, &Hairpin) -> bool) -> bool {
        self.segment.hairpins().iter().any(|hairpin| hairpin.t == self.t && test(self, hairpin))
    }

    /// Whether the segment has a hairpin that is nothing else.
    fn has_plain_hairpin(&self) -> bool {
        let is_plain = |h| !(self.at_cusp(h) || self.at_loop(h) || self.in_wave(h));
        self.segment.fold().is_none() && self.segment.hairpins().iter().any(is_plain)
    }

    fn at_cusp(&self, &Hairpin { span: [from, to], .. }: &Hairpin) -> bool {
        let mut features = self.segment.features().iter().map(|found| found.feature);
        features.any(|feature| matches!(feature, Feature::Reversal(t) if from <= t && t <= to))
    }

    fn at_loop(&self, &Hairpin { span: [from, to], .. }: &Hairpin) -> bool {
        let mut features = self.segment.features().iter().map(|found| found.feature);
        features.any(|feature| matches!(feature, Feature::Crossing(t, u) if t <= to && from <= u))
    }

    /// Whether the hairpin is only the wide middle of a wave.
    fn in_wave(&self, hairpin: &Hairpin) -> bool {
        hairpin.radius >= near_cusp::RADIUS.default * self.unit && self.wave_shows()
    }
}
