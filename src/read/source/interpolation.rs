//! Turns the masters of a source's glyph into designs, and chooses where each is looked at.

use std::collections::HashMap;
use std::sync::Arc;

use super::glyph::{Layer, LayerGroup, SourceGlyph};
use super::oddities::Oddities;
use super::outline::Outline;
use super::space::{SampleLocation, Space, bits};
use crate::batch::{Item, LocationKind};
use crate::error::{Error, Result};
use crate::glyph::axes::{Axes, Shown};
use crate::glyph::{Design, Drawing, Model, Sample, StoredMaster, Variation};
use crate::read::ReadOptions;

pub(super) struct Interpolation {
    pub space: Space,
    pub samples: Vec<SampleLocation>,
    axes: Arc<Axes>,
    is_survey: bool,
    is_audit: bool,
}

/// What has been made of a glyph's groups of layers so far.
#[derive(Default)]
pub(super) struct Designs {
    pub designs: Vec<Design>,
    pub samples: Vec<Sample>,
    /// For the index of each layer that is a master: its first design, and its location.
    pub sites: HashMap<usize, (usize, Vec<f64>)>,
    /// At most one for each design.
    pub errors: Vec<Error>,
    pub oddities: Oddities,
}

/// A layer, with its index and its normalised location.
type Master<'a> = (usize, &'a Layer, Vec<f64>);

impl Interpolation {
    /// `None` if the source is to be read as stored.
    pub fn new(space: Space, options: &ReadOptions) -> Result<Option<Self>> {
        let (is_survey, is_audit) = (options.is_survey(), options.is_audit);
        let Some(samples) = space.samples(options)? else { return Ok(None) };
        let axes = space.to_axes(is_survey)?.into();
        Ok(Some(Self { space, samples, axes, is_survey, is_audit }))
    }

    /// Adds a design for each choice on the discrete axes. `item` is what the glyph's layers share.
    pub fn add(&self, glyph: &SourceGlyph, group: &LayerGroup, item: &Item, out: &mut Designs) {
        let is_shown = |sample: &&SampleLocation| {
            let mut ranges = group.region.iter().zip(&sample.position);
            !self.is_audit || ranges.all(|(&[min, max], value)| (min..=max).contains(value))
        };
        let samples: Vec<_> = self.samples.iter().filter(is_shown).collect();
        // A design that is looked at nowhere may still be the base of a component.
        let of_masters = group.masters.iter().filter(|_| self.is_audit);
        let of_masters = of_masters.map(|(_, position)| self.space.choice(position));
        let mut by_choice = HashMap::new();
        for choice in samples.iter().map(|sample| sample.choice.clone()).chain(of_masters) {
            by_choice.entry(bits(&choice)).or_insert_with(|| {
                let own = samples.iter().filter(|sample| sample.choice == choice);
                let locations: Vec<_> = own.map(|sample| &*sample.normalised).collect();
                self.design(glyph, group, item, choice, &locations, out)
            });
        }
        let kind = if self.is_survey { LocationKind::Between } else { LocationKind::Chosen };
        for sample in samples {
            let Some(design) = by_choice[&bits(&sample.choice)] else { continue };
            let label = match &group.suffix {
                Some(suffix) if self.is_survey => format!("{} / {suffix}", sample.label).into(),
                _ => sample.label.clone(),
            };
            out.samples.push(Sample { design, label, kind, location: sample.normalised.clone() });
        }
    }

