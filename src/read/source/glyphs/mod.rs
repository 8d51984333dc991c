//! Sources of the Glyphs editor, formats 2 and 3, as one file or as a package.

mod axes;
mod paths;
mod text;

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use memchr::memmem;
use openstep_plist::Plist;

use self::text::Value;
use super::family::{self, GLYPH_FILE_BYTES, Glyph, Interpolation, Layer, Names, Pending};
use super::files::{Files, read_file};
use super::finite;
use super::space::Position;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::read::{Format, Input, Parts};
use crate::segment::{Frame, Medium};

pub(super) const FILE: Format =
    Format { extensions: &["glyphs"], recognises, open: open_file, ..Format::PLAIN };

pub(super) const PACKAGE: Format = Format {
    recognises_folder: |path| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("glyphspackage"))
    },
    open: open_package,
    ..Format::PLAIN
};

fn recognises(head: &[u8]) -> bool {
    let body = head.trim_ascii_start().strip_prefix(b"{").unwrap_or_default().trim_ascii_start();
    body.starts_with(b".appVersion =") || body.starts_with(b".formatVersion =")
}

fn open_file(input: Input, options: &Options) -> Result<Parts> {
    let bytes = input.into_bytes()?;
    let sections = text::split(&bytes);
    let header = text::parse(&sections.header, 0)?;
    if header.get("glyphs").is_none() {
        return Err(Error::foreign("a Glyphs source without glyphs"));
    }
    let (font, interpolation) = Font::new(&header, options)?;
    let glyphs = sections.glyphs.into_iter().map(|(range, lines_before)| {
        let (font, text) = (font.clone(), bytes.slice(range));
        Pending {
            bytes: text.len() as u64,
            load: Box::new(move || font.glyph(&text, lines_before)),
        }
    });
    Ok(family::parts(Vec::new(), glyphs.collect(), interpolation))
}

fn open_package(input: Input, options: &Options) -> Result<Parts> {
    let folder = input.path().unwrap_or(Path::new(""));
    let header = Files::Folder(folder.to_owned()).read("fontinfo.plist", |t| text::parse(t, 0))?;
    let (font, interpolation) = Font::new(&header, options)?;
    let mut paths: Vec<_> = (folder.join("glyphs").read_dir())
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .map_err(|error| Error::from(error).at("glyphs"))?;
    paths.sort();
    let bytes = GLYPH_FILE_BYTES * font.masters.len().max(1) as u64;
    let glyphs = paths.into_iter().filter_map(|path| {
        let name = path.file_name()?.to_string_lossy().into_owned();
        // macOS keeps a file's metadata in a twin whose name starts so.
        if !name.ends_with(".glyph") || name.starts_with("._") {
            return None;
        }
        let font = font.clone();
        let load = move || {
            let glyph = read_file(&path).and_then(|text| font.glyph(&text, 0));
            glyph.map_err(|error| error.at(format_args!("glyphs/{name}")))
        };
        Some(Pending { bytes, load: Box::new(load) })
    });
    Ok(family::parts(Vec::new(), glyphs.collect(), interpolation))
}

/// What a font's glyphs share.
struct Font {
    frame: Frame,
    /// By id.
    masters: HashMap<String, Master>,
    /// The index of each axis of the space among the file's.
    axes: Vec<usize>,
    /// Format 2 has no other place for an intermediate layer's coordinates.
    has_coordinates_in_names: bool,
}

struct Master {
    name: Arc<str>,
    position: Position,
}

impl Font {
    fn new(header: &Plist, options: &Options) -> Result<(Arc<Self>, Option<Interpolation>)> {
        let (mut space, axes) = if crate::read::location::is_wanted(options) {
            axes::space(header)?
        } else {
            Default::default()
        };
        let mut names = Names::default();
        let masters = header.list("fontMaster").iter().filter_map(|master| {
            let name = names.distinct(master_name(master));
            Some((master.text("id")?, Master { name, position: axes::position(master, &axes) }))
        });
        let font = Self {
            frame: header
                .number("unitsPerEm")
                .map(|em| Frame::new(Medium::FontSource, em))
                .unwrap_or_default(),
            masters: masters.collect(),
            axes,
            has_coordinates_in_names: header.number(".formatVersion").is_none_or(|v| v < 3.0),
        };
        space.masters = font.masters.values().map(|master| master.position.clone()).collect();
        space.masters.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        Ok((
            Arc::new(font),
            space.stops(options)?.map(|stops| Interpolation {
                space,
                stops,
                survey: options.survey,
            }),
        ))
    }

