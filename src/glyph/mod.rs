//! A whole glyph: its contours, its components, and its masters with their regions.
//!
//! Readers build one, and from then on it can be drawn at any location without the file.

pub(crate) mod axes;
mod components;
mod design;
mod drawing;
mod model;
mod region;
mod trace;

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use self::components::BaseCache;
pub(crate) use self::design::{Delta, Design, StoredMaster, Variation};
#[cfg(feature = "audit")]
pub(crate) use self::drawing::Part;
pub(crate) use self::drawing::{Component, Drawing, NodeKind};
pub(crate) use self::model::Model;
pub(crate) use self::region::{Region, Rounding, Tent};
use crate::batch::{Item, LocationKind};

#[derive(Default)]
pub(crate) struct Glyph {
    /// The drawings that are looked at as they are stored. A static font has one.
    pub layers: Vec<Layer>,
    /// A compiled variable font has one. A source may add alternates and colours.
    pub designs: Vec<Design>,
    /// Where the designs are looked at.
    pub samples: Arc<[Sample]>,
    /// The glyphs that its components name. One that is missing or damaged is left out.
    pub bases: HashMap<Arc<str>, Arc<Glyph>>,
    /// How many levels of components lie under it.
    pub nesting: usize,
}

pub(crate) struct Layer {
    pub item: Item,
    pub drawing: Arc<Drawing>,
    /// If it is a master: the index of its design, and its normalised location.
    pub master_of: Option<(usize, Vec<f64>)>,
}

/// A location at which a design is looked at.
#[derive(Clone)]
pub(crate) struct Sample {
    /// Into [`Glyph::designs`].
    pub design: usize,
    /// As in the column `variant`.
    pub label: Arc<str>,
    pub kind: LocationKind,
    /// In normalised coordinates.
    pub location: Arc<[f64]>,
}

/// One shape that a glyph takes: a layer, or a design at one location.
pub(crate) struct View<'a> {
    pub item: Cow<'a, Item>,
    pub drawing: Cow<'a, Drawing>,
    /// Set if it is a layer.
    is_stored: bool,
    /// Its design and normalised location, at which its components are drawn too.
    pub site: Option<(&'a Design, &'a [f64])>,
}

impl Glyph {
    /// A glyph that does not vary.
    pub fn of_one_layer(item: Item, drawing: Drawing) -> Self {
        let layer = Layer { item, drawing: Arc::new(drawing), master_of: None };
        Self { layers: vec![layer], ..Self::default() }
    }

    /// Its name, and whatever else its layers and designs share.
    pub fn item(&self) -> Option<&Item> {
        self.layers
            .first()
            .map(|layer| &layer.item)
            .or(self.designs.first().map(|design| &design.item))
    }

    /// Whether some of it reaches a font.
    pub fn is_shown(&self) -> bool {
        let designs = self.designs.iter().map(|design| &design.item);
        self.layers.iter().map(|layer| &layer.item).chain(designs).any(|item| item.unused.is_none())
    }

    /// The layers, and then the samples. A sample between masters that do not match is left out.
    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.layer_views().chain(self.samples.iter().filter_map(|sample| self.sample_view(sample)))
    }

    pub fn layer_views(&self) -> impl Iterator<Item = View<'_>> {
        self.layers.iter().map(|layer| View {
            item: Cow::Borrowed(&layer.item),
            drawing: Cow::Borrowed(&layer.drawing),
            is_stored: true,
            site: layer.master_of.as_ref().map(|(design, at)| (&self.designs[*design], &at[..])),
        })
    }

    pub fn sample_view<'a>(&'a self, sample: &'a Sample) -> Option<View<'a>> {
        self.designs[sample.design].view(&sample.location, sample.kind, Some(sample.label.clone()))
    }
}

impl Design {
    /// The design at any location. `None` between masters that do not match.
    pub fn view<'a>(
        &'a self,
        location: &'a [f64],
        kind: LocationKind,
        label: Option<Arc<str>>,
    ) -> Option<View<'a>> {
        let item = Item { variant: label, location_kind: Some(kind), ..self.item.clone() };
        let (item, site) = (Cow::Owned(item), Some((self, location)));
        Some(View { item, drawing: self.at(location)?, is_stored: false, site })
    }

    pub fn master_view<'a>(&'a self, master: &'a StoredMaster) -> View<'a> {
        let (item, drawing) = (Cow::Borrowed(&master.item), Cow::Borrowed(&*master.drawing));
        View { item, drawing, is_stored: true, site: Some((self, &master.location)) }
    }
}

impl View<'_> {
    /// The drawing that its item's file and line are those of. Between masters it is the default.
    pub fn as_stored(&self) -> &Drawing {
        let design = self.site.filter(|_| !self.is_stored).map(|(design, _)| design);
        design.and_then(Design::default_drawing).unwrap_or(&self.drawing)
    }
}
