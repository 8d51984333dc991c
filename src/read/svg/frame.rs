//! How large an element is drawn. Rows never depend on it, so what cannot be parsed is ignored.

use roxmltree::Node;
use svgtypes::{Length, LengthUnit, Transform, ViewBox};

use super::attribute;
use crate::segment::{Frame, Medium};

/// The longer side of the drawing, in its user units.
pub(super) fn drawing_size(root: Node<'_, '_>) -> Option<f64> {
    match view_box(root) {
        Some(view) => Some(view.w.max(view.h)),
        None => {
            [length(root, "width"), length(root, "height")].into_iter().flatten().reduce(f64::max)
        }
    }
}

/// The frame of an element's own coordinates, given its parent's.
pub(super) fn within(element: Node<'_, '_>, outer: Frame, root: Node<'_, '_>) -> Frame {
    let mut frame = outer;
    if let Some(t) = attribute(element, "transform").and_then(|text| text.parse::<Transform>().ok())
    {
        frame = then(frame, [t.a, t.b, t.c, t.d, t.e, t.f]);
    }
    match (element.tag_name().name(), view_box(element)) {
        ("font", _) => {
            let face = element.children().find(|child| child.tag_name().name() == "font-face");
            Frame::new(
                Medium::Font,
                face.and_then(|face| length(face, "units-per-em")).unwrap_or(1000.0),
            )
        }
        ("svg" | "symbol" | "marker" | "pattern", Some(view)) if element != root => {
            match (length(element, "width"), length(element, "height")) {
                (Some(width), Some(height)) => {
                    let scale = (width / view.w).min(height / view.h);
                    then(frame, [scale, 0.0, 0.0, scale, -scale * view.x, -scale * view.y])
                }
                // It fills whatever it is placed in, so it is a drawing of its own.
                _ => Frame::new(Medium::Drawing, view.w.max(view.h)),
            }
        }
        _ => frame,
    }
}

/// `inner` first, then the frame's own transform.
fn then(frame: Frame, inner: [f64; 6]) -> Frame {
    let Some([a, b, c, d, e, f]) = frame.transform else {
        return Frame { transform: Some(inner), ..frame };
    };
    let [g, h, i, j, k, l] = inner;
    let product = [
        a * g + c * h,
        b * g + d * h,
        a * i + c * j,
        b * i + d * j,
        a * k + c * l + e,
        b * k + d * l + f,
    ];
    Frame { transform: Some(product), ..frame }
}

fn view_box(element: Node<'_, '_>) -> Option<ViewBox> {
    attribute(element, "viewBox")?.parse().ok()
}

/// In user units, if it is positive and absolute.
fn length(element: Node<'_, '_>, name: &str) -> Option<f64> {
    let length: Length = attribute(element, name)?.trim().parse().ok()?;
    let unit = match length.unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        _ => return None,
    };
    (length.number > 0.0).then_some(length.number * unit)
}
