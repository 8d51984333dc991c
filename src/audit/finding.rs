//! One thing to mend.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use serde::Serialize;

use super::outline::Outline;
use super::rules::{Fault, Rule};
use crate::batch::{Item, LocationKind, Medium, Role, SplineFacts, Unused, Use};
use crate::names::named_enum;
use crate::segment::Point;
use crate::segment::vector::minus;

named_enum! {
    /// How sure it is that a finding is a fault. An error is greater than a warning.
    pub enum Severity as "severity" {
        /// Usually a fault, but it may be meant.
        Warning = "warning",
        /// Never meant.
        Error = "error",
    }
}

/// A fault, and where it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that found it.
    pub rule: Rule,
    /// The rule's severity, or a lower one if the fault hardly shows.
    pub severity: Severity,
    /// The path as given or walked.
    pub file: Arc<str>,
    /// The glyph, element or entity; `None` for a table.
    pub item: Option<String>,
    /// As in a scan's column; `None` for a table. Those of components follow a glyph's own.
    pub contour: Option<i32>,
    /// As in a scan's column.
    pub segment: i64,
    /// The parameter on that segment.
    pub t: f64,
    /// The place, in the coordinates of a scan's `points`.
    pub x: f64,
    /// See `x`.
    pub y: f64,
    /// The place in the three coordinates that a CAD file or a spatial row stores.
    pub position: Option<[f64; 3]>,
    /// How far the fault shows, as its rule measures it.
    pub size: f64,
    /// That of `size`, such as `font units`, if it is known.
    pub unit: Option<Arc<str>>,
    /// For people; the words may change.
    pub message: String,
    /// Where in the file it shows: a face, a layer, or each location of a variable font. The other
    /// fields are for the first.
    pub locations: Vec<String>,
    /// Whether it shows only between a variable font's masters.
    pub masters_clean: bool,
    /// How far it shows along the axes that bear on it, from the first of its locations.
    pub ranges: Vec<AxisRange>,
    /// The characters that a glyph stands for; `None` if the item is no glyph.
    pub codepoints: Option<Vec<u32>>,
    /// The text file to edit, such as a `.glif`.
    pub source_file: Option<Arc<str>>,
    /// The line of that file on which the contour, item or row starts.
    pub line: Option<u64>,
    /// The STEP product that the curve belongs to.
    pub part: Option<Arc<str>>,
    /// The STEP edge or IGES edge list that uses this place of the curve.
    pub edge: Option<Arc<str>>,
    /// The DXF block or IGES subfigure that holds the curve.
    pub block: Option<Arc<str>>,
    /// The curve's DXF layer or IGES level.
    pub layer: Option<Arc<str>>,
    /// The first few places at which a CAD model shows the fault; empty if they are not known.
    pub placements: Vec<[f64; 3]>,
    /// How often the model shows it, if that is known.
    pub copies: Option<u64>,
    /// For a rule of splines, at how many places the curve breaks it. The other fields are for the worst.
    pub count: Option<u64>,
    /// Set if its curve may repeat another. It then gives way to the same finding within this distance.
    pub(super) copy_within: Option<f64>,
    /// The glyph's number in a compiled font.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(super) glyph_id: Option<u32>,
    /// In a glyph, the numbers within its contour of the segment's two nodes.
    pub(super) nodes: Option<[u32; 2]>,
    /// The base of the component that draws the segment.
    pub(super) component: Option<String>,
    /// The label of the default location, so that a report can leave out the axes that are there.
    pub(super) default_location: Option<Arc<str>>,
    /// The length in which the outline's thresholds are counted.
    pub(super) scale: f64,
    /// Copies of one faulty piece share it, wherever they stand.
    pub(super) likeness: u64,
    /// Set if the outline is never shown, so that the finding fails no audit.
    pub(super) unused: Option<Unused>,
    /// Set if the baseline is older than the rule, with the same effect.
    pub(super) is_of_new_rule: bool,
    pub(super) location_kind: Option<LocationKind>,
    /// The first sample of a compiled variable font at which it shows. A font's findings go in that
    /// order, as a scan's rows do.
    pub(super) sample: usize,
    pub(super) picture: Option<Box<Picture>>,
}

/// The stretch of one axis over which a fault shows, in user units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AxisRange {
    /// Such as `wght`.
    pub tag: String,
    /// The least value at which it shows.
    pub min: f64,
    /// The greatest.
    pub max: f64,
    pub(super) is_whole_axis: bool,
}

