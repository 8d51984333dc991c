//! Draws a source's glyphs, each in all its layers or at all the chosen locations.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::glyph::Glyph;
use super::interpolation::Interpolation;
use super::oddities::Oddities;
use crate::batch::{Item, LocationKind, Unused};
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::read::{ParsedPart, Part, Parts, ReadOptions};

/// Bytes of source text in one part: a few thousand segments.
const PART_BYTES: u64 = 256 << 10;

/// The usual size of a glyph's file. Asking each file for its own would cost as much as reading it.
pub(super) const GLYPH_FILE_BYTES: u64 = 2 << 10;

pub(super) const SPARE_LAYER: &str = "no font is built from this layer";

/// A source that has been opened.
#[derive(Default)]
pub(super) struct Family {
    pub errors: Vec<Error>,
    pub oddities: Oddities,
    pub glyphs: Vec<Pending>,
    pub interpolation: Option<Interpolation>,
}

/// A glyph that is yet to be parsed.
pub(super) struct Pending {
    pub bytes: u64,
    pub load: Box<dyn Fn() -> Result<Glyph> + Send + Sync>,
}

/// Makes names distinct, by numbering repeats.
#[derive(Default)]
pub(super) struct Names(HashMap<String, usize>);

impl Names {
    pub fn distinct(&mut self, name: String) -> Arc<str> {
        let count = self.0.entry(name.clone()).or_default();
        *count += 1;
        if *count == 1 { name.into() } else { format!("{name} #{count}").into() }
    }
}

impl Family {
    /// The errors so far, and then the glyphs in runs of about equal size.
    pub fn into_parts(self, options: &ReadOptions) -> Parts {
        let Self { mut errors, oddities, glyphs, interpolation } = self;
        let mut runs: Vec<(Range<usize>, u64)> = Vec::new();
        for (index, glyph) in glyphs.iter().enumerate() {
            match runs.last_mut().filter(|(_, bytes)| *bytes < PART_BYTES) {
                Some((run, bytes)) => (run.end, *bytes) = (index + 1, *bytes + glyph.bytes),
                None => runs.push((index..index + 1, glyph.bytes)),
            }
        }
        let mut gathered = Vec::new();
        match runs.is_empty() {
            true => errors.extend(oddities.into_warnings()),
            false => gathered.push((None, oddities)),
        }
        let reader = Arc::new(Reader {
            glyphs,
            interpolation,
            is_survey: options.is_survey(),
            is_audit: options.is_audit,
            components: OnceLock::new(),
            runs: runs.len(),
            gathered: Mutex::new(gathered),
        });
        let parts = runs.into_iter().map(move |(run, bytes)| {
            let reader = reader.clone();
            Ok(Part::new(bytes, move || Ok(reader.read(run))))
        });
        Box::new(errors.into_iter().map(Err).chain(parts))
    }
}

/// What the parts of one source share.
struct Reader {
    glyphs: Vec<Pending>,
    interpolation: Option<Interpolation>,
    is_survey: bool,
    is_audit: bool,
    /// The glyphs that exported glyphs are made of. Finding them takes a second reading of the
    /// source, so it waits until an audit or an error depends on it.
    components: OnceLock<HashSet<String>>,
    runs: usize,
    /// The oddities from before the glyphs, and of each finished run by its first glyph.
    gathered: Mutex<Vec<(Option<usize>, Oddities)>>,
}

/// What has come of a run so far.
#[derive(Default)]
struct Drawn {
    pen: Pen,
    oddities: Oddities,
}

impl Reader {
    fn read(&self, run: Range<usize>) -> ParsedPart {
        let mut drawn = Drawn::default();
        for pending in &self.glyphs[run.clone()] {
            match (pending.load)() {
                Ok(glyph) => self.draw(&glyph, &mut drawn),
                Err(error) => drawn.pen.note(error),
            }
        }
        let mut parsed = drawn.pen.finish();
        parsed.problems.extend(self.warnings(run.start, drawn.oddities).into_warnings());
        parsed
    }

