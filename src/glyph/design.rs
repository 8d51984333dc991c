//! One glyph of a variable font, which can be drawn at any location.

use std::borrow::Cow;
use std::sync::Arc;

use super::axes::{Axes, Shown};
use super::drawing::Drawing;
use super::model::Model;
use super::region::{Region, Rounding};
use crate::batch::Item;
use crate::segment::Point;

pub(crate) struct Design {
    /// Its name, and the scale and place in the source of its default master.
    pub item: Item,
    /// What tells an alternate or a colour from the plain glyph.
    pub suffix: Option<String>,
    /// Its values on a source's discrete axes, along which nothing is interpolated.
    pub choice: Vec<f64>,
    pub axes: Arc<Axes>,
    pub shown: Shown,
    pub variation: Variation,
}

pub(crate) enum Variation {
    /// As compiled fonts store it.
    Deltas { default: Drawing, deltas: Vec<Delta>, rounding: Rounding },
    /// As sources store it.
    Masters {
        /// Those that have a location to themselves.
        stored: Vec<StoredMaster>,
        /// The regions, and a drawing for each. `None` if the masters do not match.
        model: Option<(Model, Vec<Arc<Drawing>>)>,
    },
}

pub(crate) struct StoredMaster {
    pub location: Vec<f64>,
    pub item: Item,
    pub drawing: Arc<Drawing>,
}

/// How far things move at a region's peak.
pub(crate) struct Delta {
    pub region: Region,
    /// One for each point, and then one for each component.
    pub moves: Vec<Point>,
}

impl Design {
    pub fn default_drawing(&self) -> Option<&Drawing> {
        match &self.variation {
            Variation::Deltas { default, .. } => Some(default),
            Variation::Masters { stored, .. } => {
                let is_default =
                    |master: &&StoredMaster| master.location.iter().all(|&at| at == 0.0);
                stored.iter().find(is_default).map(|master| &*master.drawing)
            }
        }
    }

    /// Those of a source. A compiled font has none.
    pub fn stored_masters(&self) -> &[StoredMaster] {
        match &self.variation {
            Variation::Deltas { .. } => &[],
            Variation::Masters { stored, .. } => stored,
        }
    }

    /// Whether it can be drawn between its masters.
    pub fn interpolates(&self) -> bool {
        !matches!(self.variation, Variation::Masters { model: None, .. })
    }

    pub fn regions(&self) -> Vec<&Region> {
        match &self.variation {
            Variation::Deltas { deltas, .. } => deltas.iter().map(|delta| &delta.region).collect(),
            Variation::Masters { model, .. } => {
                model.iter().flat_map(|it| it.0.regions()).collect()
            }
        }
    }

    /// The drawing at a normalised location. `None` between masters that do not match.
    pub fn at(&self, location: &[f64]) -> Option<Cow<'_, Drawing>> {
        match &self.variation {
            Variation::Deltas { default, deltas, rounding } => {
                let mut drawing = Cow::Borrowed(default);
                for Delta { region, moves } in deltas {
                    let weight = region.weight(location, *rounding);
                    if weight != 0.0 {
                        shift(drawing.to_mut(), moves, weight);
                    }
                }
                Some(drawing)
            }
            Variation::Masters { stored, model } => {
                if let Some(master) = stored.iter().find(|master| master.location == location) {
                    return Some(Cow::Borrowed(&master.drawing));
                }
                let (model, masters) = model.as_ref()?;
                Some(Cow::Owned(weighted_sum(masters, &model.weights(location))))
            }
        }
    }
}

fn shift(drawing: &mut Drawing, moves: &[Point], weight: f64) {
    let (of_points, of_components) = moves.split_at(drawing.points.len());
    for (value, delta) in drawing.points.as_flattened_mut().iter_mut().zip(of_points.as_flattened())
    {
        *value += weight * delta;
    }
    for (component, [dx, dy]) in drawing.components.iter_mut().zip(of_components) {
        if let Some([.., x, y]) = &mut component.transform {
            (*x, *y) = (*x + weight * dx, *y + weight * dy);
        }
    }
}

/// The weights add up to one. The sum starts from the heaviest master, so that any coordinate that
/// all masters share comes out as stored.
fn weighted_sum(masters: &[Arc<Drawing>], weights: &[f64]) -> Drawing {
    let terms = || masters.iter().zip(weights).filter(|(_, weight)| **weight != 0.0);
    let Some((base, _)) = terms().max_by(|a, b| a.1.total_cmp(b.1)) else {
        return Drawing::default();
    };
    let add = |sum: &mut [f64], weight: f64, master: &[f64], base: &[f64]| {
        for ((sum, p), q) in sum.iter_mut().zip(master).zip(base) {
            *sum += weight * (p - q);
        }
    };
    let mut sum = Drawing::clone(base);
    for (master, &weight) in terms() {
        let [theirs, ours] = [master, base].map(|drawing| drawing.points.as_flattened());
        add(sum.points.as_flattened_mut(), weight, theirs, ours);
        for (index, (sum, ours)) in sum.components.iter_mut().zip(&base.components).enumerate() {
            let theirs = master.components.get(index).filter(|theirs| theirs.base == ours.base);
            match (&mut sum.transform, theirs.and_then(|theirs| theirs.transform), ours.transform) {
                (Some(sum), Some(theirs), Some(ours)) => add(sum, weight, &theirs, &ours),
                // Components that do not match have no place between the masters.
                _ => sum.transform = None,
            }
        }
    }
    sum
}
