//! What a font's glyphs share, and the reading of one glyph.

use std::collections::HashMap;
use std::sync::Arc;

use super::roles::{Role, Rule};
use super::{axes, designs, master_name, paths};
use crate::batch::{ItemScale, Medium, Paint};
use crate::error::{Error, Result};
use crate::read::source::family::Names;
use crate::read::source::glyph::{Layer, SourceGlyph};
use crate::read::source::oddities::Oddities;
use crate::read::source::plist::Plist;
use crate::read::source::space::{Position, Space};

pub(super) struct Font {
    pub version: f64,
    /// By id.
    pub masters: HashMap<String, Master>,
    scale: ItemScale,
    /// For each axis of the space, its index among the file's and its least, default and greatest
    /// design value.
    axes: Vec<(usize, [f64; 3])>,
}

pub(super) struct Master {
    pub index: usize,
    pub position: Position,
    name: Arc<str>,
    is_active: bool,
}

impl Font {
    /// `indices` are those of the space's axes among the file's.
    pub fn new(header: &Plist, space: &Space, indices: &[usize]) -> Self {
        let mut names = Names::default();
        let masters = header.list("fontMaster").iter().enumerate().filter_map(|(index, master)| {
            let name = names.distinct(master_name(master));
            let (position, is_active) = (axes::position(master, indices), !master.is_off("active"));
            Some((master.text("id")?.to_owned(), Master { index, position, name, is_active }))
        });
        let em = header.number("unitsPerEm");
        Self {
            version: header.number(".formatVersion").unwrap_or(2.0),
            masters: masters.collect(),
            scale: em.map(|em| ItemScale::new(Medium::FontSource, em)).unwrap_or_default(),
            axes: indices.iter().copied().zip(space.dimensions.iter().map(|d| d.span())).collect(),
        }
    }

    pub fn is_interpolated(&self) -> bool {
        !self.axes.is_empty()
    }

    /// Where a layer stands. The axes that its coordinates do not reach have its master's values.
    pub fn position(&self, master: &Master, coordinates: &[Option<f64>]) -> Position {
        let value = |(&(index, [_, default, _]), &inherited): (&(usize, [f64; 3]), &f64)| {
            coordinates.get(index).map_or(inherited, |given| given.unwrap_or(default))
        };
        self.axes.iter().zip(&master.position).map(value).collect()
    }

    /// The range on each axis in which an alternate is shown.
    pub fn region(&self, rules: &[Rule]) -> Vec<[f64; 2]> {
        let range = |&(index, [least, _, greatest]): &(usize, [f64; 3])| {
            let [min, max] = rules.get(index).copied().unwrap_or_default();
            [min.unwrap_or(least), max.unwrap_or(greatest)]
        };
        self.axes.iter().map(range).collect()
    }

    pub fn glyph(&self, stored: &Plist) -> Result<SourceGlyph> {
        let name = stored.text("glyphname").ok_or_else(|| {
            let line = stored.line().map(|line| format!("line {line}"));
            line.into_iter().fold(Error::input("a glyph has no name"), Error::at)
        })?;
        let glyph = self.layered(name, stored);
        Ok(glyph.unwrap_or_else(|error| {
            SourceGlyph::of_one_layer(name, !stored.is_off("export"), Err(error))
        }))
    }

    fn layered(&self, name: &str, glyph: &Plist) -> Result<SourceGlyph> {
        let mut names = Names::default();
        let (mut layers, mut roles, mut layer_oddities) = (Vec::new(), Vec::new(), Vec::new());
        for stored in glyph.checked_list("layers")? {
            let (mut role, soundness) = Role::of(stored, self);
            let soundness = if self.is_interpolated() { soundness } else { Ok(()) };
            let mut oddities = Oddities::default();
            let layer = Layer {
                variant: Some(names.distinct(self.variant(stored, &role))),
                scale: self.scale,
                paint: Paint::WithoutOpenCorners,
                line: stored.line(),
                file: None,
                is_spare: false,
                may_be_blank: role.coordinates.is_none(),
                outline: soundness.clone().and_then(|()| paths::outline(stored, &mut oddities)),
            };
            // Coordinates that cannot be read may be anywhere, so the layer spoils its design.
            if soundness.is_err() {
                role.coordinates.get_or_insert_default();
            }
            let is_blank_colour = role.paint.is_some() && layer.is_blank();
            if is_blank_colour {
                (role.paint, role.coordinates) = (None, None);
            }
            role.master = role.master.filter(|master| master.is_active && !stored.is_off("active"));
            layers.push(layer);
            roles.push(role);
            layer_oddities.push(oddities);
        }

        let sorted = designs::sort(self, &roles, !glyph.list("axes").is_empty())?;
        let mut oddities = Oddities::default();
        for ((layer, is_built), own) in layers.iter_mut().zip(sorted.is_built).zip(layer_oddities) {
            // Without masters, nothing tells a backup from the glyph itself.
            layer.is_spare = !is_built && !self.masters.is_empty();
            if !layer.is_spare {
                oddities.append(&own, |error| layer.place(error));
            }
        }
        for twin in sorted.twins {
            let variant = layers[twin].variant.as_deref().unwrap_or_default();
            oddities.note(variant, "another layer has its role, so no font is built from it");
        }
        let is_exported = !glyph.is_off("export");
        Ok(SourceGlyph {
            name: name.to_owned(),
            codepoints: self.codepoints(glyph),
            is_exported,
            layers,
            designs: sorted.designs,
            oddities,
        })
    }

    /// Format 2 writes them in hexadecimal in one string, and later formats as numbers.
    fn codepoints(&self, glyph: &Plist) -> Vec<u32> {
        let Some(stored) = glyph.get("unicode") else { return Vec::new() };
        let radix = if self.version < 3.0 { 16 } else { 10 };
        let words = stored.strings().chain(stored.as_str()).flat_map(|text| text.split(','));
        words.filter_map(|word| u32::from_str_radix(word.trim(), radix).ok()).collect()
    }

    fn variant(&self, layer: &Plist, role: &Role) -> String {
        let name = match (role.master, &role.coordinates) {
            (Some(master), _) if role.is_main => return master.name.to_string(),
            // From format 3, the editor names an intermediate layer, whatever name it stores.
            (_, Some(coordinates)) if self.version >= 3.0 => {
                let text = |value: &Option<f64>| value.map_or("-".to_owned(), |v| v.to_string());
                format!("{{{}}}", coordinates.iter().map(text).collect::<Vec<_>>().join(", "))
            }
            _ => layer.text("name").or(layer.text("layerId")).unwrap_or_default().to_owned(),
        };
        role.master.map(|master| format!("{} / {name}", master.name)).unwrap_or(name)
    }
}