/// What it takes to draw a finding.
#[derive(Clone, Debug)]
pub(super) struct Picture {
    pub outline: Arc<Outline>,
    pub fault: Fault,
    /// Empty unless the fault has a range.
    pub strip: Vec<Frame>,
}

/// A glyph at one location, in thousandths of the em.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Frame {
    pub label: String,
    /// As SVG path data.
    pub path: String,
    /// The first node of each contour.
    pub starts: Vec<Point>,
    pub is_in_range: bool,
    pub is_worst: bool,
}

impl Finding {
    /// It has no picture, and knows nothing of its source.
    pub(super) fn new(
        rule: Rule,
        file: Arc<str>,
        item: Option<&Item>,
        outline: &Outline,
        fault: &Fault,
    ) -> Self {
        let segment = &outline.segments[fault.index];
        let [x, y] = outline.stored_at(fault.index, fault.t);
        let variant = item.and_then(|item| item.variant.as_deref());
        let mut finding = Self {
            rule,
            severity: rule.severity(),
            file,
            item: item.map(|item| item.name.clone()),
            contour: item.map(|_| segment.contour),
            segment: segment.number,
            t: fault.t,
            x,
            y,
            position: outline.position(fault.index, fault.t),
            size: fault.size,
            unit: match outline.medium {
                _ if rule == Rule::Kink => Some("degrees".into()),
                _ if outline.is_glyph => Some("font units".into()),
                Medium::Drawing => Some("user units".into()),
                _ => item.and_then(|item| item.spline.as_ref()?.unit.clone()),
            },
            message: fault.message(outline),
            locations: variant.map(str::to_owned).into_iter().collect(),
            masters_clean: outline.location_kind == Some(LocationKind::Between),
            codepoints: item.filter(|_| outline.is_glyph).map(|item| item.codepoints.clone()),
            ranges: Vec::new(),
            source_file: None,
            line: None,
            part: None,
            edge: None,
            block: None,
            layer: None,
            placements: Vec::new(),
            copies: None,
            count: None,
            copy_within: None,
            glyph_id: item.and_then(|item| item.glyph_id),
            nodes: outline.nodes_of(fault.index),
            component: None,
            default_location: None,
            scale: outline.unit,
            likeness: if outline.is_glyph { likeness(outline, fault) } else { 0 },
            unused: outline.unused,
            is_of_new_rule: false,
            location_kind: outline.location_kind,
            sample: 0,
            picture: None,
        };
        if let Some(measure) = &fault.measure {
            (finding.size, finding.unit, finding.count) =
                (measure.value, measure.unit.clone(), Some(measure.count));
        }
        if let Some(spline) = &outline.spline {
            finding.place_in_model(spline, outline.use_at(fault.index, fault.t));
            finding.copy_within = match spline.role {
                // A hatch may have its boundary with other knots, and a crossing is placed less closely than a loop.
                Role::Hatch => Some(10.0 * outline.size_unit),
                Role::Model if finding.edge.is_none() => Some(outline.size_unit / 10.0),
                _ => None,
            };
        }
        finding
    }

    fn place_in_model(&mut self, spline: &SplineFacts, used: Option<&Use>) {
        self.layer = spline.layer.clone();
        if let Some(Use { edge, owner, .. }) = used {
            (self.part, self.edge, self.block) =
                (owner.part.clone(), edge.clone(), owner.block.clone());
            let placed = owner.placements.iter().filter_map(|it| Some(it.apply(self.position?)));
            (self.placements, self.copies) = (placed.collect(), owner.copies);
        }
        if let Some(link) = spline.link_of(self.segment) {
            (self.item, self.contour, self.line) =
                (Some(link.name.clone()), Some(link.contour), link.line);
            (self.segment, self.t) = link.own_place(self.segment, self.t);
        }
    }

    /// Whether it can fail an audit.
    pub(super) fn counts(&self) -> bool {
        self.unused.is_none() && !self.is_of_new_rule
    }
}

/// A hash of the fault's size, and of the shape of its segment near the fault.
fn likeness(outline: &Outline, fault: &Fault) -> u64 {
    let (mut hasher, points) = (DefaultHasher::new(), outline.points(fault.index));
    let mut add = |length: f64| ((8.0 * length / outline.unit).round() as i64).hash(&mut hasher);
    add(fault.size);
    // A region's size is a mark of its own, and a line that bounds it is often longer in a copy.
    if fault.rim.is_empty() || points.len() > 2 {
        points.iter().flat_map(|&point| minus(point, points[0])).for_each(&mut add);
    }
    add(fault.area.sqrt());
    hasher.finish()
}
