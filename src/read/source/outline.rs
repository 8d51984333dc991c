//! One layer of a glyph, as a source stores it.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::glyph::{Drawing, NodeKind};
use crate::segment::Point;

/// The nodes of one contour.
pub(super) type Nodes = Vec<(Point, NodeKind)>;

#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub drawing: Arc<Drawing>,
    /// The names of the corners, caps and brushes that an exporter will work into its contours.
    pub attachments: Vec<String>,
    /// Some point has a path of its own between the masters.
    pub moves_on_curves: bool,
}

/// How one glyph shows another.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Component,
    /// As a corner, cap or brush, which is a piece of a contour and no shape of its own.
    Attachment,
}

impl Outline {
    /// The names of the glyphs that it uses.
    pub fn uses(&self) -> impl Iterator<Item = (String, Use)> {
        let bases = self.drawing.components.iter().map(|it| (it.base.to_string(), Use::Component));
        bases.chain(self.attachments.iter().map(|name| (name.clone(), Use::Attachment)))
    }

    /// Fails unless the two differ in coordinates alone, and those can be interpolated linearly.
    pub fn check_matches(&self, default: &Self) -> Result<()> {
        if self.moves_on_curves {
            let cause = "cannot be interpolated: cuspid does not read higher-order interpolation";
            return Err(Error::input(cause));
        }
        let differs = |what, ours: usize, theirs: usize| {
            Error::input(format!(
                "cannot be interpolated: its {what} number {ours}, and the default master's {theirs}"
            ))
        };
        let (drawing, default) = (&self.drawing, &default.drawing);
        if drawing.contours.len() != default.contours.len() {
            return Err(differs("contours", drawing.contours.len(), default.contours.len()));
        }
        for (index, (ours, theirs)) in drawing.contours.iter().zip(&default.contours).enumerate() {
            let (ours, theirs) =
                (&drawing.kinds[ours.nodes.clone()], &default.kinds[theirs.nodes.clone()]);
            let error = if ours.len() != theirs.len() {
                differs("points", ours.len(), theirs.len())
            } else if ours != theirs {
                Error::input("cannot be interpolated: its point types are not the default master's")
            } else {
                continue;
            };
            return Err(error.at(format_args!("contour {index}")));
        }
        Ok(())
    }
}

/// Names the contour that a drawing would get next as the place of an error.
pub(super) fn in_next_contour(drawing: &Drawing, error: Error) -> Error {
    error.at(format_args!("contour {}", drawing.contours.len()))
}
