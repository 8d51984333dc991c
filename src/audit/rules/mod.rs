//! The rules, one file each. Their texts are in `docs/rules/`.

/// A rule's page, followed by the sentence that says what a unit is.
macro_rules! page {
    ($name:literal) => {
        concat!(
            include_str!(concat!("../../../docs/rules/", $name, ".md")),
            "\n",
            include_str!("../../../docs/rules/units.md")
        )
    };
}

mod collapse;
mod collinear;
mod contour_order;
mod crossing;
mod cusp;
mod direction;
mod double_inflection;
mod duplicate_contour;
mod fault;
mod fold;
mod grading;
mod incompatible;
mod inflection;
mod inside_out;
mod kink;
mod looped;
mod master_fault;
mod missing_extreme;
mod near_cusp;
mod nearly_smooth;
mod nearly_upright;
mod open_contour;
mod overlap;
mod precedence;
mod retracted_handle;
mod shared_edge;
mod short_segment;
mod speck;
mod spike;
mod spline;
mod start_point;
mod stray_point;
mod zero_length;

use std::collections::BTreeSet;
use std::sync::LazyLock;

pub(super) use self::fault::Fault;
pub(super) use self::grading::grade;
pub(super) use self::master_fault::{MasterFault, Where};
pub(super) use self::precedence::Claims;
use super::analysis::Analysis;
use super::analysis::links::Masters;
use super::analysis::stretches::Stretches;
use super::{Config, Severity};
use crate::audit::outline::Outline;
use crate::batch::Role;
use crate::names::named_enum;

named_enum! {
    /// Something that an audit looks for.
    pub enum Rule as "rule" {
        /// A segment crosses itself.
        Loop = "loop",
        /// A segment stops dead and turns back at a sharp point.
        Cusp = "cusp",
        /// A segment turns so tightly that the eye sees a cusp.
        NearCusp = "near-cusp",
        /// A straight segment overshoots and comes back over itself.
        Fold = "fold",
        /// A segment changes its direction of bending twice.
        DoubleInflection = "double-inflection",
        /// A segment changes its direction of bending where there is no node.
        Inflection = "inflection",
        /// Two segments of one contour cross.
        Crossing = "crossing",
        /// The outline reverses at a join.
        Spike = "spike",
        /// A handle lies on its node.
        RetractedHandle = "retracted-handle",
        /// A segment is a single point.
        ZeroLength = "zero-length",
        /// Ink of the opposite winding shows.
        InsideOut = "inside-out",
        /// A contour runs the wrong way, and so leaves a hole or fills a counter.
        Direction = "direction",
        /// A tiny island of ink, or a pinhole or sliver of white.
        Speck = "speck",
        /// A contour is a single point.
        StrayPoint = "stray-point",
        /// A contour repeats another.
        DuplicateContour = "duplicate-contour",
        /// A contour of a glyph is not closed.
        OpenContour = "open-contour",
        /// Two layers of ink cover one region.
        Overlap = "overlap",
        /// Two contours run along one another.
        SharedEdge = "shared-edge",
        /// A curve is highest, lowest or widest where it has no node.
        MissingExtreme = "missing-extreme",
        /// A node is all but smooth.
        NearlySmooth = "nearly-smooth",
        /// A line is all but upright or level.
        NearlyUpright = "nearly-upright",
        /// A node lies on the straight line between its neighbours.
        Collinear = "collinear",
        /// A segment is too short to have been meant.
        ShortSegment = "short-segment",
        /// Masters differ in their contours, nodes or components.
        Incompatible = "incompatible",
        /// Contours or components trade places between masters.
        ContourOrder = "contour-order",
        /// A contour starts at another node, or runs the other way, in one master.
        StartPoint = "start-point",
        /// A contour loses its weight or turns inside out between masters.
        Collapse = "collapse",
        /// A node that is smooth in the masters has a corner between them.
        Kink = "kink",
        /// Two spans of a spline do not meet.
        Gap = "gap",
        /// A spline has a corner.
        TangentBreak = "tangent-break",
        /// A curve or a span is too short to model with.
        TinySegment = "tiny-segment",
        /// A spline bends more tightly than a cutter can follow.
        SmallRadius = "small-radius",
        /// A spline's curvature jumps at a smooth joint.
        CurvatureJump = "curvature-jump",
        /// A plane spline changes its direction of bending again and again.
        Wavy = "wavy",
        /// Two knots of a spline differ, but hardly.
        CloseKnots = "close-knots",
        /// A spline's degree is more than other programs take.
        HighDegree = "high-degree",
    }
}

pub(super) struct Definition {
    severity: Severity,
    by_default: ByDefault,
    /// What it finds, why that matters, and how to mend it.
    explanation: &'static str,
    pub thresholds: &'static [Threshold],
    check: Check,
}

