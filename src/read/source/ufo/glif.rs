//! One glyph of a UFO, in GLIF 1 or 2.

use std::collections::HashSet;

use roxmltree::Node;

use super::exports::{COLOUR_LAYERS, layer_names};
use crate::batch::matrix::IDENTITY;
use crate::error::{Error, Result};
use crate::glyph::{Component, Drawing, NodeKind};
use crate::read::source::outline::{Nodes, Outline, in_next_contour};
use crate::read::source::plist::{LineCounter, lib_value};
use crate::read::source::{children, finite, members, number};

/// glyphsLib's mark on a glyph, which is older than the font's list of skipped glyphs.
const EXPORT: &str = "com.schriftgestaltung.Glyphs.Export";
const MAY_BE_BLANK: &str = "com.github.googlei18n.ufo2ft.instantiator.emptyNotSparse";

/// What a glyph's file says of how it is built.
#[derive(Default)]
pub(super) struct Marks {
    pub codepoints: Vec<u32>,
    pub is_skipped: bool,
    pub may_be_blank: bool,
    pub colour_layers: Option<HashSet<String>>,
}

pub(super) fn marks(glyph: Node) -> Marks {
    let flag = |key| Some(lib_value(glyph, key)?.to_number()? != 0.0);
    Marks {
        codepoints: codepoints(glyph),
        is_skipped: flag(EXPORT) == Some(false),
        may_be_blank: flag(MAY_BE_BLANK) == Some(true),
        colour_layers: lib_value(glyph, COLOUR_LAYERS).map(layer_names),
    }
}

fn codepoints(glyph: Node) -> Vec<u32> {
    let codepoint = |unicode: Node| u32::from_str_radix(unicode.attribute("hex")?.trim(), 16).ok();
    children(glyph, "unicode").filter_map(codepoint).collect()
}

pub(super) fn outline(glyph: Node) -> Result<Outline> {
    let components = members(glyph, "outline", "component").map(component).collect();
    let mut drawing = Drawing { components, ..Drawing::default() };
    let mut lines = LineCounter::new(glyph.document().input_text(), 1);
    let stores_anchors_as_contours = glyph.attribute("format") == Some("1");
    for element in members(glyph, "outline", "contour") {
        if !(stores_anchors_as_contours && is_anchor(element)) {
            let nodes = contour(element).map_err(|error| in_next_contour(&drawing, error))?;
            drawing.push_contour(nodes, 0, Some(lines.at(element.range().start)));
        }
    }
    Ok(Outline { drawing: drawing.into(), ..Outline::default() })
}

fn component(element: Node) -> Component {
    const NAMES: [&str; 6] = ["xScale", "xyScale", "yxScale", "yScale", "xOffset", "yOffset"];
    let values = NAMES.iter().zip(IDENTITY);
    let values =
        values.map(|(&name, default)| element.attribute(name).map_or(Some(default), finite));
    Component {
        base: element.attribute("base").unwrap_or_default().into(),
        transform: values.collect::<Option<Vec<f64>>>().and_then(|values| values.try_into().ok()),
    }
}

fn is_anchor(contour: Node) -> bool {
    let mut points = children(contour, "point");
    points.next().is_some_and(|p| p.attribute("type") == Some("move") && p.has_attribute("name"))
        && points.next().is_none()
}

fn contour(element: Node) -> Result<Nodes> {
    let mut contour = Nodes::new();
    for point in element.children().filter(Node::is_element) {
        if !point.has_tag_name("point") {
            let name = point.tag_name().name();
            return Err(Error::input(format!("<{name}> is not a point")));
        }
        let kind = match point.attribute("type") {
            None | Some("offcurve") => NodeKind::OffCurve,
            Some("line") => NodeKind::Line,
            Some("curve") => NodeKind::Curve,
            Some("qcurve") => NodeKind::Quadratic,
            Some("move") if contour.is_empty() => NodeKind::Move,
            Some("move") => return Err(Error::input("a move is not its first point")),
            Some(other) => return Err(Error::input(format!("`{other}` is not a type of point"))),
        };
        contour.push(([number(point, "x")?, number(point, "y")?], kind));
    }
    let mut pairs = contour.iter().zip(contour.iter().cycle().skip(1));
    if pairs.any(|(before, point)| (before.1, point.1) == (NodeKind::OffCurve, NodeKind::Line)) {
        return Err(Error::input("a line follows an off-curve point"));
    }
    Ok(contour)
}
