//! The components of one layer. Format 2 stores a matrix, and later formats its factors.

use crate::batch::matrix::{Matrix, product};
use crate::glyph::Component;
use crate::read::source::finite;
use crate::read::source::plist::Plist;
use crate::segment::Point;

/// `key` is the one under which the format stores the base's name.
pub(super) fn component(stored: &Plist, key: &str) -> Option<Component> {
    // A smart component is interpolated from layers of its base, and `masterId` picks another one.
    let is_smart = stored.get("piece").is_some_and(|values| values.entries().next().is_some());
    let is_plain = !is_smart && stored.text("masterId").is_none();
    Some(Component {
        base: stored.text(key)?.into(),
        transform: transform(stored).filter(|_| is_plain),
    })
}

/// Points are scaled, then turned, then slanted, and then moved.
fn transform(stored: &Plist) -> Option<Matrix> {
    if let Some(text) = stored.text("transform") {
        let values: Option<Vec<f64>> =
            text.trim_matches(['{', '}']).split(',').map(finite).collect();
        return values?.try_into().ok();
    }
    let pair = |key, default: f64| -> Option<Point> {
        let Some(pair) = stored.get(key) else { return Some([default; 2]) };
        let [x, y] = pair.as_list()? else { return None };
        Some([x.to_number()?, y.to_number()?])
    };
    let ([x, y], [width, height]) = (pair("pos", 0.0)?, pair("scale", 1.0)?);
    let [slant_x, slant_y] = pair("slant", 0.0)?.map(|degrees| libm::tan(degrees.to_radians()));
    let degrees = stored.number("angle").unwrap_or(0.0);
    let (sine, cosine) = libm::sincos(degrees.to_radians());
    // A quarter turn must keep level edges level.
    let [sine, cosine] = [sine, cosine].map(|v| if degrees % 90.0 == 0.0 { v.round() } else { v });
    let turned =
        product([cosine, sine, -sine, cosine, 0.0, 0.0], [width, 0.0, 0.0, height, 0.0, 0.0]);
    Some(product([1.0, slant_y, slant_x, 1.0, x, y], turned))
}
