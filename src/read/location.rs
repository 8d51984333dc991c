//! Places in the design space of a variable font or its sources, in the axes' user units.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::options::Options;

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub tag: String,
    pub min: f64,
    pub default: f64,
    pub max: f64,
}

/// A value for each axis, in the font's order.
pub(super) type Location = Vec<f64>;

/// The locations that the options ask for, each once. `None` if they ask for none, or there are no
/// axes: the font is then read as it is stored.
///
/// A value beyond its axis is clamped, as font engines do. `instances` are the named instances.
pub(super) fn asked_for(
    options: &Options,
    axes: &[Axis],
    instances: &[Location],
) -> Result<Option<Vec<Location>>> {
    if axes.is_empty() || (options.location.is_empty() && !options.instances) {
        return Ok(None);
    }
    let mut chosen: Location = axes.iter().map(|axis| axis.default).collect();
    for (tag, value) in &options.location {
        let Some(index) = axes.iter().position(|axis| axis.tag.trim_end() == tag) else {
            let known: Vec<&str> = axes.iter().map(|axis| axis.tag.trim_end()).collect();
            return Err(Error::input(format!(
                "it has no axis {tag}; its axes are {}",
                known.join(", ")
            )));
        };
        chosen[index] = value.max(axes[index].min).min(axes[index].max);
    }

    let mut locations = if options.instances { instances.to_vec() } else { Vec::new() };
    if locations.is_empty() || !options.location.is_empty() {
        locations.push(chosen);
    }
    let mut seen = std::collections::HashSet::new();
    locations.retain(|location| seen.insert(label(axes, location)));
    Ok(Some(locations))
}

/// As `--location` takes it: `wght=650,wdth=80`.
pub(super) fn label(axes: &[Axis], location: &[f64]) -> Arc<str> {
    // Fonts store 16.16 numbers, whose last decimals mean nothing to a person.
    let value = |(axis, value): (&Axis, &f64)| {
        format!("{}={}", axis.tag.trim_end(), (value * 1e4).round() / 1e4 + 0.0)
    };
    axes.iter().zip(location).map(value).collect::<Vec<_>>().join(",").into()
}
