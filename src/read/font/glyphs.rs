//! Reads the glyphs of a face whole, for an audit.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::budget::Budget;
use super::names::GlyphNames;
use super::outlines::{Font, Outlines};
use super::variation::Instance;
use crate::batch::{Item, ItemScale, Medium, Paint};
use crate::error::{Error, Result};
use crate::glyph::{BaseCache, Design, Drawing, Glyph, Sample, Variation};
use crate::read::ParsedPart;

pub(super) struct GlyphReader {
    font: Box<dyn Font>,
    names: GlyphNames,
    /// The first instance, which says whether the face varies, and labels one that does not.
    first: Instance,
    samples: Arc<[Sample]>,
    /// Pairs of a glyph and a code point, sorted.
    characters: Vec<(u32, u32)>,
    bases: BaseCache<u32>,
    /// The steps that are left for reading glyphs a second time, as bases.
    base_steps: AtomicU64,
}

impl GlyphReader {
    /// There must be at least one instance. `steps` is the work allowed for the face.
    pub fn new(
        font: Box<dyn Font>,
        names: GlyphNames,
        mut instances: Vec<Instance>,
        steps: u64,
    ) -> Self {
        let sample = |instance: &Instance| {
            let location = instance.coordinates.iter().map(|value| value.to_f64()).collect();
            let (label, kind) = (instance.variant.clone()?, instance.location_kind?);
            Some(Sample { design: 0, label, kind, location })
        };
        let samples = instances.iter().filter_map(sample).collect();
        let mut characters = font.characters();
        characters.sort_unstable();
        characters.dedup();
        let (first, bases) = (instances.swap_remove(0), BaseCache::default());
        Self { font, names, first, samples, characters, bases, base_steps: steps.into() }
    }

    pub fn read(&self, glyphs: Range<u32>, steps: u64) -> Result<ParsedPart> {
        let outlines = &mut *self.font.outlines(&self.first.coordinates)?;
        let (budget, scratch) = (Budget::new(steps), &mut Drawing::compiled());
        let mut part = ParsedPart::default();
        let find = |base: &str| base.parse().ok().filter(|&id| (id as usize) < self.names.count());
        for id in glyphs.clone() {
            let glyph = self.glyph(id, outlines, &budget, scratch);
            budget.check().map_err(|error| self.in_variant(error.at(self.names.span(&glyphs))))?;
            match glyph {
                Ok(_) if scratch.is_blank() => {}
                Ok(mut glyph) => {
                    if !scratch.components.is_empty() {
                        let load = &mut |base| self.base(base, outlines, scratch);
                        self.bases.attach(&mut glyph, &find, load);
                    }
                    part.glyphs.push(glyph);
                }
                Err(error) => {
                    let place = format!("glyph {}", self.names.get(id as usize));
                    part.problems.push(self.in_variant(error.at(place)));
                }
            }
        }
        Ok(part)
    }

    fn in_variant(&self, error: Error) -> Error {
        self.first.variant.iter().fold(error, Error::at)
    }

    /// A base that is damaged is reported where it is read as a glyph of its own.
    fn base(&self, id: u32, outlines: &mut dyn Outlines, scratch: &mut Drawing) -> Option<Glyph> {
        let allowed = self.base_steps.load(Relaxed);
        let budget = Budget::new(allowed);
        let glyph = self.glyph(id, outlines, &budget, scratch);
        let spend = |left: u64| Some(left.saturating_sub(allowed - budget.left()));
        self.base_steps.fetch_update(Relaxed, Relaxed, spend).ok().and(glyph.ok())
    }

    /// `scratch` keeps its memory from glyph to glyph, so that each copy is allocated only once.
    fn glyph(
        &self,
        id: u32,
        outlines: &mut dyn Outlines,
        budget: &Budget,
        scratch: &mut Drawing,
    ) -> Result<Glyph> {
        scratch.clear();
        let deltas = outlines.read(id.into(), budget, scratch)?;
        let from_own = &self.characters[self.characters.partition_point(|pair| pair.0 < id)..];
        let item = Item {
            name: self.names.get(id as usize),
            codepoints: from_own.iter().take_while(|pair| pair.0 == id).map(|p| p.1).collect(),
            glyph_id: Some(id),
            variant: self.first.variant.clone(),
            scale: ItemScale::new(Medium::Font, outlines.em(id.into())),
            paint: Paint::NonZero,
            ..Item::default()
        };
        let default = scratch.clone();
        let Some(axes) = self.first.axes.clone() else {
            return Ok(Glyph::of_one_layer(item, default));
        };
        let mut shown = axes.swapped.get(&id).cloned().unwrap_or_default();
        // An alternate that has a character of its own can be typed anywhere.
        shown.within.retain(|_| item.codepoints.is_empty());
        let variation =
            Variation::Deltas { default, deltas: deltas.list, rounding: deltas.rounding };
        let designs =
            vec![Design { item, suffix: None, choice: Vec::new(), axes, shown, variation }];
        Ok(Glyph { designs, samples: self.samples.clone(), ..Glyph::default() })
    }
}
