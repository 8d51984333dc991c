//! UFO 2 and 3, as a folder or zipped.

mod exports;
mod glif;
mod layers;

use std::collections::HashSet;
use std::sync::Arc;

use roxmltree::Node;

use self::exports::erases_open_corners;
pub(super) use self::exports::{Exports, SKIP_EXPORT};
pub(super) use self::layers::{Glyphs, Role};
use super::family::{Family, Pending, SPARE_LAYER};
use super::files::{Files, Found};
use super::glyph::SourceGlyph;
use super::oddities::Oddities;
use super::plist::{xml_text, xml_value};
use super::{attribute, children, members, read_xml};
use crate::batch::{ItemScale, Medium, Paint};
use crate::error::{Error, Result};
use crate::read::{Format, Input, Parts, ReadOptions, xml};

pub(super) const FONT: Format = Format {
    extensions: &["ufoz"],
    recognises: is_zipped_ufo,
    recognises_folder: |path| is_ufo(&Files::Folder(path.to_owned())),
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
const INFO: &str = "fontinfo.plist";
const LIB: &str = "lib.plist";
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

fn is_ufo(files: &Files) -> bool {
    files.has(MARKER) || files.has(&format!("{DEFAULT_FOLDER}/{CONTENTS}"))
}

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let mut family = Family::default();
    let Family { errors, oddities, .. } = &mut family;
    let ufo = Ufo::open(Found::of(input)?, oddities)?;
    let exports = read_optional(&ufo.files, LIB, Exports::read).unwrap_or_else(|error| {
        oddities.excuse(&error, "every glyph is taken to be exported");
        Exports::default()
    });
    let mut layers = ufo.layers.clone().unwrap_or_else(|error| {
        errors.push(error);
        Vec::new()
    });
    layers.insert(0, (String::new(), DEFAULT_FOLDER.to_owned()));

    let mut glyphs = Glyphs::default();
    let mut seen = HashSet::new();
    for (name, folder) in layers.into_iter().filter(|layer| seen.insert(layer.1.clone())) {
        let is_source = folder == DEFAULT_FOLDER;
        let is_built = is_source || exports.colour_layers.contains(&name);
        let role =
            Role { variant: (!is_source).then(|| name.into()), is_source, ..Role::default() };
        match glyphs.add(&ufo, &folder, role, oddities) {
            Ok(()) => {}
            Err(error) if is_built => errors.push(error),
            Err(error) => oddities.excuse(&error, SPARE_LAYER),
        }
    }
    family.glyphs = glyphs.pending(exports);
    Ok(family.into_parts(options))
}

fn open_glyph(input: Input, options: &ReadOptions) -> Result<Parts> {
    let bytes = input.into_bytes()?;
    let size = bytes.len() as u64;
    let load = move || {
        read_xml(&bytes, "glyph", |root| {
            let (name, marks) = (attribute(root, "name")?, glif::marks(root));
            let glyph = SourceGlyph::of_one_layer(name, !marks.is_skipped, glif::outline(root));
            Ok(SourceGlyph { codepoints: marks.codepoints, ..glyph })
        })
    };
    let glyphs = vec![Pending { name: Box::new(|| None), bytes: size, load: Box::new(load) }];
    Ok(Family { glyphs, ..Family::default() }.into_parts(options))
}

fn read_optional<T: Default>(
    files: &Files,
    name: &str,
    parse: impl FnOnce(&[u8]) -> Result<T>,
) -> Result<T> {
    if files.has(name) { files.read(name, parse) } else { Ok(T::default()) }
}

pub(super) struct Ufo {
    files: Files,
    scale: ItemScale,
    paint: Paint,
    /// Names and folders. UFO 2 lists none.
    layers: Result<Vec<(String, String)>>,
}

impl Ufo {
    pub fn open(found: Found, oddities: &mut Oddities) -> Result<Arc<Self>> {
        let not_one = |cause| Error::input(format!("it is not a UFO: {cause}"));
        let files = match found {
            Found::Folder(files) if is_ufo(&files) => files,
            Found::Folder(_) => return Err(not_one(format!("it has no {MARKER}"))),
            Found::File(bytes) if bytes.starts_with(b"PK") => Files::unzip(bytes, MARKER)?,
            Found::File(_) => {
                return Err(not_one("it is neither a folder nor a zip archive".into()));
            }
        };
        let em = |info: Node| Ok(xml_value(info, "unitsPerEm").and_then(|em| em.to_number()));
        let em = read_optional(&files, INFO, |bytes| read_xml(bytes, "plist", em));
        let em = em.inspect_err(|error| oddities.excuse(error, "the size of the em is unknown"));
        let scale = em.ok().flatten().map(|em| ItemScale::new(Medium::FontSource, em));
        let layers = read_optional(&files, LAYERS, |bytes| read_xml(bytes, "plist", layer_list));
        let paint = match read_optional(&files, LIB, |bytes| Ok(erases_open_corners(bytes))) {
            Ok(true) => Paint::WithoutOpenCorners,
            _ => Paint::NonZero,
        };
        Ok(Arc::new(Self { files, scale: scale.unwrap_or_default(), paint, layers }))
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

fn layer_list(plist: Node) -> Result<Vec<(String, String)>> {
    let layer = |pair| match <[_; 2]>::try_from(children(pair, "string").collect::<Vec<_>>()) {
        Ok([name, folder]) => Ok((xml_text(name).into_owned(), xml_text(folder).into_owned())),
        Err(_) => Err(Error::input("a layer is not a name and a folder")),
    };
    match members(plist, "array", "array").map(layer).collect::<Result<Vec<_>>>()? {
        layers if layers.is_empty() => Err(Error::input("it lists no layers")),
        layers => Ok(layers),
    }
}