/// It adds what it finds to the list, and need not mind the other rules: [`precedence`] does.
#[derive(Clone, Copy)]
enum Check {
    /// Runs on one shape of a glyph, on an element or on a spline.
    Outline(fn(&Analysis, &Thresholds, &mut Vec<Fault>)),
    /// Runs only on glyphs, and not between their masters, where nobody has placed the nodes.
    Nodes(fn(&Analysis, &Thresholds, &mut Vec<Fault>)),
    /// Runs once on each variable glyph.
    Masters(fn(&Masters, &Thresholds, &mut Vec<MasterFault>)),
    /// Runs on what a CAD model uses of a spline. Only the worst fault is kept.
    Spline(fn(&Stretches, &Thresholds, &mut Vec<Fault>)),
}

#[derive(Clone, Copy)]
enum ByDefault {
    On,
    Off,
    /// On for CAD curves alone.
    InCad,
    /// On for the curves of a CAD model, and for those of a drawing with `pdq`.
    InModels,
    /// On for CAD curves with `pdq`.
    InPdq,
}

/// What decides which rules an outline gets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// A glyph, an element or a table's row.
    Outline,
    /// A spline whose coordinates are no lengths.
    InParameterSpace,
    /// A spline whose corners are meant.
    Drawn,
    Modelled,
    /// Entities that join end to end. Each is examined alone too.
    Chain,
}

impl Subject {
    const ALL: [Self; 5] =
        [Self::Outline, Self::InParameterSpace, Self::Drawn, Self::Modelled, Self::Chain];

    pub fn of(outline: &Outline) -> Self {
        match outline.spline.as_ref().map(|spline| (spline.role, spline)) {
            None => Self::Outline,
            Some((_, spline)) if !spline.links.is_empty() => Self::Chain,
            Some((Role::ParameterSpace, _)) => Self::InParameterSpace,
            Some((Role::Model, spline)) if spline.lines.is_empty() => Self::Modelled,
            Some(_) => Self::Drawn,
        }
    }
}

/// A length is counted in the outline's unit, or in millimetres for a rule of splines. An angle is in degrees.
#[derive(Clone, Copy)]
pub(super) struct Threshold {
    pub name: &'static str,
    pub default: f64,
}