    fn glyph(&self, source: &[u8], lines_before: usize) -> Result<Glyph> {
        let glyph =
            text::parse(source, lines_before).map_err(|error| match guess_name(source) {
                Some(name) => error.at(format_args!("glyph {name}")),
                None => error,
            })?;
        let name = glyph.text("glyphname").ok_or_else(|| {
            Error::input("a glyph has no name").at(format_args!("line {}", lines_before + 1))
        })?;
        let mut names = Names::default();
        let layers = glyph.list("layers").iter().map(|layer| {
            let (variant, position) = self.role(layer);
            let variant = Some(names.distinct(variant));
            Layer { variant, frame: self.frame, position, outline: paths::outline(layer) }
        });
        Ok(Glyph { name, layers: layers.collect() })
    }

    /// A layer's variant, and its position if it is a master or lies between them.
    fn role(&self, layer: &Plist) -> (String, Option<Position>) {
        let master = |key| self.masters.get(&layer.text(key)?);
        if let Some(master) = master("layerId") {
            return (master.name.to_string(), Some(master.position.clone()));
        }
        let coordinates = self.coordinates(layer);
        // Format 3 names an intermediate layer by its coordinates, whatever name it stores.
        let braces = coordinates.as_ref().filter(|_| !self.has_coordinates_in_names).map(|all| {
            format!("{{{}}}", all.iter().map(f64::to_string).collect::<Vec<_>>().join(", "))
        });
        let name = braces.or(layer.text("name")).or(layer.text("layerId")).unwrap_or_default();
        let Some(master) = master("associatedMasterId") else { return (name, None) };

        let is_alternate = match self.has_coordinates_in_names {
            true => name.contains(']'),
            false => layer.get("attr").is_some_and(|attr| attr.get("axisRules").is_some()),
        };
        let position = coordinates.filter(|_| !is_alternate).map(|given| {
            let axes = self.axes.iter().zip(&master.position);
            axes.map(|(&index, inherited)| *given.get(index).unwrap_or(inherited)).collect()
        });
        (format!("{} / {name}", master.name), position)
    }

    fn coordinates(&self, layer: &Plist) -> Option<Vec<f64>> {
        if self.has_coordinates_in_names {
            let name = layer.text("name")?;
            name.split_once('{')?.1.split_once('}')?.0.split(',').map(finite).collect()
        } else {
            layer
                .get("attr")?
                .get("coordinates")?
                .as_array()?
                .iter()
                .map(Plist::to_number)
                .collect()
        }
    }
}

/// Format 2 builds a master's name from its parts.
fn master_name(master: &Plist) -> String {
    let stated = master.parameter("Master Name").and_then(Plist::to_text).or(master.text("name"));
    stated.unwrap_or_else(|| {
        let parts = ["width", "weight", "custom"].into_iter().filter_map(|key| master.text(key));
        let mut parts: Vec<String> = parts.filter(|part| part != "Regular").collect();
        let says_so = parts.iter().any(|part| part.contains("Italic") || part.contains("Oblique"));
        if master.number("italicAngle").is_some_and(|angle| angle != 0.0) && !says_so {
            parts.push("Italic".to_owned());
        }
        if parts.is_empty() { "Regular".to_owned() } else { parts.join(" ") }
    })
}

/// The name of a glyph that cannot be parsed.
fn guess_name(source: &[u8]) -> Option<String> {
    let key = b"glyphname = ";
    let rest = &source[memmem::find(source, key)? + key.len()..];
    let name = rest.split(|byte| matches!(byte, b';' | b'\n')).next()?;
    Some(String::from_utf8_lossy(name).trim_matches('"').to_owned())
}
