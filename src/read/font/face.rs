//! Cuts one set of outlines into parts. A scan reads each part once for every location, and an audit
//! reads it once, as whole glyphs.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::after;
use super::budget::{Budget, share};
use super::glyphs::GlyphReader;
use super::names::GlyphNames;
use super::outlines::Font;
use super::variation::Instance;
use crate::batch::{Batch, Item, ItemScale, Medium};
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::read::{ParsedPart, Part, Parts};

/// Bytes of outline data in one part: some ten thousand segments.
const PART_BYTES: u64 = 128 << 10;

/// Few fonts store their curves, or their lines, more densely than this.
const BYTES_PER_SEGMENT: u64 = 6;

pub(super) struct Face {
    pub font: Box<dyn Font>,
    pub names: GlyphNames,
    /// At least one.
    pub instances: Vec<Instance>,
    /// The size of its outline data.
    pub bytes: u64,
    /// The work allowed for each instance.
    pub steps: u64,
    pub is_audit: bool,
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

impl Stretch {
    fn expected_segments(&self) -> usize {
        (self.bytes.min(PART_BYTES) / BYTES_PER_SEGMENT) as usize
    }
}

impl Face {
    pub fn into_parts(mut self) -> Result<Parts> {
        let stretches = self.stretches()?;
        let count = stretches.len();
        let problems = std::mem::take(&mut self.problems);
        if self.is_audit {
            let Self { font, names, instances, bytes, steps, .. } = self;
            let reader = Arc::new(GlyphReader::new(font, names, instances, steps));
            let parts = stretches.into_iter().map(move |stretch| {
                let (reader, steps) = (reader.clone(), share(steps, stretch.bytes, bytes));
                Ok(Part::new(stretch.bytes, move || reader.read(stretch.glyphs.clone(), steps)))
            });
            return Ok(after(problems, Box::new(parts)));
        }
        let face = Arc::new(self);
        let parts = (0..face.instances.len() * count).map(move |index| {
            let (face, stretch) = (face.clone(), stretches[index % count].clone());
            let rows = stretch.expected_segments();
            Ok(Part::new(stretch.bytes, move || face.read(&stretch, index / count)).of_rows(rows))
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
        // An audit keeps a part's glyphs whole, which should fit the cache, and looks at every location.
        let shrinkage = if self.is_audit { self.instances.len().clamp(4, 8) as u64 } else { 1 };
        let enough = total.div_ceil(self.bytes.div_ceil(PART_BYTES / shrinkage).max(1));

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
        let mut pen = if self.keeps_lines {
            Pen::default()
        } else {
            Pen::for_curves(stretch.expected_segments())
        };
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
                let error = error.at(self.names.span(&stretch.glyphs));
                instance.variant.iter().fold(error, |error, variant| error.at(variant))
            })?;
        }
        Ok(pen.finish())
    }
}
