//! The properties that decide whether, where and how large a path is drawn.

use std::rc::Rc;

use super::doubt::Doubt;
use super::paint::Painting;
use super::syntax;
use crate::read::svg::geometry::{Length, Transform};
use crate::read::svg::path::has_curves;

pub(super) struct Declaration {
    pub effect: Effect,
    pub is_important: bool,
    /// As written, for messages.
    pub text: String,
}

#[derive(Clone)]
pub(super) enum Effect {
    /// `None` is `d: none`.
    Path(Option<Rc<str>>),
    /// `translate`, `rotate`, `scale` or `transform`, by its place in that order.
    Transform(usize, Transform),
    Origin([Length; 2]),
    ReferenceBox(ReferenceBox),
    Displayed(bool),
    /// `None` inherits.
    Visible(Option<bool>),
    /// `x`, `y`, `width` or `height`. Browsers disagree on where these apply.
    Viewport,
    /// A value that is invalid, or more than we can work out.
    Unknown(Doubt),
    /// The same, where it gives or may give curves.
    UnknownPath,
    /// An `offset-path` with curves, which an element follows but does not draw.
    Route,
    /// It names `@keyframes` to run.
    Animated,
    Paint(Painting),
}

impl Effect {
    pub fn has_curves(&self) -> bool {
        match self {
            Self::Path(Some(data)) => has_curves(data),
            other => matches!(other, Self::UnknownPath),
        }
    }

