//! One thing to mend.

use std::sync::Arc;

use super::outline::Outline;
use super::rules::{Fault, Rule};
use crate::batch::{Item, LocationKind, Unused};
use crate::names::named_enum;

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
    /// The rule's severity.
    pub severity: Severity,
    /// The path as given or walked.
    pub file: Arc<str>,
    /// The glyph, element or entity; `None` for a table.
    pub item: Option<String>,
    /// As in a scan's column; `None` for a table.
    pub contour: Option<i32>,
    /// As in a scan's column.
    pub segment: i64,
    /// The parameter on that segment.
    pub t: f64,
    /// The place, in the coordinates of a scan's `points`.
    pub x: f64,
    /// See `x`.
    pub y: f64,
    /// The place in a CAD file's own coordinates.
    pub position: Option<[f64; 3]>,
    /// How far the fault shows, as its rule measures it.
    pub size: f64,
    /// For people; the words may change.
    pub message: String,
    /// Where in the file it shows: a face, a layer, or each location of a variable font. The other
    /// fields are for the first.
    pub locations: Vec<String>,
    /// Whether it shows only between a variable font's masters.
    pub masters_clean: bool,
    /// The line of a text file on which the item or row starts.
    pub line: Option<u64>,
    /// Set if the outline is never shown, so that the finding fails no audit.
    pub(super) unused: Option<Unused>,
    pub(super) location_kind: Option<LocationKind>,
    /// The first sample of a compiled variable font at which it shows. Findings go in that order.
    pub(super) sample: Option<usize>,
    pub(super) picture: Option<Box<Picture>>,
}

/// What it takes to draw a finding.
#[derive(Clone, Debug)]
pub(super) struct Picture {
    pub outline: Arc<Outline>,
    pub fault: Fault,
}

impl Finding {
    pub(super) fn new(
        rule: Rule,
        file: Arc<str>,
        item: Option<&Item>,
        outline: &Outline,
        mut fault: Fault,
        drawn: Option<Arc<Outline>>,
    ) -> Self {
        let segment = &outline.segments[fault.index];
        let [x, y] = outline.stored_at(fault.index, fault.t);
        let location_kind = item.and_then(|item| item.location_kind);
        Self {
            rule,
            severity: rule.severity(),
            file,
            item: item.map(|item| item.name.clone()),
            contour: item.map(|_| segment.contour),
            segment: segment.number,
            t: fault.t,
            x,
            y,
            position: outline.plane.map(|plane| plane.lift([x, y])),
            size: fault.size,
            message: std::mem::take(&mut fault.message),
            locations: item
                .and_then(|item| item.variant.as_deref())
                .map(str::to_owned)
                .into_iter()
                .collect(),
            masters_clean: location_kind == Some(LocationKind::Between),
            line: None,
            sample: None,
            unused: outline.unused,
            location_kind,
            picture: drawn.map(|outline| Box::new(Picture { outline, fault })),
        }
    }

    /// `a, contour 0, segment 3`, or `row 17`.
    pub(super) fn place(&self) -> String {
        match (&self.item, self.contour) {
            (Some(item), Some(contour)) => {
                format!("{item}, contour {contour}, segment {}", self.segment)
            }
            _ => format!("row {}", self.segment),
        }
    }
}
