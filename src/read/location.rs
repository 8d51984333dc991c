//! Places in the design space of a variable font or its sources, in the axes' user units.

use crate::error::{Error, Result};
pub(super) use crate::glyph::axes::{Axis, label};
use crate::limits::POINTS_BETWEEN;
use crate::read::ReadOptions;

/// A value for each axis, in the font's order.
pub(super) type Location = Vec<f64>;

/// The locations that the options ask for, each once. `None` if they ask for none, or there are no
/// axes: the font is then read as it is stored.
///
/// A value beyond its axis is clamped, as font engines do. `instances` are the named instances.
pub(super) fn asked_for(
    options: &ReadOptions,
    axes: &[Axis],
    instances: &[Location],
) -> Result<Option<Vec<Location>>> {
    if axes.is_empty() || !options.names_locations() {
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

/// Whether variable fonts are read anywhere but as stored.
pub(super) fn is_wanted(options: &ReadOptions) -> bool {
    options.is_audit || options.names_locations()
}

/// Points a quarter, half and three quarters of the way between neighbouring masters, which are in
/// normalised coordinates. Two are neighbours if no third lies inside the sphere across them.
pub(super) fn between(masters: &[Vec<f64>]) -> Vec<(usize, usize, f64)> {
    let is_inside = |p: &[f64], q: &[f64], r: &[f64]| {
        (0..r.len()).map(|i| (p[i] - r[i]) * (q[i] - r[i])).sum::<f64>() < 0.0
    };
    let pairs = (0..masters.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let neighbours = pairs.filter(|&(i, j)| {
        masters[i] != masters[j] && !masters.iter().any(|r| is_inside(&masters[i], &masters[j], r))
    });
    let neighbours: Vec<_> = neighbours.take(POINTS_BETWEEN).collect();
    let points = [0.5, 0.25, 0.75]
        .into_iter()
        .flat_map(|share| neighbours.iter().map(move |&(i, j)| (i, j, share)));
    points.take(POINTS_BETWEEN).collect()
}

pub(super) fn lerp(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
}