    /// Returns the new design's index, or `None` if a font would have no such glyph. Only what goes
    /// wrong with contours at these `locations` is reported.
    fn design(
        &self,
        glyph: &SourceGlyph,
        group: &LayerGroup,
        item: &Item,
        choice: Vec<f64>,
        locations: &[&[f64]],
        out: &mut Designs,
    ) -> Option<usize> {
        let mut masters: Vec<Master> = (group.masters.iter())
            .filter(|(_, at)| self.space.holds(at) && self.space.choice(at) == choice)
            .map(|(index, at)| (*index, &glyph.layers[*index], self.space.normalise(at)))
            .collect();
        let has_no_contours =
            |layer: &Layer| layer.outline.as_ref().is_ok_and(|it| it.drawing.contours.is_empty());
        let drawn = masters.iter().map(|master| master.1).find(|layer| !has_no_contours(layer));
        if drawn.is_none() && !self.is_audit {
            return None;
        }
        let Some(&(_, default, _)) = masters.iter().find(|master| is_default(&master.2)) else {
            let name = drawn.filter(|_| !locations.is_empty())?.variant.as_deref();
            let cause = "it is not interpolated, since the default master lacks it";
            out.oddities.note(name.unwrap_or_default(), cause);
            return None;
        };
        // Font compilers take a blank master for one that leaves the glyph out.
        masters
            .retain(|(_, layer, _)| layer.may_be_blank || !layer.is_blank() || default.is_blank());

        let stored = lone_masters(&masters, item);
        let is_between = |location: &&[f64]| stored.iter().all(|it| it.location != *location);
        let is_needed = drawn.is_some() && locations.iter().any(is_between);
        // For an audit, masters that differ are a finding, and no failure to read.
        let do_differ = self.is_audit
            && default.outline.as_ref().is_ok_and(|default| {
                let drawn = stored.iter().filter(|it| !it.drawing.is_blank());
                drawn.map(|it| &it.drawing).any(|it| !it.has_structure_of(&default.drawing))
            });
        let model = match is_needed {
            _ if do_differ => None,
            true => {
                model(&masters, default, &mut out.oddities).map_err(|e| out.errors.push(e)).ok()
            }
            false if self.is_audit => model(&masters, default, &mut Oddities::default()).ok(),
            false => None,
        };

        let mut item = default.item(item);
        // A survey's findings join those in the stored layers, so there a design keeps its glyph's name.
        if let Some(suffix) = group.suffix.as_ref().filter(|_| !self.is_survey) {
            item.name = format!("{}.{suffix}", item.name);
        }
        let (index, variation) = (out.designs.len(), Variation::Masters { stored, model });
        let (suffix, axes, shown) = (group.suffix.clone(), self.axes.clone(), self.shown(group));
        out.designs.push(Design { item, suffix, choice, axes, shown, variation });
        for (layer, _, location) in masters {
            out.sites.entry(layer).or_insert((index, location));
        }
        Some(index)
    }

    fn shown(&self, group: &LayerGroup) -> Shown {
        let [min, max] = [0, 1].map(|end| {
            self.space.normalise(&group.region.iter().map(|range| range[end]).collect::<Vec<_>>())
        });
        let zone = min.into_iter().zip(max).map(<[f64; 2]>::from).enumerate().collect();
        Shown { within: vec![zone], except: Vec::new() }
    }
}

fn is_default(location: &[f64]) -> bool {
    location.iter().all(|&value| value == 0.0)
}

/// Each sound master that has its location to itself. `item` is what they share.
fn lone_masters(masters: &[Master], item: &Item) -> Vec<StoredMaster> {
    let mut counts: HashMap<_, usize> = HashMap::new();
    masters.iter().for_each(|master| *counts.entry(bits(&master.2)).or_default() += 1);
    let stored = |(_, layer, location): &Master| {
        let item = Item { location_kind: Some(LocationKind::Master), ..layer.item(item) };
        Some(StoredMaster {
            location: location.clone(),
            item,
            drawing: layer.outline.as_ref().ok()?.drawing.clone(),
        })
    };
    masters.iter().filter(|master| counts[&bits(&master.2)] == 1).filter_map(stored).collect()
}

fn model(
    masters: &[Master],
    default: &Layer,
    oddities: &mut Oddities,
) -> Result<(Model, Vec<Arc<Drawing>>)> {
    fn outline_of(layer: &Layer) -> Result<&Outline> {
        layer.outline.as_ref().map_err(|error| layer.place(error.clone()))
    }
    let default_outline = outline_of(default)?;
    let (mut locations, mut drawings) = (Vec::new(), Vec::new());
    let mut taken = HashMap::new();
    for (_, layer, location) in masters {
        let outline = outline_of(layer)?;
        if layer.is_blank() && !default.is_blank() && !is_default(location) {
            let name = layer.variant.as_deref().unwrap_or_default();
            oddities.note(name, "it is blank, and is left out between the masters");
            continue;
        }
        outline.check_matches(default_outline).map_err(|error| layer.place(error))?;
        match taken.insert(bits(location), &outline.drawing) {
            None => {
                locations.push(location.clone());
                drawings.push(outline.drawing.clone());
            }
            Some(twin) if twin.has_contours_of(&outline.drawing) => {}
            Some(_) => {
                let cause = "cannot be interpolated: another master is at the same location";
                return Err(layer.place(Error::input(cause)));
            }
        }
    }
    Ok((Model::new(&locations)?, drawings))
}
