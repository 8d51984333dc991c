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

mod crossing;
mod cusp;
mod double_inflection;
mod fold;
mod inflection;
mod looped;
mod near_cusp;
mod precedence;
mod retracted_handle;
mod spike;
mod zero_length;

use std::collections::BTreeSet;

use super::Severity;
use super::analysis::Analysis;
use crate::names::named_enum;
use crate::words::decimal;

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
    }
}

pub(super) struct Definition {
    severity: Severity,
    pub by_default: ByDefault,
    /// What it finds, why that matters, and how to mend it.
    explanation: &'static str,
    pub thresholds: &'static [Threshold],
    /// Adds what it finds to the list. It need not mind the other rules: [`precedence`] does.
    check: fn(&Analysis, &Thresholds, &mut Vec<Fault>),
}

#[derive(Clone, Copy)]
pub(super) enum ByDefault {
    On,
    Off,
    /// On, except where outlines overlap on purpose.
    WithoutOverlaps,
}

/// A length is counted in the outline's unit, and an angle in degrees.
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
    pub fn contains(self, rule: Rule) -> bool {
        self.0 >> rule as u8 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.contains(rule))
    }
}

impl FromIterator<Rule> for RuleSet {
    fn from_iter<I: IntoIterator<Item = Rule>>(rules: I) -> Self {
        Self(rules.into_iter().fold(0, |bits, rule| bits | 1 << rule as u8))
    }
}

/// What a rule found in an outline.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    /// Into the outline's segments.
    pub index: usize,
    pub t: f64,
    /// A second segment that takes part, if there is one.
    pub other: Option<usize>,
    /// The segment to mend, if the rule can come upon it twice. Only the first finding is kept.
    subject: Option<usize>,
    /// Whether the rule gave up here, past its limit on work.
    pub is_refusal: bool,
    /// A length, as drawn.
    pub size: f64,
    /// Starts in lower case, and names no place: the report adds that.
    pub message: String,
}

impl Fault {
    /// The size ends the message.
    fn new(index: usize, t: f64, size: f64, words: &str) -> Self {
        Self::worded(index, t, size, [words, " ", &decimal(size, 3)].concat())
    }

    fn worded(index: usize, t: f64, size: f64, message: String) -> Self {
        Self { index, t, other: None, subject: None, is_refusal: false, size, message }
    }
}

impl Rule {
    /// The severity of its findings.
    pub fn severity(self) -> Severity {
        self.definition().severity
    }

    /// What it finds, why that matters, and how to mend it, in Markdown.
    pub fn explanation(self) -> &'static str {
        self.definition().explanation
    }

    /// The faults for which this rule speaks while those in `running` run.
    pub(super) fn check(
        self,
        analysis: &Analysis,
        thresholds: &Thresholds,
        running: RuleSet,
    ) -> Vec<Fault> {
        let (mut faults, mut subjects) = (Vec::new(), BTreeSet::new());
        (self.definition().check)(analysis, thresholds, &mut faults);
        faults.retain(|fault| {
            !precedence::yields(self, fault, analysis, running)
                && fault.subject.is_none_or(|subject| subjects.insert(subject))
        });
        faults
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
