//! Gathers the glyphs of several layers, which may be those of several UFOs.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use roxmltree::Node;

use super::exports::Exports;
use super::glif::{self, Marks};
use super::{CONTENTS, Ufo};
use crate::error::{Error, Result};
use crate::read::source::family::{GLYPH_FILE_BYTES, Pending};
use crate::read::source::glyph::{Layer, LayerGroup, SourceGlyph};
use crate::read::source::oddities::Oddities;
use crate::read::source::plist::{xml_entries, xml_text};
use crate::read::source::space::Position;
use crate::read::source::{children, read_xml};

/// What one layer of a UFO is to the input that is being read.
#[derive(Default)]
pub(in crate::read::source) struct Role {
    pub variant: Option<Arc<str>>,
    /// It is a UFO's default layer or a designspace's source. Any other is spare, or a colour.
    pub is_source: bool,
    pub position: Option<Position>,
    /// The path from the input to the UFO, with a slash at its end; empty if the two are one.
    pub path: String,
    /// Glyphs that take no part in interpolation.
    pub muted: HashSet<String>,
}

/// One glyph in one layer.
struct Listing {
    ufo: Arc<Ufo>,
    role: Arc<Role>,
    file: Result<String>,
}

/// The glyphs of several layers, by name in the order of their first mention.
#[derive(Default)]
pub(in crate::read::source) struct Glyphs {
    indices: HashMap<String, usize>,
    glyphs: Vec<(String, Vec<Listing>)>,
}

impl Glyphs {
    pub fn add(
        &mut self,
        ufo: &Arc<Ufo>,
        folder: &str,
        role: Role,
        oddities: &mut Oddities,
    ) -> Result<()> {
        let contents = format!("{folder}/{CONTENTS}");
        let role = Arc::new(role);
        let mut owners = HashMap::new();
        for (name, file) in ufo.files.read(&contents, |b| read_xml(b, "plist", file_names))? {
            let index = *self.indices.entry(name).or_insert_with_key(|name| {
                self.glyphs.push((name.clone(), Vec::new()));
                self.glyphs.len() - 1
            });
            let (name, listings) = &mut self.glyphs[index];
            if listings.pop_if(|earlier| Arc::ptr_eq(&earlier.role, &role)).is_some() {
                let place = format_args!("{contents}, glyph {name}");
                oddities.note(place, "it is listed twice, and the last entry counts");
            }
            // One large file under many names would be read without bound.
            let file = match *owners.entry(PathBuf::from_iter([folder, &file])).or_insert(index)
                == index
            {
                true => Ok(format!("{folder}/{file}")),
                false => Err(Error::input(format!("{file} is listed twice")).at(&contents)),
            };
            listings.push(Listing { ufo: ufo.clone(), role: role.clone(), file });
        }
        Ok(())
    }

    pub fn pending(self, exports: Exports) -> Vec<Pending> {
        let exports = Arc::new(exports);
        let pending = |(name, listings): (String, Vec<Listing>)| {
            let exports = exports.clone();
            Pending {
                name: Box::new({
                    let name = name.clone();
                    move || Some(name.clone())
                }),
                bytes: listings.len() as u64 * GLYPH_FILE_BYTES,
                load: Box::new(move || Ok(load(&name, &listings, &exports))),
            }
        };
        self.glyphs.into_iter().map(pending).collect()
    }
}

fn file_names(plist: Node) -> Result<Vec<(String, String)>> {
    let dict = children(plist, "dict").next().ok_or_else(|| Error::input("not a dictionary"))?;
    let entries = xml_entries(dict);
    entries.map(|entry| entry.map(|(name, file)| (name.into(), xml_text(file).into()))).collect()
}

/// The default layer comes first, and may name others as the glyph's colours.
fn load(name: &str, listings: &[Listing], exports: &Exports) -> SourceGlyph {
    let (mut layers, mut design) = (Vec::new(), LayerGroup::default());
    let (mut is_exported, mut colour_layers) = (exports.include(name), None);
    let mut codepoints = Vec::new();
    for Listing { ufo, role, file } in listings {
        let parse = |root: Node| Ok((glif::outline(root), glif::marks(root)));
        let read = |file: &String| {
            let (outline, marks) = ufo.files.read(file, |bytes| read_xml(bytes, "glyph", parse))?;
            Ok((outline.map_err(|error| error.at(file)), marks))
        };
        let (outline, marks) = (file.as_ref().map_err(Error::clone).and_then(read))
            .unwrap_or_else(|error| (Err(error), Marks::default()));
        if role.is_source {
            is_exported &= !marks.is_skipped;
            colour_layers = marks.colour_layers;
            if codepoints.is_empty() {
                codepoints = marks.codepoints;
            }
        }
        let colours = colour_layers.as_ref().unwrap_or(&exports.colour_layers);
        let is_colour = role.variant.as_deref().is_some_and(|layer| colours.contains(layer));
        let position = role.position.as_ref().filter(|_| !role.muted.contains(name));
        design.masters.extend(position.map(|position| (layers.len(), position.clone())));
        layers.push(Layer {
            variant: role.variant.clone(),
            scale: ufo.scale,
            paint: ufo.paint,
            line: None,
            file: file.as_ref().ok().map(|file| format!("{}{file}", role.path).into()),
            is_spare: !role.is_source && !is_colour,
            may_be_blank: marks.may_be_blank,
            outline,
        });
    }
    let oddities = Oddities::default();
    SourceGlyph {
        name: name.to_owned(),
        codepoints,
        is_exported,
        layers,
        designs: vec![design],
        oddities,
    }
}
