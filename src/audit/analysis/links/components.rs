//! How the area of a component changes on a link, as its matrix does.

use super::{Link, Masters};
use crate::audit::bounds::Bounds;
use crate::batch::LocationKind;
use crate::batch::matrix::{Matrix, apply};
use crate::limits::COMPONENT_POINTS;

impl Masters<'_> {
    /// Each component whose matrix changes, with the Bernstein coefficients of its box's signed area.
    pub fn component_areas(&self, link: Link) -> Vec<(usize, [f64; 3])> {
        let [from, to] = link.drawings.map(|drawing| &drawing.components);
        let changing = from.iter().zip(to).enumerate().filter_map(|(index, (a, b))| {
            let (a, b) = (a.transform?, b.transform?);
            (a[..4] != b[..4]).then(|| (index, [mixed(a, a), mixed(a, b), mixed(b, b)]))
        });
        let mut areas: Vec<_> = changing.collect();
        let Some(boxes) = areas.first().and_then(|_| self.component_boxes(link)) else {
            return Vec::new();
        };
        for (index, determinants) in &mut areas {
            let Bounds { low, high } = boxes[*index];
            let of_base = (high[0] - low[0]) * (high[1] - low[1]) / determinants[0].abs();
            *determinants = determinants.map(|determinant| determinant * of_base);
        }
        // A blank base has no box.
        areas.retain(|(_, areas)| areas.iter().all(|area| area.is_finite()));
        areas
    }

    /// At the link's first end.
    fn component_boxes(&self, link: Link) -> Option<Vec<Bounds>> {
        let location = &self.grid.nodes[link.line.ends[0]].location;
        let view = self.design.view(location, LocationKind::Master, None)?;
        let (mut boxes, mut room) =
            (vec![Bounds::EMPTY; view.drawing.components.len()], COMPONENT_POINTS);
        self.glyph.visit_components(&view, &mut |index, base, transform| {
            room = room.checked_sub(1 + base.points.len())?;
            let placed = base.points.iter().map(|&point| Bounds::of(&[apply(transform, point)]));
            boxes[index] = placed.fold(boxes[index], Bounds::union);
            Some(())
        })?;
        Some(boxes)
    }
}

/// The mixed determinant. That of a matrix with itself is its determinant.
fn mixed(p: Matrix, q: Matrix) -> f64 {
    0.5 * (p[0] * q[3] + q[0] * p[3] - p[1] * q[2] - q[1] * p[2])
}
