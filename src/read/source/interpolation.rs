//! Blends the masters of a glyph at the chosen locations.

use std::collections::HashMap;

use super::glyph::{Design, Glyph, Layer};
use super::model::Model;
use super::oddities::Oddities;
use super::outline::Outline;
use super::space::{SampleLocation, Space, bits};
use crate::batch::{Item, LocationKind};
use crate::error::{Error, Result};
use crate::read::ReadOptions;
use crate::read::pen::Pen;

pub(super) struct Interpolation {
    pub space: Space,
    pub samples: Vec<SampleLocation>,
    is_survey: bool,
    is_audit: bool,
}

/// The masters of one design, for one choice on the discrete axes.
struct Masters<'a> {
    /// Each with its place, in normalised coordinates.
    layers: Vec<(Vec<f64>, &'a Layer)>,
    default: &'a Layer,
    /// Made at the first sample that is at no master, since only there must the masters match.
    blender: Option<Result<Blender<'a>>>,
}

struct Blender<'a> {
    outlines: Vec<&'a Outline>,
    model: Model,
}

impl Interpolation {
    /// `None` if the source is to be read as stored.
    pub fn new(space: Space, options: &ReadOptions) -> Result<Option<Self>> {
        let (is_survey, is_audit) = (options.is_survey(), options.is_audit);
        Ok(space.samples(options)?.map(|samples| Self { space, samples, is_survey, is_audit }))
    }

    /// Returns what went wrong: at most once for each choice on the discrete axes.
    pub fn draw(
        &self,
        glyph: &Glyph,
        design: &Design,
        glyph_item: &Item,
        pen: &mut Pen,
        oddities: &mut Oddities,
    ) -> Vec<Error> {
        let is_shown = |sample: &&SampleLocation| {
            let mut ranges = design.region.iter().zip(&sample.position);
            ranges.all(|(&[min, max], value)| (min..=max).contains(value))
        };
        let mut by_choice = HashMap::new();
        let mut errors = Vec::new();
        for sample in self.samples.iter().filter(|sample| !self.is_audit || is_shown(sample)) {
            let masters = (by_choice.entry(bits(&sample.choice)))
                .or_insert_with(|| self.masters(glyph, design, &sample.choice, oddities));
            let Some(masters) = masters else { continue };
            let Layer { scale, line, .. } = *masters.default;
            let item = Item { scale, line, ..self.item(glyph_item, design, sample) };
            if let Some(outline) = masters.stored_at(&sample.normalised) {
                outline.draw(item, pen);
                continue;
            }
            let Masters { layers, default, blender } = masters;
            let mut make = || Blender::new(layers, default, oddities);
            let blender =
                blender.get_or_insert_with(|| make().inspect_err(|e| errors.push(e.clone())));
            if let Ok(Blender { outlines, model }) = blender {
                Outline::blend(outlines, &model.weights(&sample.normalised)).draw(item, pen);
            }
        }
        errors
    }

    /// A survey's findings join those in the stored layers, so there a design keeps its glyph's name.
    fn item(&self, glyph: &Item, design: &Design, sample: &SampleLocation) -> Item {
        let (name, variant) = match &design.suffix {
            None => (glyph.name.clone(), sample.label.clone()),
            Some(suffix) if self.is_survey => {
                (glyph.name.clone(), format!("{} / {suffix}", sample.label).into())
            }
            Some(suffix) => (format!("{}.{suffix}", glyph.name), sample.label.clone()),
        };
        let kind = if self.is_survey { LocationKind::Between } else { LocationKind::Chosen };
        Item {
            name,
            variant: Some(variant),
            location_kind: Some(kind),
            unused: glyph.unused,
            ..Item::default()
        }
    }

    /// `None` if a font would have no contours for the design there.
    fn masters<'a>(
        &self,
        glyph: &'a Glyph,
        design: &Design,
        choice: &[f64],
        oddities: &mut Oddities,
    ) -> Option<Masters<'a>> {
        let mut layers: Vec<_> = (design.masters.iter())
            .filter(|(_, at)| self.space.holds(at) && self.space.choice(at) == choice)
            .map(|(index, at)| (self.space.normalise(at), &glyph.layers[*index]))
            .collect();
        let has_no_contours =
            |layer: &Layer| layer.outline.as_ref().is_ok_and(|o| o.contours.is_empty());
        let (_, drawn) = *layers.iter().find(|(_, layer)| !has_no_contours(layer)).as_ref()?;
        let Some(&(_, default)) = layers.iter().find(|(at, _)| at.iter().all(|&v| v == 0.0)) else {
            let name = drawn.variant.as_deref().unwrap_or_default();
            oddities.note(name, "it is not interpolated, since the default master lacks it");
            return None;
        };
        // Font compilers take a blank master for one that leaves the glyph out.
        layers.retain(|(_, layer)| layer.may_be_blank || !is_blank(layer) || is_blank(default));
        Some(Masters { layers, default, blender: None })
    }
}

fn is_blank(layer: &Layer) -> bool {
    layer.outline.as_ref().is_ok_and(Outline::is_blank)
}

impl<'a> Masters<'a> {
    /// The outline of the one sound master at `place`.
    fn stored_at(&self, place: &[f64]) -> Option<&'a Outline> {
        let mut there = self.layers.iter().filter(|(at, _)| at == place);
        there.next().filter(|_| there.next().is_none())?.1.outline.as_ref().ok()
    }
}

impl<'a> Blender<'a> {
    fn new(
        layers: &[(Vec<f64>, &'a Layer)],
        default: &'a Layer,
        oddities: &mut Oddities,
    ) -> Result<Self> {
        let outline_of =
            |layer: &'a Layer| layer.outline.as_ref().map_err(|error| layer.place(error.clone()));
        let default = outline_of(default)?;
        let (mut places, mut outlines) = (Vec::new(), Vec::new());
        let mut taken = HashMap::new();
        for (place, layer) in layers {
            let outline = outline_of(layer)?;
            if outline.is_blank() && !default.is_blank() && place.iter().any(|&v| v != 0.0) {
                let name = layer.variant.as_deref().unwrap_or_default();
                oddities.note(name, "it is blank, and is left out between the masters");
                continue;
            }
            outline.check_blends_with(default).map_err(|error| layer.place(error))?;
            match taken.insert(bits(place), outline) {
                None => {
                    places.push(place.clone());
                    outlines.push(outline);
                }
                Some(twin) if twin.contours == outline.contours => {}
                Some(_) => {
                    let cause = "cannot be interpolated: another master is at the same location";
                    return Err(layer.place(Error::input(cause)));
                }
            }
        }
        Ok(Self { outlines, model: Model::new(&places)? })
    }
}
