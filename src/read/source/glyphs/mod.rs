//! Sources of the Glyphs editor, formats 2 to 4, as one file or as a package.

mod axes;
mod components;
mod designs;
mod font;
mod paths;
mod roles;
mod text;

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use bytes::Bytes;

use self::font::Font;
use super::children;
use super::family::{Family, GLYPH_FILE_BYTES, Names, Pending};
use super::files::{Files, Found};
use super::glyph::SourceGlyph;
use super::interpolation::Interpolation;
use super::plist::{LineCounter, Plist};
use crate::error::{Error, Result, name_of};
use crate::read::{Format, Input, Parts, ReadOptions, location, xml};

pub(super) const FILE: Format =
    Format { extensions: &["glyphs"], recognises, open, ..Format::PLAIN };

pub(super) const PACKAGE: Format = Format {
    recognises_folder: |path| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("glyphspackage"))
    },
    open,
    ..Format::PLAIN
};

const NEWEST_VERSION: f64 = 4.0;

fn recognises(head: &[u8]) -> bool {
    let head = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head);
    let body = head.trim_ascii_start().strip_prefix(b"{").unwrap_or_default().trim_ascii_start();
    body.starts_with(b".appVersion =") || body.starts_with(b".formatVersion =")
}

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let mut family = Family::default();
    let is_walked = input.walked;
    match Found::of(input)? {
        Found::File(bytes) => read_file(&bytes, is_walked, options, &mut family)?,
        Found::Folder(files) => {
            let font = files.read("fontinfo.plist", |bytes| {
                read_header(&parse(&decode(bytes), 1)?.root, options, &mut family)
            })?;
            let (files, bytes) =
                (Arc::new(files), GLYPH_FILE_BYTES * font.masters.len().max(1) as u64);
            for path in files.list("glyphs")? {
                let name = path.file_name().unwrap_or_default().as_encoded_bytes();
                // macOS keeps a file's metadata in a twin whose name starts so.
                if name.ends_with(b".glyph") && !name.starts_with(b"._") {
                    family.glyphs.push(packaged(font.clone(), files.clone(), path, bytes));
                }
            }
        }
    }
    Ok(family.into_parts(options))
}

/// A glyph in a file of its own.
fn packaged(font: Arc<Font>, files: Arc<Files>, path: PathBuf, bytes: u64) -> Pending {
    let file: Arc<str> = name_of(&path).replace('\\', "/").into();
    let place = name_of(&path).to_string();
    let text = Arc::new(move || files.read(&path, |bytes| Ok(decode(bytes).into_owned())));
    let name = {
        let text = text.clone();
        move || text::guess(&text().ok()?, "glyphname").map(str::to_owned)
    };
    let load = move || {
        let mut glyph = read_glyph(&font, &text()?, 1, |error| error.at(&place))?;
        glyph.layers.iter_mut().for_each(|layer| layer.file = Some(file.clone()));
        Ok(glyph)
    };
    Pending { name: Box::new(name), bytes, load: Box::new(load) }
}

/// Lines that end in CR alone are given LF, by which they are counted.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let usual = bytes.starts_with(b"{\n").then(|| str::from_utf8(bytes).ok()).flatten();
    let text = usual.map_or_else(|| xml::decode(bytes), Cow::Borrowed);
    if text.contains('\n') { text } else { text.replace('\r', "\n").into() }
}

fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

/// A property list in either form. One in XML keeps its glyphs in its root.
fn parse(text: &str, first_line: u64) -> Result<text::Document<'_>> {
    if text.starts_with("bplist") {
        return Err(Error::input("it is a binary property list, which cuspid does not read"));
    }
    match is_xml(text) {
        true => Ok(text::Document { root: parse_xml(text)?, glyphs: Vec::new(), has_tail: false }),
        false => text::parse(text, first_line),
    }
}

fn parse_xml(text: &str) -> Result<Plist<'static>> {
    let document = xml::parse(text)?;
    let root = children(document.root_element(), "dict").next();
    let root =
        root.ok_or_else(|| Error::input("not a Glyphs source: it is XML without a <dict>"))?;
    Plist::from_xml(root, &mut LineCounter::new(text, 1))
}

fn read_file(
    bytes: &Bytes,
    is_walked: bool,
    options: &ReadOptions,
    family: &mut Family,
) -> Result<()> {
    let text = decode(bytes);
    let mut names = Names::default();
    let mut read_font = |root: &Plist| {
        root.checked_list("glyphs")?;
        // In a folder, this is most likely the header of a package.
        match (root.get("glyphs"), root.get("fontMaster")) {
            (Some(_), _) => {}
            (None, Some(_)) if !is_walked => family.oddities.note_once("it has no glyphs"),
            (None, _) => return Err(Error::foreign("a Glyphs source without glyphs")),
        }
        read_header(root, options, family)
    };
    if is_xml(&text) {
        let root = Arc::new(parse_xml(&text)?);
        let font = read_font(&root)?;
        let glyphs = root.list("glyphs");
        for (index, glyph) in glyphs.iter().enumerate() {
            let (font, root) = (font.clone(), root.clone());
            let load = move || font.glyph(&root.list("glyphs")[index]);
            let size = text.len() / glyphs.len();
            add_glyph(glyph.text("glyphname"), size, load, &mut names, family);
        }
        return Ok(());
    }
    let document = parse(&text, 1)?;
    let font = read_font(&document.root)?;
    if document.has_tail {
        family.oddities.note_once("what follows its closing bracket is ignored");
    }
    let shared = match &text {
        Cow::Borrowed(text) => bytes.slice_ref(text.as_bytes()),
        Cow::Owned(text) => Bytes::copy_from_slice(text.as_bytes()),
    };
    for (range, line) in document.glyphs {
        let (font, own) = (font.clone(), shared.slice(range.clone()));
        let load =
            move || read_glyph(&font, str::from_utf8(&own).map_err(Error::input)?, line, |e| e);
        add_glyph(
            text::guess(&text[range.clone()], "glyphname"),
            range.len(),
            load,
            &mut names,
            family,
        );
    }
    Ok(())
}