    /// The run that ends last gives the whole source's warnings, so that each can have its count.
    fn warnings(&self, first_glyph: usize, oddities: Oddities) -> Oddities {
        let mut gathered = self.gathered.lock().unwrap_or_else(PoisonError::into_inner);
        gathered.push((Some(first_glyph), oddities));
        let mut all = Oddities::default();
        if gathered.len() > self.runs {
            gathered.sort_by_key(|run| run.0);
            gathered.iter().for_each(|run| all.append(&run.1, |error| error));
        }
        all
    }

    fn draw(&self, glyph: &Glyph, drawn: &mut Drawn) {
        let unused = (self.is_audit && !self.is_shown(glyph)).then_some(Unused::NotExported);
        let item = Item { name: glyph.name.clone(), unused, ..Item::default() };
        drawn.oddities.append(&glyph.oddities, |error| glyph.place(error));
        // A survey reads every layer as stored, and then what lies between the masters. A glyph
        // without designs is damaged, and its one layer says how.
        if self.interpolation.is_none() || self.is_survey || glyph.designs.is_empty() {
            self.draw_layers(glyph, &item, drawn);
        }
        let Some(interpolation) = &self.interpolation else { return };
        let mut oddities = Oddities::default();
        for design in &glyph.designs {
            let is_damaged = || design.masters.iter().any(|m| glyph.layers[m.0].outline.is_err());
            if self.is_survey && is_damaged() {
                continue;
            }
            for error in interpolation.draw(glyph, design, &item, &mut drawn.pen, &mut oddities) {
                self.report(glyph, glyph.place(error), drawn);
            }
        }
        if glyph.is_exported {
            drawn.oddities.append(&oddities, |error| glyph.place(error));
        }
    }

    fn draw_layers(&self, glyph: &Glyph, item: &Item, drawn: &mut Drawn) {
        let mut kinds = vec![None; glyph.layers.len()];
        if self.interpolation.is_some() {
            let masters = glyph.designs.iter().flat_map(|design| &design.masters);
            masters.for_each(|&(index, _)| kinds[index] = Some(LocationKind::Master));
        }
        for (layer, location_kind) in glyph.layers.iter().zip(kinds) {
            let place = |error| layer.place(glyph.place(error));
            match &layer.outline {
                Ok(outline) => {
                    let item = Item {
                        variant: layer.variant.clone(),
                        scale: layer.scale,
                        line: layer.line,
                        unused: layer.is_spare.then_some(Unused::SpareLayer).or(item.unused),
                        location_kind,
                        ..item.clone()
                    };
                    outline.draw(item, &mut drawn.pen);
                }
                Err(e) if layer.is_spare => drawn.oddities.excuse(&place(e.clone()), SPARE_LAYER),
                Err(error) => self.report(glyph, place(error.clone()), drawn),
            }
        }
    }

    fn report(&self, glyph: &Glyph, error: Error, drawn: &mut Drawn) {
        match self.is_shown(glyph) {
            true => drawn.pen.note(error),
            false => drawn.oddities.excuse(&error, "the glyph is not exported"),
        }
    }

    fn is_shown(&self, glyph: &Glyph) -> bool {
        glyph.is_exported
            || self.components.get_or_init(|| self.find_components()).contains(&glyph.name)
    }

    fn find_components(&self) -> HashSet<String> {
        let (mut to_follow, mut of_drafts) = (Vec::new(), HashMap::new());
        for glyph in self.glyphs.iter().flat_map(|pending| (pending.load)()) {
            match glyph.is_exported {
                true => to_follow.extend(glyph.into_components()),
                false => drop(of_drafts.insert(glyph.name.clone(), glyph.into_components())),
            }
        }
        let mut found = HashSet::new();
        while let Some(name) = to_follow.pop() {
            if let Some(components) = of_drafts.remove(&name) {
                to_follow.extend(components);
                found.insert(name);
            }
        }
        found
    }
}
