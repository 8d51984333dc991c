//! Masters differ in their contours, nodes or components.

use super::master_fault::Where;
use super::{ByDefault, Check, Definition, MasterFault, Masters, Severity, Thresholds};
use crate::glyph::{Drawing, NodeKind, Part};
use crate::words::counted;

pub(super) const DEFINITION: Definition = Definition {
    severity: Severity::Error,
    by_default: ByDefault::On,
    explanation: page!("incompatible"),
    thresholds: &[],
    check: Check::Masters(check),
};

fn check(masters: &Masters, _: &Thresholds, faults: &mut Vec<MasterFault>) {
    let Some(default) = masters.design.default_drawing() else { return };
    // A compiler takes a blank master for one that leaves the glyph out.
    for master in masters.design.stored_masters().iter().filter(|it| !it.drawing.is_blank()) {
        if let Some((part, words)) = difference(&master.drawing, default) {
            let place = Where::Master(master.location.clone());
            faults.push(MasterFault { parts: vec![part], place, size: 0.0, words: words.into() });
        }
    }
}

/// The first in which a master is unlike the default.
fn difference(ours: &Drawing, default: &Drawing) -> Option<(Part, String)> {
    let counts = |noun, [ours, theirs]: [usize; 2]| {
        format!("{}, and in the default master {theirs}", counted(ours as u64, noun))
    };
    let contours = [ours, default].map(|it| it.contours.len());
    let kinds = |drawing: &Drawing, contour: usize| {
        drawing.kinds[drawing.contours[contour].nodes.clone()].to_vec()
    };
    let unlike =
        (0..contours[0].min(contours[1])).find(|&it| kinds(ours, it) != kinds(default, it));
    if contours[0] != contours[1] {
        let part = Part::Node { contour: unlike.unwrap_or(contours[1]), index: 0 };
        return Some((part, format!("the glyph has {}", counts("contour", contours))));
    }
    if let Some(contour) = unlike {
        let [a, b] = [kinds(ours, contour), kinds(default, contour)];
        let index = a.iter().zip(&b).position(|(a, b)| a != b).unwrap_or(a.len().min(b.len()) - 1);
        let number = ours.contours[contour].number_of(index);
        let words = match a.len() == b.len() {
            true => format!(
                "node {number} {}, and in the default master {}",
                role(a[index]),
                role(b[index])
            ),
            false => format!("the contour has {}", counts("node", [a.len(), b.len()])),
        };
        return Some((Part::Node { contour, index }, words));
    }
    let components = [ours, default].map(|it| it.components.len());
    let mut pairs = ours.components.iter().zip(&default.components).enumerate();
    match pairs.find(|(_, (a, b))| a.base != b.base) {
        _ if components[0] != components[1] => Some((
            Part::Component(components[1]),
            format!("the glyph has {}", counts("component", components)),
        )),
        Some((index, (a, b))) => Some((
            Part::Component(index),
            format!("component {index} is {}, and in the default master {}", a.base, b.base),
        )),
        None => None,
    }
}

fn role(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Move => "starts an open contour",
        NodeKind::Line => "ends a line",
        NodeKind::Curve => "ends a cubic",
        NodeKind::Quadratic => "ends a quadratic",
        NodeKind::Quartic => "ends a quartic",
        NodeKind::OffCurve => "is a handle",
    }
}