    /// How it could bring an element into view, if it is not applied.
    pub fn doubt(&self) -> Doubt {
        match *self {
            Self::Displayed(true) => Doubt::DISPLAY,
            Self::Visible(None | Some(true)) => Doubt::VISIBILITY,
            Self::Transform(..) | Self::Viewport => Doubt::TRANSFORM,
            Self::Unknown(doubt) => doubt,
            _ => Doubt::NONE,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::read::svg) enum ReferenceBox {
    #[default]
    View,
    Fill,
    Stroke,
}

impl Declaration {
    /// `None` for a property that does not bear on paths.
    pub fn parse(text: &str, reads_paint: bool) -> Option<Self> {
        // Nearly all declarations are of these families.
        let is_of = |families: &[&str]| families.iter().any(|name| text.starts_with(name));
        let is_paint = is_of(&["stroke", "fill"]);
        if (is_paint && !reads_paint) || is_of(&["font", "marker", "opacity"]) {
            return None;
        }
        let (name, value) = text.split_once(':')?;
        let (value, is_important) = match value.rsplit_once('!') {
            Some((value, word)) if word.trim().eq_ignore_ascii_case("important") => (value, true),
            _ => (value, false),
        };
        if is_paint {
            let effect = Effect::Paint(Painting::of(name.trim_ascii(), value)?);
            return Some(Self { effect, is_important, text: String::new() });
        }
        let effect = effect(&name.trim_ascii().to_ascii_lowercase(), value.trim_ascii())?;
        Some(Self { effect, is_important, text: text.to_owned() })
    }
}

fn effect(name: &str, written: &str) -> Option<Effect> {
    let lowered = written.to_ascii_lowercase();
    let value = lowered.as_str();
    let is_initial = matches!(value, "initial" | "unset" | "revert");
    let is_none = is_initial || value == "none";
    let moved = |place: usize, parse: fn(&str) -> Option<Transform>| {
        let transform = if is_none { Some(Transform::IDENTITY) } else { parse(value) };
        transform.map(|transform| Effect::Transform(place, transform))
    };
    let name = name.strip_prefix("-webkit-").unwrap_or(name);
    let known = match name {
        "d" if is_none => Some(Effect::Path(None)),
        "d" => path(written).or_else(|| {
            let is_from_elsewhere = value == "inherit" || value.contains("var(");
            (is_from_elsewhere || gives_curves(value)).then_some(Effect::UnknownPath)
        }),
        "translate" => moved(0, |value| step_of_words("translate", value)),
        "rotate" => moved(1, |value| step_of_words("rotate", value)),
        "scale" => moved(2, |value| step_of_words("scale", value)),
        "transform" => moved(3, transform),
        "transform-origin" if is_initial => Some(Effect::Origin([Length::ZERO; 2])),
        "transform-origin" => origin(value, length).map(Effect::Origin),
        "transform-box" => match value {
            "fill-box" | "content-box" => Some(Effect::ReferenceBox(ReferenceBox::Fill)),
            "stroke-box" | "border-box" => Some(Effect::ReferenceBox(ReferenceBox::Stroke)),
            _ => (is_initial || value == "view-box")
                .then_some(Effect::ReferenceBox(ReferenceBox::View)),
        },
        "display" => (!value.contains('(')).then_some(Effect::Displayed(value != "none")),
        "visibility" => visibility(value).map(Effect::Visible),
        "x" | "y" | "width" | "height" => Some(Effect::Viewport),
        "animation" | "animation-name" if !is_none => Some(Effect::Animated),
        "offset" | "offset-path" if !is_none => gives_curves(value).then_some(Effect::Route),
        "all" => None,
        _ if gives_curves(value) => Some(Effect::UnknownPath),
        _ => return None,
    };
    Some(known.unwrap_or(Effect::Unknown(match name {
        "display" => Doubt::DISPLAY,
        "visibility" => Doubt::VISIBILITY,
        "translate" | "rotate" | "scale" | "transform" => Doubt::TRANSFORM,
        "all" => Doubt::ALL,
        _ => Doubt::NONE,
    })))
}

/// Whether a value in lower case has a `path()` that holds curves, or may.
pub(in crate::read::svg) fn gives_curves(value: &str) -> bool {
    let is_curved = |argument: &str| match syntax::string(argument) {
        Some((data, _)) => has_curves(&data),
        // A fill rule has none of the letters of curves, and `var()` has one.
        None => has_curves(argument),
    };
    value.contains("path(")
        && syntax::path_arguments(value)
            .flat_map(|arguments| syntax::split(arguments, |byte| byte == b','))
            .any(is_curved)
}

/// From a keyword in lower case.
pub(super) fn visibility(value: &str) -> Option<Option<bool>> {
    match value {
        "visible" | "initial" => Some(Some(true)),
        "hidden" | "collapse" => Some(Some(false)),
        "inherit" | "unset" | "revert" => Some(None),
        _ => None,
    }
}

fn path(value: &str) -> Option<Effect> {
    let (name, argument, "") = syntax::function(value)? else { return None };
    let (data, "") = syntax::string(argument)? else { return None };
    name.eq_ignore_ascii_case("path").then(|| Effect::Path(Some(data.into())))
}

/// In CSS, only zero may go without a unit.
fn length(text: &str) -> Option<Length> {
    Length::parse(text).filter(|_| number(text).is_none_or(|number| number == 0.0))
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn factor(text: &str) -> Option<f64> {
    text.strip_suffix('%').map_or(number(text), |percent| Some(number(percent)? / 100.0))
}

/// In radians.
fn angle(text: &str) -> Option<f64> {
    use std::f64::consts::PI;
    let units = [("deg", PI / 180.0), ("grad", PI / 200.0), ("rad", 1.0), ("turn", 2.0 * PI)];
    let in_unit = |(unit, size): (&str, f64)| Some(number(text.strip_suffix(unit)?)? * size);
    units.into_iter().find_map(in_unit).or_else(|| number(text).filter(|&angle| angle == 0.0))
}

/// From text in lower case. A third length is a depth, which a flat picture does not show.
pub(super) fn origin(value: &str, length: fn(&str) -> Option<Length>) -> Option<[Length; 2]> {
    let [x, y] = match syntax::words(value).collect::<Vec<_>>()[..] {
        [only] => [only, "center"],
        [first, second] | [first, second, _] => [first, second],
        _ => return None,
    };
    let is_swapped = matches!(x, "top" | "bottom") || matches!(y, "left" | "right");
    let [x, y] = if is_swapped { [y, x] } else { [x, y] };
    let along = |word: &str, keywords: [&str; 3]| match keywords.iter().position(|&k| k == word) {
        Some(halves) => Some(Length::Share(halves as f64 / 2.0)),
        None => length(word),
    };
    Some([along(x, ["left", "center", "right"])?, along(y, ["top", "center", "bottom"])?])
}

fn transform(mut list: &str) -> Option<Transform> {
    let (mut product, mut tilts, mut lifts) = (Transform::IDENTITY, 0, 0);
    while !list.is_empty() {
        let (name, arguments);
        (name, arguments, list) = syntax::function(list)?;
        let arguments: Vec<&str> = syntax::split(arguments, |byte| byte == b',').collect();
        product = product.after(step(name, &arguments)?);
        tilts += usize::from(matches!(name, "rotatex" | "rotatey"));
        lifts += usize::from(matches!(name, "translatez" | "translate3d"));
    }
    // Each step is flattened by itself, which is wrong if one brings another's depth into view.
    (tilts == 0 || tilts + lifts == 1).then_some(product)
}

fn step_of_words(name: &str, value: &str) -> Option<Transform> {
    match syntax::words(value).collect::<Vec<_>>()[..] {
        [axis @ ("x" | "y" | "z"), angle] | [angle, axis @ ("x" | "y" | "z")]
            if name == "rotate" =>
        {
            step(&format!("rotate{axis}"), &[angle])
        }
        [x, y, _] => step(name, &[x, y]),
        ref words => step(name, words),
    }
}

fn step(name: &str, arguments: &[&str]) -> Option<Transform> {
    let shift = |x, y| Some(Transform::translation([length(x)?, length(y)?]));
    let linear = |a, b, c, d| Some(Transform::of([a, b, c, d, 0.0, 0.0]));
    let scale = |x, y| linear(factor(x)?, 0.0, 0.0, factor(y)?);
    let skew = |x, y| linear(1.0, libm::tan(angle(y)?), libm::tan(angle(x)?), 1.0);
    match (name, arguments) {
        ("matrix", _) => {
            let numbers: Option<Vec<f64>> = arguments.iter().map(|text| number(text)).collect();
            numbers?.try_into().ok().map(Transform::of)
        }
        ("translate" | "translatex", &[x]) => shift(x, "0"),
        ("translatey", &[y]) => shift("0", y),
        ("translate", &[x, y]) | ("translate3d", &[x, y, _]) => shift(x, y),
        ("translatez" | "scalez", [_]) => Some(Transform::IDENTITY),
        ("scale", &[both]) => scale(both, both),
        ("scalex", &[x]) => scale(x, "1"),
        ("scaley", &[y]) => scale("1", y),
        ("scale", &[x, y]) | ("scale3d", &[x, y, _]) => scale(x, y),
        ("rotate" | "rotatez", &[turn]) => {
            let (sin, cos) = libm::sincos(angle(turn)?);
            linear(cos, sin, -sin, cos)
        }
        ("rotatex", &[turn]) => linear(1.0, 0.0, 0.0, libm::cos(angle(turn)?)),
        ("rotatey", &[turn]) => linear(libm::cos(angle(turn)?), 0.0, 0.0, 1.0),
        ("skew" | "skewx", &[x]) => skew(x, "0"),
        ("skewy", &[y]) => skew("0", y),
        ("skew", &[x, y]) => skew(x, y),
        _ => None,
    }
}
