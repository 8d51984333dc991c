//! Erases the open corners that the Glyphs exporter would.
//!
//! An open corner is a line whose two neighbours cross each other. The exporter cuts them back to
//! that crossing if the corner lies outside the ink and near their ends. The conditions are those
//! of glyphsLib's filter `eraseOpenCorners`.

use super::super::budget::Budget;
use super::contacts::Contacts;
use super::strand::{Rings, snap};
use crate::audit::outline::Outline;
use crate::segment::vector::{cross, minus};

/// Whether the exporter erases a corner whose neighbours cross at these shares of their way from it.
fn is_near_enough([s, t]: [f64; 2]) -> bool {
    let (near, far) = (s.min(t), s.max(t));
    near > 0.001 && (far < 0.5 || (near < 0.3 && far < 0.99))
}

pub(super) fn erase(
    rings: &mut Rings,
    outline: &Outline,
    tolerance: f64,
    budget: &mut Budget,
) -> Option<()> {
    let mut is_erased = vec![false; rings.strands.len()];
    for before in 0..rings.strands.len() {
        let (line, after) = (rings.after(before), rings.after(rings.after(before)));
        let [first, middle, last] = [before, line, after].map(|index| rings.strands[index]);
        let side = |point| cross(middle.cubic.chord(), minus(point, middle.cubic.start()));
        let contour = &outline.contours[rings.rings[middle.ring as usize].contour];
        let is_outside =
            |point| if contour.is_mirrored { side(point) > 0.0 } else { side(point) < 0.0 };
        if outline.points(middle.segment as usize).len() > 2
            || !(is_outside(first.cubic.0[2]) && is_outside(last.cubic.0[1]))
            || is_erased[before]
            || is_erased[after]
            || rings.rings[middle.ring as usize].strands.len() < 4
        {
            continue;
        }
        let mut contacts = Contacts::new(rings, tolerance);
        contacts.find_between([before, after], [false; 2], budget)?;
        let parameters = contacts.pairs.iter().find_map(|pair| {
            let on = |strand: usize| pair.iter().find(|stop| stop.strand as usize == strand);
            Some([contacts.parameter(on(before)?), contacts.parameter(on(after)?)])
        });
        if let Some([s, t]) = parameters.filter(|&[s, t]| is_near_enough([1.0 - s, t])) {
            let (mut first, mut last) = (first.part(0.0, s), last.part(t, 1.0));
            let corner = snap(first.cubic.end());
            (first.cubic.0[3], last.cubic.0[0]) = (corner, corner);
            last.cubic.0[3] = snap(last.cubic.end());
            (rings.strands[before], rings.strands[after], is_erased[line]) = (first, last, true);
        }
    }
    let mut kept = 0;
    for ring in &mut rings.rings {
        let count = ring.strands.clone().filter(|&index| !is_erased[index]).count();
        ring.strands = kept..kept + count;
        kept += count;
    }
    let mut flags = is_erased.into_iter();
    rings.strands.retain(|_| flags.next() == Some(false));
    Some(())
}
