//! What an outline's ink is made of: its closed contours, and those of its components.

use super::{Contour, Outline, line_class};
use crate::audit::bounds::Bounds;
use crate::batch::Paint;
use crate::batch::matrix::apply;
use crate::glyph::{Drawing, Glyph, Part, View};
use crate::limits::COMPONENT_POINTS;
use crate::segment::Point;

/// With more parts than this, all are filled together without a look at their boxes.
const FEW_PARTS: usize = 32;

/// Why a glyph's ink is not known.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::audit) enum Unbuilt {
    /// It has a stroke, a mask or a smart component, or the base of a component is missing.
    NeedsEditor,
    TooLarge,
}

impl Outline {
    /// Adds a view's lone nodes and its components to its own contours.
    pub fn compose(&mut self, glyph: &Glyph, view: &View) -> Result<(), Unbuilt> {
        let drawing = &view.drawing;
        // A lone component is the same shape as its base, where any fault is reported.
        let is_alias = drawing.contours.is_empty()
            && matches!(&drawing.components[..], [only] if !only.is_rescaled());
        if matches!(self.paint, Paint::Unfilled | Paint::Unknown) || is_alias {
            return Ok(());
        }
        let (mut room, mut cause) = (COMPONENT_POINTS, Unbuilt::NeedsEditor);
        let (segments, contours, points) =
            (self.segments.len(), self.contours.len(), self.points.len());
        let drawn = glyph.visit_components(view, &mut |component, base, transform| {
            room = room.checked_sub(1 + base.points.len()).or_else(|| {
                cause = Unbuilt::TooLarge;
                None
            })?;
            let [a, b, c, d, ..] = transform;
            let is_mirrored = !base.is_compiled && a * d < b * c;
            let is_rescaled = drawing.components[component].is_rescaled();
            let like = Contour {
                component: Some(component),
                is_mirrored,
                is_rescaled,
                ..Contour::default()
            };
            self.append(base, &like, |point| apply(transform, point));
            (!base.is_styled).then_some(())
        });
        if drawn.is_none() || drawing.is_styled || (self.points.len() > points && !self.is_finite())
        {
            self.segments.truncate(segments);
            self.contours.truncate(contours);
            self.points.truncate(points);
            self.paint = Paint::Unknown;
            return Err(cause);
        }
        for (number, stored) in drawing.contours.iter().enumerate() {
            if self.contours[number].segments.is_empty() {
                self.add_lone_node(number, drawing.points[stored.nodes.start]);
            }
        }
        Ok(())
    }

    fn add_lone_node(&mut self, contour: usize, node: Point) -> usize {
        let index = self.segments.len();
        self.push((contour as i32, 0), line_class([node; 2]), [node; 2], []);
        self.contours.push(Contour { segments: index..index + 1, ..Contour::default() });
        index
    }

    /// The segment that starts at a node of one of its own contours, or else the nearest thing to it.
    /// A finding must have a segment, so a blank glyph is given one.
    pub fn segment_at(&mut self, drawing: &Drawing, part: Part) -> usize {
        let found = match part {
            Part::Node { contour, index } => {
                drawing.contours.get(contour).zip(self.contours.get(contour)).and_then(
                    |(stored, own)| {
                        let number = stored.number_of(index) as u32;
                        own.segments
                            .clone()
                            .find(|&it| self.segments[it].node == number)
                            .or(own.segments.clone().next())
                    },
                )
            }
            Part::Component(index) => {
                let mut drawn = self.contours.iter().filter(|it| it.component == Some(index));
                drawn.find_map(|it| it.segments.clone().next())
            }
        };
        found
            .or((!self.segments.is_empty()).then_some(0))
            .unwrap_or_else(|| self.add_lone_node(0, [0.0; 2]))
    }

    /// The contours that are to be filled. A component that comes near nothing else is left out,
    /// since it can have no fault that its base has not.
    pub fn filled_contours(&self) -> Vec<usize> {
        // In a drawing, an open contour may be meant as a line. In a source, it is never built.
        let has_gap = !self.is_glyph && self.contours.iter().any(|contour| contour.is_open);
        if matches!(self.paint, Paint::Unfilled | Paint::Unknown) || has_gap {
            return Vec::new();
        }
        let mut filled: Vec<_> = (0..self.contours.len())
            .filter(|&it| !(self.has_nodes && self.contours[it].is_open))
            .collect();
        if self.contours.len() == self.own_contours().len() {
            return filled;
        }
        let component = |contour: &usize| self.contours[*contour].component;
        let part = |contours: &[usize]| {
            let points = contours.iter().flat_map(|&it| self.points_of(&self.contours[it]));
            (component(&contours[0]), Bounds::of(points))
        };
        let parts: Vec<_> =
            filled.chunk_by(|a, b| component(a) == component(b)).map(part).collect();
        if parts.len() <= FEW_PARTS {
            let is_alone = |&&(own, bounds): &&(Option<usize>, Bounds)| {
                own.is_some()
                    && parts.iter().all(|(other, theirs)| *other == own || !bounds.meets(theirs))
            };
            let alone: Vec<_> = parts.iter().filter(is_alone).map(|part| part.0).collect();
            filled.retain(|contour| {
                self.contours[*contour].is_rescaled || !alone.contains(&component(contour))
            });
        }
        filled
    }
}
