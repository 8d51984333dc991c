//! The paths of one layer. Format 2 writes a node as `"x y TYPE"`, and later ones as `(x, y, t)`.

use super::components::component;
use crate::error::{Error, Result};
use crate::glyph::{Drawing, NodeKind};
use crate::read::source::finite;
use crate::read::source::oddities::Oddities;
use crate::read::source::outline::{Nodes, Outline, in_next_contour};
use crate::read::source::plist::Plist;
use crate::segment::Point;

pub(super) fn outline(layer: &Plist, oddities: &mut Oddities) -> Result<Outline> {
    let (mut drawing, mut moves_on_curves) = (Drawing::default(), false);
    for shape in layer.checked_list("paths")?.iter().chain(layer.checked_list("shapes")?) {
        drawing.components.extend(component(shape, "ref"));
        drawing.is_styled |= is_styled(shape);
        let note = |cause| oddities.note(format_args!("contour {}", drawing.contours.len()), cause);
        let nodes = contour(shape, &mut moves_on_curves, note);
        let nodes = nodes.map_err(|error| in_next_contour(&drawing, error))?;
        let is_open = nodes.first().is_none_or(|node| node.1 == NodeKind::Move);
        let first_number = if is_open { 0 } else { nodes.len() - 1 };
        drawing.push_contour(nodes, first_number, shape.line());
    }
    drawing
        .components
        .extend(layer.list("components").iter().filter_map(|it| component(it, "name")));
    // Corners, caps and brushes are stored among the hints.
    let hints = layer.list("hints").iter().filter(|_| !drawing.contours.is_empty());
    let names = hints.filter_map(|hint| hint.text("name")).filter(|name| name.starts_with('_'));
    let attachments = names.map(str::to_owned).collect();
    Ok(Outline { drawing: drawing.into(), attachments, moves_on_curves })
}

/// Whether the exporter makes something else of a shape than its filled contour.
fn is_styled(shape: &Plist) -> bool {
    let is_set = |attributes: &Plist, key| attributes.number(key).is_some_and(|value| value != 0.0);
    let keys = ["strokeWidth", "strokeHeight", "mask"];
    shape.get("attr").is_some_and(|attributes| keys.into_iter().any(|key| is_set(attributes, key)))
}

fn contour(
    path: &Plist,
    moves_on_curves: &mut bool,
    mut note: impl FnMut(&'static str),
) -> Result<Nodes> {
    let nodes = path.checked_list("nodes")?;
    let mut contour = Nodes::with_capacity(nodes.len());
    for (index, stored) in nodes.iter().enumerate() {
        contour
            .push(node(stored).map_err(|cause| Error::input(cause).at(format!("node {index}")))?);
        if let Some([_, _, _, attributes]) = stored.as_list() {
            let paths = attributes.get("hoi");
            *moves_on_curves |= paths.is_some_and(|axes| axes.entries().next().is_some());
        }
    }
    let Some((_, first)) = contour.first_mut() else { return Ok(contour) };
    let is_closed = match path.number("closed") {
        Some(flag) => flag != 0.0,
        None if *first == NodeKind::Move => false,
        None => {
            note("it does not say whether it is closed, and is read as closed");
            true
        }
    };
    if !is_closed && *first == NodeKind::OffCurve {
        return Err(Error::input("it is open, but starts off the curve"));
    }
    contour
        .iter_mut()
        .filter(|node| node.1 == NodeKind::Move)
        .for_each(|node| node.1 = NodeKind::Line);
    match is_closed {
        // A closed path's start is stored last.
        true => contour.rotate_right(1),
        false => contour[0].1 = NodeKind::Move,
    }
    if drop_controls_of_lines(&mut contour) {
        note("a line follows off-curve points, which are ignored");
    }
    check_quartics(&contour)?;
    Ok(contour)
}

/// Returns whether there were any.
fn drop_controls_of_lines(contour: &mut Nodes) -> bool {
    let mut pairs = contour.iter().zip(contour.iter().cycle().skip(1));
    if !pairs.any(|(before, node)| (before.1, node.1) == (NodeKind::OffCurve, NodeKind::Line)) {
        return false;
    }
    let mut end = contour.iter().map(|node| node.1).find(|&kind| kind != NodeKind::OffCurve);
    contour.reverse();
    contour.retain(|&(_, kind)| {
        end = if kind == NodeKind::OffCurve { end } else { Some(kind) };
        kind != NodeKind::OffCurve || end != Some(NodeKind::Line)
    });
    contour.reverse();
    true
}

fn check_quartics(contour: &Nodes) -> Result<()> {
    let has_three_controls = |end: usize| {
        let before = contour[..end].iter().rev().chain(contour[end..].iter().rev());
        before.take_while(|node| node.1 == NodeKind::OffCurve).count() == 3
    };
    match (0..contour.len()).all(|i| contour[i].1 != NodeKind::Quartic || has_three_controls(i)) {
        true => Ok(()),
        false => Err(Error::input("a quartic curve does not have three off-curve points")),
    }
}

/// Smoothness and user data may follow.
fn node(stored: &Plist) -> Result<(Point, NodeKind), &'static str> {
    const MALFORMED: &str = "not two numbers and a known type of node";
    let parts = || match stored.as_list() {
        Some([x, y, kind, ..]) => Some(([x.to_number()?, y.to_number()?], kind.as_str()?)),
        _ => {
            let mut words = stored.as_str()?.split_ascii_whitespace();
            Some(([finite(words.next()?)?, finite(words.next()?)?], words.next()?))
        }
    };
    let (point, kind) = parts().ok_or(MALFORMED)?;
    // The letters after the first say how the editor treats the node.
    let kind = match kind.as_bytes() {
        [b'l', ..] | b"LINE" => NodeKind::Line,
        [b'c', ..] | b"CURVE" => NodeKind::Curve,
        [b'o', ..] | b"OFFCURVE" => NodeKind::OffCurve,
        [b'q', ..] | b"QCURVE" => NodeKind::Quadratic,
        [b'm', ..] => NodeKind::Move,
        [b'u', ..] => NodeKind::Quartic,
        [b'h', ..] => return Err("it ends a Hobby curve, which cuspid does not read"),
        [b'r', ..] => return Err("it ends a spiral, which cuspid does not read"),
        _ => return Err(MALFORMED),
    };
    Ok((point, kind))
}
