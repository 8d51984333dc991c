//! UFO 2 and 3, as a folder or zipped.

mod glif;

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use roxmltree::Node;

use super::family::{self, GLYPH_FILE_BYTES, Glyph, Layer, Pending};
use super::files::{Files, read_file};
use super::space::Position;
use super::{attribute, children, finite, members, read_xml};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::read::{Format, Input, Parts, xml};
use crate::segment::{Frame, Medium};

pub(super) const FONT: Format = Format {
    extensions: &["ufoz"],
    recognises: is_zipped_ufo,
    recognises_folder: |path| {
        path.join(MARKER).is_file() || path.join(DEFAULT_FOLDER).join(CONTENTS).is_file()
    },
    open,
    ..Format::PLAIN
};

pub(super) const GLYPH: Format = Format {
    extensions: &["glif"],
    recognises: |head| xml::root_name(head).is_some_and(|name| name == "glyph"),
    open: open_glyph,
    ..Format::PLAIN
};

const MARKER: &str = "metainfo.plist";
const LAYERS: &str = "layercontents.plist";
const CONTENTS: &str = "contents.plist";
const DEFAULT_FOLDER: &str = "glyphs";

/// Whether the archive's first entry is in a folder called `*.ufo`.
fn is_zipped_ufo(head: &[u8]) -> bool {
    let name = || {
        let length = u16::from_le_bytes(*head.get(26..)?.first_chunk()?);
        head.get(30..30 + usize::from(length))?.split(|&byte| byte == b'/').next()
    };
    head.starts_with(b"PK\x03\x04") && name().is_some_and(|top| top.ends_with(b".ufo"))
}

fn open(input: Input, _: &Options) -> Result<Parts> {
    let ufo = Ufo::new(match input.path().filter(|_| input.is_folder()) {
        Some(folder) => Files::Folder(folder.to_owned()),
        None => Files::unzip(input.into_bytes()?, MARKER)?,
    });
    let mut problems = Vec::new();
    let mut layers = ufo.layers.clone().unwrap_or_else(|error| {
        problems.push(error);
        Vec::new()
    });
    layers.insert(0, (String::new(), DEFAULT_FOLDER.to_owned()));

    let mut glyphs = Glyphs::default();
    let mut seen = HashSet::new();
    for (name, folder) in layers.into_iter().filter(|layer| seen.insert(layer.1.clone())) {
        let variant = (folder != DEFAULT_FOLDER).then(|| name.into());
        let role = Role { variant, ..Role::default() };
        problems.extend(glyphs.add(&ufo, &folder, role).err());
    }
    Ok(family::parts(problems, glyphs.pending(), None))
}

fn open_glyph(input: Input, _: &Options) -> Result<Parts> {
    let bytes = input.into_bytes()?;
    let size = bytes.len() as u64;
    let load = move || {
        read_xml(&bytes, "glyph", |root| {
            let outline = glif::outline(root);
            let layer = Layer { variant: None, frame: Frame::default(), position: None, outline };
            Ok(Glyph { name: attribute(root, "name")?.to_owned(), layers: vec![layer] })
        })
    };
    Ok(family::parts(Vec::new(), vec![Pending { bytes: size, load: Box::new(load) }], None))
}

pub(super) struct Ufo {
    files: Files,
    frame: Frame,
    /// Names and folders. UFO 2 lists none.
    layers: Result<Vec<(String, String)>>,
}

impl Ufo {
    pub fn open(path: &Path) -> Result<Arc<Self>> {
        Ok(Self::new(match path.is_dir() {
            true => Files::Folder(path.to_owned()),
            false => Files::unzip(read_file(path)?, MARKER)?,
        }))
    }

    fn new(files: Files) -> Arc<Self> {
        let info = files.read("fontinfo.plist", |bytes| read_xml(bytes, "plist", dictionary));
        let em = info.iter().flatten().find(|(key, _)| key == "unitsPerEm");
        let frame = em
            .and_then(|(_, em)| finite(em))
            .map(|em| Frame::new(Medium::FontSource, em))
            .unwrap_or_default();
        let layers = match files.has(LAYERS) {
            true => files.read(LAYERS, |bytes| read_xml(bytes, "plist", layer_list)),
            false => Ok(Vec::new()),
        };
        Arc::new(Self { files, frame, layers })
    }

