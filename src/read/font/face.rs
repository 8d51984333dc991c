//! Cuts one set of outlines into parts, at each location that it is read at.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use skrifa::GlyphId;
use skrifa::raw::types::F2Dot14;

use super::after;
use super::budget::{Budget, share};
use super::names::GlyphNames;
use super::variation::Instance;
use crate::batch::{Batch, Item, ItemScale, Medium};
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::read::{ParsedPart, Part, Parts};

/// Bytes of outline data in one part: some ten thousand segments.
const PART_BYTES: u64 = 128 << 10;

/// Few fonts store their curves, or their lines, more densely than this.
const BYTES_PER_SEGMENT: u64 = 6;

/// What the parts of a face share.
pub(super) trait Font: Send + Sync {
    /// With no coordinates, the outlines as they are stored.
    fn outlines<'a>(&'a self, coordinates: &'a [F2Dot14]) -> Result<Box<dyn Outlines + 'a>>;
}

/// One part's reader of glyphs.
pub(super) trait Outlines {
    /// The glyph's own bytes, without subroutines; 0 if it cannot be found.
    fn length(&self, glyph: GlyphId) -> usize;
    /// Units per em in the glyph's stored coordinates.
    fn em(&mut self, glyph: GlyphId) -> f64;
    fn draw(&mut self, glyph: GlyphId, budget: &Budget, pen: &mut Pen) -> Result<()>;
}

pub(super) struct Face {
    pub font: Box<dyn Font>,
    pub names: GlyphNames,
    /// At least one.
    pub instances: Vec<Instance>,
    /// The size of its outline data.
    pub bytes: u64,
    /// The work allowed for each instance.
    pub steps: u64,
    pub keeps_lines: bool,
    /// What was found wrong on opening it.
    pub problems: Vec<Error>,
}

/// The glyphs of one part.
struct Stretch {
    glyphs: Range<u32>,
    bytes: u64,
    /// Whether the first instance was refused here. The others are then not tried.
    refused: OnceLock<bool>,
}

impl Face {
    pub fn into_parts(mut self) -> Result<Parts> {
        let stretches = self.stretches()?;
        let count = stretches.len();
        let problems = std::mem::take(&mut self.problems);
        let face = Arc::new(self);
        let parts = (0..face.instances.len() * count).map(move |index| {
            let (face, stretch) = (face.clone(), stretches[index % count].clone());
            Ok(Part::new(stretch.bytes, move || face.read(&stretch, index / count)))
        });
        Ok(after(problems, Box::new(parts)))
    }

    /// A glyph weighs its own bytes and an even share of the whole, which stands for subroutines.
    fn stretches(&self) -> Result<Vec<Arc<Stretch>>> {
        let outlines = self.font.outlines(&[])?;
        let count = self.names.count() as u32;
        let even = self.bytes / u64::from(count.max(1)) + 1;
        let weights: Vec<u64> =
            (0..count).map(|glyph| even + outlines.length(glyph.into()) as u64).collect();
        let total: u64 = weights.iter().sum();
        let enough = total.div_ceil(self.bytes.div_ceil(PART_BYTES).max(1));

        let mut stretches = Vec::new();
        let (mut first, mut weight) = (0, 0);
        for (end, own) in (1..).zip(weights) {
            weight += own;
            if weight >= enough || end == count {
                let (glyphs, bytes) = (first..end, share(self.bytes, weight, total));
                stretches.push(Arc::new(Stretch { glyphs, bytes, refused: OnceLock::new() }));
                (first, weight) = (end, 0);
            }
        }
        Ok(stretches)
    }

    fn read(&self, stretch: &Stretch, instance: usize) -> Result<ParsedPart> {
        let draw = |instance: usize| self.draw(stretch, &self.instances[instance]);
        if instance == 0 {
            let parsed = draw(0);
            stretch.refused.get_or_init(|| parsed.is_err());
            parsed
        } else if *stretch.refused.get_or_init(|| draw(0).is_err()) {
            Ok(Batch::default().into())
        } else {
            draw(instance)
        }
    }

    fn draw(&self, stretch: &Stretch, instance: &Instance) -> Result<ParsedPart> {
        let mut outlines = self.font.outlines(&instance.coordinates)?;
        let budget = Budget::new(share(self.steps, stretch.bytes, self.bytes));
        let room = stretch.bytes.min(PART_BYTES) / BYTES_PER_SEGMENT;
        let mut pen = Pen::with_room(room as usize, self.keeps_lines);
        for glyph in stretch.glyphs.clone() {
            let item = Item {
                name: self.names.get(glyph as usize),
                variant: instance.variant.clone(),
                location_kind: instance.location_kind,
                scale: ItemScale::new(Medium::Font, outlines.em(glyph.into())),
                ..Item::default()
            };
            pen.item("glyph", item, |pen| outlines.draw(glyph.into(), &budget, pen));
            budget.check().map_err(|error| {
                let [first, last] = [stretch.glyphs.start, stretch.glyphs.end - 1]
                    .map(|glyph| self.names.get(glyph as usize));
                let error = error.at(format_args!("glyphs {first} to {last}"));
                instance.variant.iter().fold(error, |error, variant| error.at(variant))
            })?;
        }
        Ok(pen.finish())
    }
}
