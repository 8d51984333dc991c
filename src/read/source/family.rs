//! Draws a source's glyphs, each in all its layers or at all the chosen locations.

use std::collections::HashMap;
use std::sync::Arc;

use super::model::Model;
use super::outline::Outline;
use super::space::{Position, Space, Stop, bits};
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::read::{Part, Parts, Piece};
use crate::segment::{self, Frame, Item};

/// Bytes of source text in one part: a few thousand segments.
const PART_BYTES: u64 = 256 << 10;

/// The usual size of a glyph's file. Asking each file for its own would cost as much as reading it.
pub(super) const GLYPH_FILE_BYTES: u64 = 2 << 10;

pub(super) struct Glyph {
    pub name: String,
    pub layers: Vec<Layer>,
}

pub(super) struct Layer {
    pub variant: Option<Arc<str>>,
    pub frame: Frame,
    /// `None` if it takes no part in interpolation.
    pub position: Option<Position>,
    pub outline: Result<Outline>,
}

/// A glyph that is yet to be parsed.
pub(super) struct Pending {
    pub bytes: u64,
    pub load: Box<dyn FnOnce() -> Result<Glyph> + Send>,
}

pub(super) struct Interpolation {
    pub space: Space,
    pub stops: Vec<Stop>,
    pub survey: bool,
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

/// The `problems`, and then the glyphs in runs of about equal size.
pub(super) fn parts(
    problems: Vec<Error>,
    glyphs: Vec<Pending>,
    interpolation: Option<Interpolation>,
) -> Parts {
    let interpolation = Arc::new(interpolation);
    let mut glyphs = glyphs.into_iter();
    let runs = std::iter::from_fn(move || {
        let (mut run, mut bytes) = (Vec::new(), 0);
        while bytes < PART_BYTES
            && let Some(glyph) = glyphs.next()
        {
            bytes += glyph.bytes;
            run.push(glyph);
        }
        let interpolation = interpolation.clone();
        (!run.is_empty())
            .then(|| Ok(Part::new(bytes, move || Ok(read(run, Option::as_ref(&interpolation))))))
    });
    Box::new(problems.into_iter().map(Err).chain(runs))
}

fn read(run: Vec<Pending>, interpolation: Option<&Interpolation>) -> Piece {
    let mut pen = Pen::default();
    let mut problems = Vec::new();
    for pending in run {
        let glyph = match (pending.load)() {
            Ok(glyph) => glyph,
            Err(error) => {
                problems.push(error);
                continue;
            }
        };
        // A survey reads every layer as stored, and then what lies between the masters.
        for layer in glyph.layers.iter().filter(|_| interpolation.is_none_or(|i| i.survey)) {
            let stop = interpolation.and(layer.position.as_ref()).map(|_| segment::Stop::Master);
            let item = Item {
                name: glyph.name.clone(),
                variant: layer.variant.clone(),
                frame: layer.frame,
                stop,
                ..Item::default()
            };
            pen.item("glyph", item, |pen| {
                layer.outline.as_ref().map(|outline| outline.draw(pen)).map_err(Error::clone)
            });
        }
        if let Some(interpolation) = interpolation
            .filter(|i| !i.survey || glyph.layers.iter().all(|layer| layer.outline.is_ok()))
        {
            let place = |error: Error| error.at(format_args!("glyph {}", glyph.name));
            problems.extend(interpolation.draw(&glyph, &mut pen).into_iter().map(place));
        }
    }
    let mut piece = pen.finish();
    piece.problems.extend(problems);
    piece
}

/// The masters of one glyph, known to match.
struct Masters<'a> {
    outlines: Vec<&'a Outline>,
    model: Model,
    frame: Frame,
}

impl Interpolation {
    /// Returns what went wrong: at most once for each choice on the discrete axes.
    fn draw(&self, glyph: &Glyph, pen: &mut Pen) -> Vec<Error> {
        let mut by_choice = HashMap::new();
        let mut problems = Vec::new();
        for stop in &self.stops {
            let masters = by_choice.entry(bits(&stop.choice)).or_insert_with(|| {
                self.masters(glyph, &stop.choice).unwrap_or_else(|error| {
                    problems.push(error);
                    None
                })
            });
            let Some(Masters { outlines, model, frame }) = masters else { continue };
            let (name, variant) = (glyph.name.clone(), Some(stop.label.clone()));
            let stop_kind =
                Some(if self.survey { segment::Stop::Between } else { segment::Stop::Chosen });
            pen.item(
                "glyph",
                Item { name, variant, frame: *frame, stop: stop_kind, ..Item::default() },
                |pen| {
                    Outline::blend(outlines, &model.weights(&stop.normalised)).draw(pen);
                    Ok(())
                },
            );
        }
        problems
    }

    /// `None` if the glyph has no contours there.
    fn masters<'a>(&self, glyph: &'a Glyph, choice: &[f64]) -> Result<Option<Masters<'a>>> {
        let within = |layer: &Layer, error: Error| match &layer.variant {
            Some(variant) => error.at(variant),
            None => error,
        };
        let mut found = Vec::new();
        for layer in &glyph.layers {
            if let Some(position) = &layer.position
                && self.space.holds(position)
                && self.space.choice(position) == choice
            {
                let outline = layer.outline.as_ref().map_err(|e| within(layer, e.clone()))?;
                found.push((self.space.normalise(position), outline, layer));
            }
        }
        if found.iter().all(|(_, outline, _)| outline.contours.is_empty()) {
            return Ok(None);
        }
        let &(_, default, &Layer { frame, .. }) = (found.iter())
            .find(|(place, ..)| place.iter().all(|&value| value == 0.0))
            .ok_or_else(|| Error::input("cannot be interpolated: the default master lacks it"))?;

        // Font compilers take a blank master for one that leaves the glyph out.
        found.retain(|(_, outline, _)| !outline.is_blank());
        let (mut places, mut outlines) = (Vec::new(), Vec::new());
        let mut taken = HashMap::new();
        for (place, outline, layer) in found {
            outline.check_matches(default).map_err(|error| within(layer, error))?;
            match taken.insert(bits(&place), outline) {
                None => {
                    places.push(place);
                    outlines.push(outline);
                }
                Some(twin) if twin == outline => {}
                Some(_) => {
                    let cause = "cannot be interpolated: another master is at the same location";
                    return Err(within(layer, Error::input(cause)));
                }
            }
        }
        Ok(Some(Masters { outlines, model: Model::new(&places)?, frame }))
    }
}