    /// The folder of the layer with this name, or of the default layer.
    pub fn folder(&self, layer: Option<&str>) -> Result<&str> {
        let Some(layer) = layer else { return Ok(DEFAULT_FOLDER) };
        match self.layers.as_ref().map_err(Error::clone)?.iter().find(|(name, _)| name == layer) {
            Some((_, folder)) => Ok(folder),
            None if layer == "public.default" => Ok(DEFAULT_FOLDER),
            None => Err(Error::input(format!("it has no layer {layer}"))),
        }
    }
}

fn text(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

/// The keys of a property list, with their values' text.
fn dictionary(plist: Node) -> Result<Vec<(String, String)>> {
    let dict = children(plist, "dict").next().ok_or_else(|| Error::input("not a dictionary"))?;
    let mut elements = dict.children().filter(Node::is_element);
    let entry = || {
        Some(match (elements.next()?, elements.next()) {
            (key, Some(value)) if key.has_tag_name("key") => Ok((text(key), text(value))),
            _ => Err(Error::input("its keys and values do not alternate")),
        })
    };
    std::iter::from_fn(entry).collect()
}

fn layer_list(plist: Node) -> Result<Vec<(String, String)>> {
    let layer = |pair| match <[_; 2]>::try_from(children(pair, "string").collect::<Vec<_>>()) {
        Ok([name, folder]) => Ok((text(name), text(folder))),
        Err(_) => Err(Error::input("a layer is not a name and a folder")),
    };
    match members(plist, "array", "array").map(layer).collect::<Result<Vec<_>>>()? {
        layers if layers.is_empty() => Err(Error::input("it lists no layers")),
        layers => Ok(layers),
    }
}

/// What one layer of a UFO is to the input that is being read.
#[derive(Default)]
pub(super) struct Role {
    pub variant: Option<Arc<str>>,
    pub position: Option<Position>,
    /// Glyphs that take no part in interpolation.
    pub muted: HashSet<String>,
}

/// One glyph in one layer.
struct Drawing {
    ufo: Arc<Ufo>,
    role: Arc<Role>,
    file: Result<String>,
}

/// The glyphs of several layers, gathered by name in the order of their first mention.
#[derive(Default)]
pub(super) struct Glyphs {
    indices: HashMap<String, usize>,
    glyphs: Vec<(String, Vec<Drawing>)>,
}

impl Glyphs {
    pub fn add(&mut self, ufo: &Arc<Ufo>, folder: &str, role: Role) -> Result<()> {
        let contents = format!("{folder}/{CONTENTS}");
        let role = Arc::new(role);
        let mut seen = HashSet::new();
        for (name, file) in ufo.files.read(&contents, |b| read_xml(b, "plist", dictionary))? {
            let file = match seen.insert(Path::new(&file).to_owned()) {
                true => Ok(format!("{folder}/{file}")),
                false => Err(Error::input(format!("{file} is listed twice")).at(&contents)),
            };
            let index = *self.indices.entry(name).or_insert_with_key(|name| {
                self.glyphs.push((name.clone(), Vec::new()));
                self.glyphs.len() - 1
            });
            self.glyphs[index].1.push(Drawing { ufo: ufo.clone(), role: role.clone(), file });
        }
        Ok(())
    }

    pub fn pending(self) -> Vec<Pending> {
        let pending = |(name, drawings): (String, Vec<Drawing>)| Pending {
            bytes: drawings.len() as u64 * GLYPH_FILE_BYTES,
            load: Box::new(move || {
                let layers = drawings.into_iter().map(|drawing| drawing.load(&name)).collect();
                Ok(Glyph { name, layers })
            }),
        };
        self.glyphs.into_iter().map(pending).collect()
    }
}

impl Drawing {
    fn load(self, glyph: &str) -> Layer {
        let Self { ufo, role, file } = self;
        let parse = |bytes: &[u8]| read_xml(bytes, "glyph", glif::outline);
        Layer {
            variant: role.variant.clone(),
            frame: ufo.frame,
            position: role.position.clone().filter(|_| !role.muted.contains(glyph)),
            outline: file.and_then(|file| ufo.files.read(&file, parse)),
        }
    }
}
