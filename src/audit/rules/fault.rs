//! What a rule found in an outline.

use super::spline::Measure;
use crate::audit::analysis::fill::{Edge, Fill};
use crate::audit::outline::Outline;
use crate::batch::Medium;
use crate::words::decimal;

#[derive(Clone, Debug, Default)]
pub(in crate::audit) struct Fault {
    /// Into the outline's segments.
    pub index: usize,
    pub t: f64,
    /// A second segment that takes part, if there is one.
    pub other: Option<usize>,
    /// A second place without which it would be no fault: on that segment, or else on the first.
    pub other_t: Option<f64>,
    /// The segments round the region at fault, if it is a region.
    pub rim: Vec<usize>,
    /// That region's area, and its index among the fill's patches if it is one.
    pub area: f64,
    pub(super) patch: Option<usize>,
    /// The segment to mend, if the rule can come upon it twice. Only the first finding is kept.
    pub(super) subject: Option<usize>,
    /// It may be deliberate in some masters, so a default audit reports it only if it is at every location.
    pub must_persist: bool,
    /// It is often deliberate, so it is reported only with `pdq`, or if the rule is selected by name.
    pub(super) may_be_meant: bool,
    /// Whether the rule gave up here, past its limit on work.
    pub is_refusal: bool,
    /// A length, as drawn.
    pub size: f64,
    /// What a rule of splines reports in place of that.
    pub measure: Option<Measure>,
    /// They start in lower case, and name no place: the report adds that.
    pub(super) words: String,
    pub(super) ends_with_size: bool,
}

impl Fault {
    /// The size will follow the words.
    pub(super) fn new(index: usize, t: f64, size: f64, words: &str) -> Self {
        Self { ends_with_size: true, ..Self::worded(index, t, size, words.into()) }
    }

    pub fn worded(index: usize, t: f64, size: f64, words: String) -> Self {
        Self { index, t, size, words, ..Self::default() }
    }

    /// Its size is the patch's thickness.
    pub(super) fn of_patch(fill: &Fill, patch: usize, words: &str) -> Self {
        let ((index, t), measured) = (fill.position_of(patch), fill.patches()[patch]);
        let rim = fill.rim(patch).flat_map(Edge::segments).collect();
        Self {
            rim,
            area: measured.area,
            patch: Some(patch),
            ..Self::new(index, t, measured.thickness(), words)
        }
    }

    /// All that take part. Some may come twice.
    pub fn segments(&self) -> impl Iterator<Item = usize> {
        [self.index].into_iter().chain(self.other).chain(self.rim.iter().copied())
    }

    /// Whether it needs a part of a CAD spline that the model does not use.
    pub fn is_trimmed_away(&self, outline: &Outline) -> bool {
        let second = self.other_t.map(|t| (self.other.unwrap_or(self.index), t));
        let mut places = [(self.index, self.t)].into_iter().chain(second);
        self.measure.is_none()
            && !self.is_refusal
            && places.any(|(index, t)| outline.is_trimmed_at(index, t))
    }

    /// Such a fault belongs to the component's base.
    pub(super) fn is_within_one_component(&self, outline: &Outline) -> bool {
        let component = |segment: usize| outline.contour_of(segment).component;
        let first = component(self.index);
        first.is_some()
            && !outline.contour_of(self.index).is_rescaled
            && self.segments().all(|segment| component(segment) == first)
    }

    pub fn message(&self, outline: &Outline) -> String {
        let is_in_units = outline.is_glyph || outline.medium == Medium::Drawing;
        match (self.ends_with_size.then(|| decimal(self.size, 3)), is_in_units) {
            (None, _) => self.words.clone(),
            (Some(size), false) => {
                match outline.spline.as_ref().and_then(|spline| spline.unit.as_ref()) {
                    Some(unit) => format!("{} {size} {unit}", self.words),
                    None => format!("{} {size}", self.words),
                }
            }
            (Some(size), true) => {
                format!("{} {size} unit{}", self.words, if size == "1" { "" } else { "s" })
            }
        }
    }
}