/// Numbers a name that an earlier glyph has, so that the rows of the two can be told apart.
fn add_glyph(
    name: Option<&str>,
    size: usize,
    load: impl Fn() -> Result<SourceGlyph> + Send + Sync + 'static,
    names: &mut Names,
    family: &mut Family,
) {
    let repeat = name.and_then(|name| {
        let distinct = names.distinct(name.to_owned());
        (*distinct != *name).then(|| distinct[name.len()..].to_owned())
    });
    if let (Some(name), Some(_)) = (name, &repeat) {
        let cause = "an earlier glyph has its name, so it is numbered";
        family.oddities.note(format_args!("glyph {name}"), cause);
    }
    let load = move || {
        let mut glyph = load()?;
        glyph.name += repeat.as_deref().unwrap_or_default();
        Ok(glyph)
    };
    let name = name.map(str::to_owned);
    family.glyphs.push(Pending {
        name: Box::new(move || name.clone()),
        bytes: size as u64,
        load: Box::new(load),
    });
}

/// Reads all of a font but its glyphs, and sets up the family's interpolation.
fn read_header(header: &Plist, options: &ReadOptions, family: &mut Family) -> Result<Arc<Font>> {
    let (space, indices) = match location::is_wanted(options) {
        true => axes::space(header)?,
        false => Default::default(),
    };
    let font = Font::new(header, &space, &indices);
    if font.version > NEWEST_VERSION {
        family.oddities.note_once("its format is newer than 4, and is read as 4");
    }
    family.interpolation = Interpolation::new(space, options)?;
    Ok(Arc::new(font))
}

/// `within` names the glyph's own file, if it has one.
fn read_glyph(
    font: &Font,
    text: &str,
    first_line: u64,
    within: impl Fn(Error) -> Error,
) -> Result<SourceGlyph> {
    match (parse(text, first_line), text::guess(text, "glyphname")) {
        (Ok(document), _) => font.glyph(&document.root).map_err(within),
        (Err(error), Some(name)) => {
            let is_exported = text::guess(text, "\nexport") != Some("0");
            Ok(SourceGlyph::of_one_layer(name, is_exported, Err(within(error))))
        }
        (Err(error), None) => Err(within(error)),
    }
}

/// The custom parameters of this name that are in force.
fn parameters<'a>(owner: &'a Plist, name: &str) -> impl Iterator<Item = &'a Plist<'a>> {
    (owner.list("customParameters").iter())
        .filter(move |p| p.text("name") == Some(name) && p.number("disabled") != Some(1.0))
        .filter_map(|p| p.get("value"))
}

fn parameter<'a>(owner: &'a Plist, name: &str) -> Option<&'a Plist<'a>> {
    parameters(owner, name).next()
}

/// Format 2 builds a master's name from its parts.
fn master_name(master: &Plist) -> String {
    let stated = parameter(master, "Master Name").and_then(Plist::as_str).or(master.text("name"));
    stated.map(str::to_owned).unwrap_or_else(|| {
        let parts = ["width", "weight", "custom"].into_iter().filter_map(|key| master.text(key));
        let mut parts: Vec<&str> = parts.filter(|&part| part != "Regular").collect();
        let says_so = parts.iter().any(|part| part.contains("Italic") || part.contains("Oblique"));
        if master.number("italicAngle").is_some_and(|angle| angle != 0.0) && !says_so {
            parts.push("Italic");
        }
        if parts.is_empty() { "Regular".to_owned() } else { parts.join(" ") }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::batch::Origin;
    use crate::read::InputLocation;

    #[test]
    fn an_item_knows_the_line_of_its_layer() {
        let layer = |id| {
            let path = "{closed = 1; nodes = ((0,9,o),(9,9,o),(9,0,c),(0,0,l));}";
            format!("{{\nlayerId = {id}; shapes = ({path});}}")
        };
        let masters = "({id = B; weightValue = 2; name = Bold;}, {id = R; weightValue = 1;})";
        let text = format!(
            "{{note = \"\n\";\nfontMaster = {masters};\nglyphs = (\n{{glyphname = a; layers = (\n{},\n{});}});}}",
            layer("B"),
            layer("R"),
        );
        let lines = |text: String, instances| {
            let input = Input::open(&InputLocation::Memory(text.into()), false).unwrap();
            let mut parts =
                open(input, &ReadOptions { instances, ..ReadOptions::default() }).unwrap();
            let piece = (parts.next().unwrap().unwrap().read)().unwrap();
            let Origin::Outlines { items, .. } = piece.batch.origin else { panic!("no outlines") };
            items.iter().map(|item| item.line).collect::<Vec<_>>()
        };
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(lines(text.replace('\n', end), false), [Some(6), Some(8)]);
        }
        assert_eq!(lines(text, true), [Some(8)]);
    }
}
