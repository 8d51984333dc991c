//! Makes a source's glyphs whole. An audit gets them so, and for a scan they are drawn.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::glyph::SourceGlyph;
use super::interpolation::{Designs, Interpolation};
use super::oddities::Oddities;
use super::outline::Use;
use crate::batch::{Item, LocationKind, Paint, Unused};
use crate::error::{Error, Result};
use crate::glyph::{BaseCache, Glyph, Layer};
use crate::limits::NAME_BYTES;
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
    /// Finds its name more cheaply than loading it would.
    pub name: Box<dyn Fn() -> Option<String> + Send + Sync>,
    pub bytes: u64,
    pub load: Box<dyn Fn() -> Result<SourceGlyph> + Send + Sync>,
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
            indices: OnceLock::new(),
            bases: BaseCache::default(),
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
    components: OnceLock<HashMap<String, Use>>,
    /// Each name's first glyph.
    indices: OnceLock<HashMap<String, usize>>,
    bases: BaseCache<usize>,
    runs: usize,
    /// The oddities from before the glyphs, and of each finished run by its first glyph.
    gathered: Mutex<Vec<(Option<usize>, Oddities)>>,
}

/// What has gone wrong in a run so far.
#[derive(Default)]
struct Notes {
    errors: Vec<Error>,
    oddities: Oddities,
}

impl Reader {
    fn read(&self, run: Range<usize>) -> ParsedPart {
        let (mut notes, mut pen, mut glyphs) = (Notes::default(), Pen::default(), Vec::new());
        for pending in &self.glyphs[run.clone()] {
            match (pending.load)().map(|source| self.whole(&source, &mut notes)) {
                Ok(glyph) if self.is_audit => glyphs.push(self.with_bases(glyph)),
                Ok(glyph) => draw(&glyph, &mut pen),
                Err(error) => notes.errors.push(error),
            }
        }
        let mut problems = notes.errors;
        problems.extend(self.warnings(run.start, notes.oddities).into_warnings());
        ParsedPart { batch: pen.finish().batch, glyphs, problems }
    }

    /// What is wrong with a base is reported where it is read as a glyph of its own.
    fn with_bases(&self, mut glyph: Glyph) -> Glyph {
        let index_names = || {
            let glyphs = self.glyphs.iter().enumerate().rev();
            glyphs.filter_map(|(index, pending)| Some(((pending.name)()?, index))).collect()
        };
        let find = |name: &str| self.indices.get_or_init(index_names).get(name).copied();
        let mut load = |index: usize| {
            Some(self.whole(&(self.glyphs[index].load)().ok()?, &mut Notes::default()))
        };
        self.bases.attach(&mut glyph, &find, &mut load);
        glyph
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

    fn whole(&self, source: &SourceGlyph, notes: &mut Notes) -> Glyph {
        let is_attachment = self.is_audit && self.use_of(source) == Some(Use::Attachment);
        let item = Item {
            paint: if is_attachment { Paint::Unfilled } else { Paint::NonZero },
            name: source.name[..source.name.floor_char_boundary(NAME_BYTES)].to_owned(),
            codepoints: source.codepoints.clone(),
            unused: (self.is_audit && !self.is_shown(source)).then_some(Unused::NotExported),
            ..Item::default()
        };
        notes.oddities.append(&source.oddities, |error| source.place(error));
        let mut made = Designs::default();
        if let Some(interpolation) = &self.interpolation {
            for group in &source.designs {
                // A survey reports a damaged master as a layer.
                let is_damaged = group.masters.iter().any(|m| source.layers[m.0].outline.is_err());
                if !(self.is_survey && is_damaged) {
                    interpolation.add(source, group, &item, &mut made);
                }
            }
        }
        // A survey reads every layer as stored, and then what lies between the masters. A glyph
        // without designs is damaged, and its one layer says how.
        let has_layers =
            self.interpolation.is_none() || self.is_survey || source.designs.is_empty();
        let layers = if has_layers { self.layers(source, &item, &made, notes) } else { Vec::new() };
        for error in made.errors {
            self.report(source, source.place(error), notes);
        }
        if source.is_exported {
            notes.oddities.append(&made.oddities, |error| source.place(error));
        }
        Glyph { layers, designs: made.designs, samples: made.samples.into(), ..Glyph::default() }
    }

    fn layers(
        &self,
        source: &SourceGlyph,
        item: &Item,
        made: &Designs,
        notes: &mut Notes,
    ) -> Vec<Layer> {
        let mut kinds = vec![None; source.layers.len()];
        if self.interpolation.is_some() {
            let masters = source.designs.iter().flat_map(|design| &design.masters);
            masters.for_each(|&(index, _)| kinds[index] = Some(LocationKind::Master));
        }
        let mut layers = Vec::new();
        for (index, (layer, location_kind)) in source.layers.iter().zip(kinds).enumerate() {
            let place = |error| layer.place(source.place(error));
            match &layer.outline {
                Ok(outline) => {
                    let unused = layer.is_spare.then_some(Unused::SpareLayer).or(item.unused);
                    layers.push(Layer {
                        item: Item { unused, location_kind, ..layer.item(item) },
                        drawing: outline.drawing.clone(),
                        master_of: made.sites.get(&index).cloned(),
                    });
                }
                Err(e) if layer.is_spare => notes.oddities.excuse(&place(e.clone()), SPARE_LAYER),
                Err(error) => self.report(source, place(error.clone()), notes),
            }
        }
        layers
    }

    fn report(&self, glyph: &SourceGlyph, error: Error, notes: &mut Notes) {
        match self.is_shown(glyph) {
            true => notes.errors.push(error),
            false => notes.oddities.excuse(&error, "the glyph is not exported"),
        }
    }

    fn is_shown(&self, glyph: &SourceGlyph) -> bool {
        glyph.is_exported || self.use_of(glyph).is_some()
    }

    /// How a glyph that is not exported reaches the font, if it does.
    fn use_of(&self, glyph: &SourceGlyph) -> Option<Use> {
        let used =
            (!glyph.is_exported).then(|| self.components.get_or_init(|| self.find_components()));
        used?.get(&glyph.name).copied()
    }

    fn find_components(&self) -> HashMap<String, Use> {
        let (mut to_follow, mut of_drafts) = (Vec::new(), HashMap::new());
        for glyph in self.glyphs.iter().flat_map(|pending| (pending.load)()) {
            match glyph.is_exported {
                true => to_follow.extend(glyph.uses()),
                false => drop(of_drafts.insert(glyph.name.clone(), glyph.uses())),
            }
        }
        let mut found = HashMap::new();
        while let Some((name, how)) = to_follow.pop() {
            if let Some(components) = of_drafts.remove(&name) {
                to_follow.extend(components);
                found.insert(name, how);
            }
        }
        found
    }
}

fn draw(glyph: &Glyph, pen: &mut Pen) {
    for view in glyph.views() {
        pen.item("glyph", view.item.into_owned(), |pen| {
            pen.drawing(&view.drawing);
            Ok(())
        });
    }
}
