//! The axes of a design space, and the way from its normalised coordinates to what a user types.

use std::collections::HashMap;
use std::sync::Arc;

/// In user units.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub tag: String,
    pub min: f64,
    pub default: f64,
    pub max: f64,
}

/// What one kind of file knows of its axes.
pub(crate) trait AxisMap: Send + Sync {
    /// `choice` has the design values of a source's discrete axes.
    fn to_user(&self, location: &[f64], choice: &[f64]) -> Vec<f64>;

    fn normalise(&self, user: &[f64]) -> Vec<f64>;
}

pub(crate) struct Axes {
    pub list: Vec<Axis>,
    /// For each axis, the least and greatest normalised value that it can take.
    pub spans: Vec<[f64; 2]>,
    /// What comes before the axes in a label: a face's name and a space, or nothing.
    pub prefix: String,
    /// Whether an audit is to search all of the space, and not only chosen locations.
    pub is_surveyed: bool,
    /// Whether one axis moves others, as with `avar` 2. Some normalised locations are then out of reach.
    pub is_warped: bool,
    pub map: Box<dyn AxisMap>,
    /// By glyph number, for the glyphs that a compiled font swaps at some locations.
    pub swapped: HashMap<u32, Shown>,
}

/// The least and greatest normalised value on some axes, each with its axis.
pub(crate) type Zone = Arc<[(usize, [f64; 2])]>;

/// Where a glyph can be seen, if an alternate takes its place elsewhere or it is one itself.
#[derive(Clone, Default)]
pub(crate) struct Shown {
    /// Empty for everywhere.
    pub within: Vec<Zone>,
    pub except: Vec<Zone>,
}

impl Shown {
    pub fn at(&self, location: &[f64]) -> bool {
        let holds = |zone: &Zone| {
            zone.iter().all(|&(axis, [min, max])| (min..=max).contains(&location[axis]))
        };
        (self.within.is_empty() || self.within.iter().any(holds)) && !self.except.iter().any(holds)
    }
}

impl Axis {
    /// To about a thousandth of the axis, and a power of ten.
    pub fn round(&self, value: f64) -> f64 {
        let step = libm::exp10(libm::log10((self.max - self.min) / 300.0).floor());
        let is_stated = [self.min, self.default, self.max].contains(&value);
        if is_stated || !step.is_normal() {
            value
        } else {
            ((value / step).round() * step).clamp(self.min, self.max)
        }
    }
}

impl Axes {
    pub fn label(&self, user: &[f64]) -> String {
        format!("{}{}", self.prefix, label(&self.list, user))
    }

    /// Without the prefix.
    pub fn default_label(&self) -> Arc<str> {
        label(&self.list, &self.list.iter().map(|axis| axis.default).collect::<Vec<_>>())
    }
}

/// As `--location` takes it: `wght=650,wdth=80`.
pub(crate) fn label(axes: &[Axis], user: &[f64]) -> Arc<str> {
    let value =
        |(axis, &value): (&Axis, &f64)| format!("{}={}", axis.tag.trim_end(), for_people(value));
    axes.iter().zip(user).map(value).collect::<Vec<_>>().join(",").into()
}

/// Fonts store 16.16 numbers, whose last decimals mean nothing to a person.
pub(crate) fn for_people(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}