/// The values that a user gave to one rule's thresholds.
#[derive(Clone, Debug, Default)]
pub(super) struct Thresholds(Vec<(&'static str, f64)>);

impl Thresholds {
    pub const DEFAULT: Self = Self(Vec::new());

    pub fn are_default(&self) -> bool {
        self.0.is_empty()
    }

    pub fn set(&mut self, threshold: Threshold, value: f64) {
        self.0.push((threshold.name, value));
    }

    fn get(&self, threshold: Threshold) -> f64 {
        let latest = self.0.iter().rfind(|(name, _)| *name == threshold.name);
        latest.map_or(threshold.default, |&(_, value)| value)
    }
}

/// A set of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct RuleSet(u64);

impl RuleSet {
    /// The rules that can run on a subject, those that do by default, and those that do with `pdq`.
    pub fn of(subject: Subject) -> [Self; 3] {
        static SETS: LazyLock<[[RuleSet; 3]; Subject::ALL.len()]> = LazyLock::new(|| {
            Subject::ALL.map(|subject| {
                let applies = |rule: &Rule| match subject {
                    Subject::Outline | Subject::InParameterSpace => !rule.is_of_splines(),
                    Subject::Drawn | Subject::Modelled => true,
                    Subject::Chain => *rule == Rule::Crossing,
                };
                let on = |with_pdq: bool| {
                    let is_on = |rule: &Rule| match rule.definition().by_default {
                        ByDefault::On => true,
                        ByDefault::Off => false,
                        ByDefault::InCad => subject != Subject::Outline,
                        ByDefault::InModels => with_pdq || subject == Subject::Modelled,
                        ByDefault::InPdq => with_pdq,
                    };
                    Rule::ALL.iter().copied().filter(is_on).collect()
                };
                [Rule::ALL.iter().copied().filter(applies).collect(), on(false), on(true)]
            })
        });
        SETS[subject as usize]
    }

    pub fn within(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn with(self, rules: impl Iterator<Item = Rule>) -> Self {
        Self(self.0 | rules.collect::<Self>().0)
    }

    pub fn without(self, rules: impl Iterator<Item = Rule>) -> Self {
        Self(self.0 & !rules.collect::<Self>().0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, rule: Rule) -> bool {
        self.0 >> rule as u8 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        crate::simd::set_bits(self.0).map(|bit| Rule::ALL[bit])
    }
}

impl FromIterator<Rule> for RuleSet {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        Self(rules.into_iter().fold(0, |bits, rule| bits | 1 << rule as u8))
    }
}

impl Rule {
    /// The severity of its findings when it is selected by name. A default audit may grade one lower.
    pub fn severity(self) -> Severity {
        self.definition().severity
    }

    /// What it finds, why that matters, and how to mend it, in Markdown.
    pub fn explanation(self) -> &'static str {
        self.definition().explanation
    }

    /// Whether the first release had it. Those rules look at segments, and not at the ink.
    pub(super) fn is_of_first_release(self) -> bool {
        self <= Self::ZeroLength
    }

    /// The faults for which this rule speaks while those in `running` run.
    pub(super) fn check(
        self,
        analysis: &Analysis,
        config: &Config,
        running: RuleSet,
    ) -> Vec<Fault> {
        let (mut faults, mut subjects) = (Vec::new(), BTreeSet::new());
        let thresholds = config.thresholds_of(self);
        match self.definition().check {
            Check::Outline(check) => check(analysis, thresholds, &mut faults),
            Check::Nodes(check) if analysis.outline.is_as_drawn() => {
                check(analysis, thresholds, &mut faults)
            }
            Check::Spline(check) => check(analysis.stretches(), thresholds, &mut faults),
            _ => {}
        }
        if faults.is_empty() {
            return faults;
        }
        faults.retain(|fault| {
            (!fault.may_be_meant || config.pdq || config.names(self))
                && !fault.is_within_one_component(analysis.outline)
                && !precedence::yields(self, fault, analysis, running, config)
                && fault.subject.is_none_or(|subject| subjects.insert(subject))
        });
        if self.is_of_splines() {
            Vec::from_iter(spline::worst(self, faults, analysis.outline))
        } else {
            faults
        }
    }

    /// Turns the measure of a spline's fault into a number that is greater where the fault is worse.
    pub(super) fn badness(self, measure: f64) -> f64 {
        if matches!(self, Self::TinySegment | Self::SmallRadius | Self::CloseKnots) {
            -measure
        } else {
            measure
        }
    }

    /// One fault for each mend, the worst first.
    pub(super) fn check_masters(
        self,
        masters: &Masters,
        thresholds: &Thresholds,
    ) -> Vec<MasterFault> {
        let mut faults = Vec::new();
        let Check::Masters(check) = self.definition().check else { return faults };
        check(masters, thresholds, &mut faults);
        master_fault::one_for_each_mend(faults, masters)
    }

    pub(super) fn is_of_nodes(self) -> bool {
        matches!(self.definition().check, Check::Nodes(_))
    }

    pub(super) fn is_of_splines(self) -> bool {
        matches!(self.definition().check, Check::Spline(_))
    }

    pub(super) fn is_of_masters(self) -> bool {
        matches!(self.definition().check, Check::Masters(_))
    }

    /// Whether it finds whole contours that go astray between masters, so that no one point is at fault.
    pub(super) fn is_of_whole_contours(self) -> bool {
        matches!(self, Self::ContourOrder | Self::StartPoint | Self::Collapse)
    }

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::Loop => &looped::DEFINITION,
            Self::Cusp => &cusp::DEFINITION,
            Self::NearCusp => &near_cusp::DEFINITION,
            Self::Fold => &fold::DEFINITION,
            Self::DoubleInflection => &double_inflection::DEFINITION,
            Self::Inflection => &inflection::DEFINITION,
            Self::Crossing => &crossing::DEFINITION,
            Self::Spike => &spike::DEFINITION,
            Self::RetractedHandle => &retracted_handle::DEFINITION,
            Self::ZeroLength => &zero_length::DEFINITION,
            Self::InsideOut => &inside_out::DEFINITION,
            Self::Direction => &direction::DEFINITION,
            Self::Speck => &speck::DEFINITION,
            Self::StrayPoint => &stray_point::DEFINITION,
            Self::DuplicateContour => &duplicate_contour::DEFINITION,
            Self::OpenContour => &open_contour::DEFINITION,
            Self::Overlap => &overlap::DEFINITION,
            Self::SharedEdge => &shared_edge::DEFINITION,
            Self::MissingExtreme => &missing_extreme::DEFINITION,
            Self::NearlySmooth => &nearly_smooth::DEFINITION,
            Self::NearlyUpright => &nearly_upright::DEFINITION,
            Self::Collinear => &collinear::DEFINITION,
            Self::ShortSegment => &short_segment::DEFINITION,
            Self::Incompatible => &incompatible::DEFINITION,
            Self::ContourOrder => &contour_order::DEFINITION,
            Self::StartPoint => &start_point::DEFINITION,
            Self::Collapse => &collapse::DEFINITION,
            Self::Kink => &kink::DEFINITION,
            Self::Gap => &spline::gap::DEFINITION,
            Self::TangentBreak => &spline::tangent_break::DEFINITION,
            Self::TinySegment => &spline::tiny_segment::DEFINITION,
            Self::SmallRadius => &spline::small_radius::DEFINITION,
            Self::CurvatureJump => &spline::curvature_jump::DEFINITION,
            Self::Wavy => &spline::wavy::DEFINITION,
            Self::CloseKnots => &spline::close_knots::DEFINITION,
            Self::HighDegree => &spline::high_degree::DEFINITION,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_gives_its_thresholds_and_their_defaults() {
        for rule in Rule::ALL {
            let Definition { explanation, thresholds, .. } = rule.definition();
            for Threshold { name, default } in *thresholds {
                let row = format!("| `{rule}.{name}` | {default} |");
                assert!(explanation.contains(&row), "{row}");
            }
            assert_eq!(explanation.matches(&format!("| `{rule}.")).count(), thresholds.len());
        }
    }
}
