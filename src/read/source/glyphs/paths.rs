//! The paths of one layer. Format 2 writes a node as `"x y TYPE"`, and format 3 as `(x, y, t)`.

use openstep_plist::Plist;

use super::text::Value;
use crate::error::{Error, Result};
use crate::read::source::finite;
use crate::read::source::outline::{Contour, Kind, Outline};
use crate::segment::Point;

pub(super) fn outline(layer: &Plist) -> Result<Outline> {
    let has_components = !layer.list("components").is_empty();
    let mut outline = Outline { has_components, ..Outline::default() };
    for shape in layer.list("paths").iter().chain(layer.list("shapes")) {
        outline.has_components |= shape.get("ref").is_some();
        outline.push(contour(shape))?;
    }
    Ok(outline)
}

fn contour(path: &Plist) -> Result<Contour> {
    let read = |(index, stored)| {
        let cause = "not two numbers and a known type of node";
        node(stored).ok_or_else(|| Error::input(cause).at(format_args!("node {index}")))
    };
    let mut contour: Contour =
        path.list("nodes").iter().enumerate().map(read).collect::<Result<_>>()?;
    match (contour.first_mut(), path.number("closed") != Some(0.0)) {
        (None, _) => {}
        // A closed path's start is stored last.
        (Some(_), true) => contour.rotate_right(1),
        (Some((_, Kind::OffCurve)), false) => {
            return Err(Error::input("it is open, but starts off the curve"));
        }
        (Some((_, kind)), false) => *kind = Kind::Move,
    }
    Ok(contour)
}

/// Smoothness and user data may follow.
fn node(stored: &Plist) -> Option<(Point, Kind)> {
    let (point, kind) = match stored.as_array() {
        Some([x, y, kind, ..]) => ([x.to_number()?, y.to_number()?], kind.as_str()?),
        _ => {
            let mut words = stored.as_str()?.split_ascii_whitespace();
            ([finite(words.next()?)?, finite(words.next()?)?], words.next()?)
        }
    };
    let kind = match kind {
        "l" | "ls" | "LINE" => Kind::Line,
        "c" | "cs" | "CURVE" => Kind::Curve,
        "q" | "qs" | "QCURVE" => Kind::Quadratic,
        "o" | "os" | "OFFCURVE" => Kind::OffCurve,
        _ => return None,
    };
    Some((point, kind))
}
