//! Font sources: UFO, designspace and Glyphs.
//!
//! Each reader lists its glyphs, and `family` draws them, as stored or interpolated. The readers
//! look only at what outlines need, so that an oddity elsewhere in a source costs nothing.

mod designspace;
mod family;
mod files;
mod glyph;
mod glyphs;
mod interpolation;
mod oddities;
mod outline;
mod plist;
mod space;
mod ufo;

use roxmltree::Node;

use super::Format;
use crate::error::{Error, Result};

pub(super) const FORMATS: &[Format] =
    &[ufo::FONT, ufo::GLYPH, designspace::FORMAT, glyphs::FILE, glyphs::PACKAGE];

/// The format of a folder in an archive, where only its name can tell.
pub(super) fn of_folder(name: &str) -> Option<&'static Format> {
    match &*extension(name) {
        "ufo" => Some(&ufo::FONT),
        "glyphspackage" => Some(&glyphs::PACKAGE),
        _ => None,
    }
}

/// Whether a file in such a folder may be needed.
pub(super) fn is_read_from_folder(name: &str) -> bool {
    ["glif", "glyph", "plist"].contains(&&*extension(name))
}

/// Whether a file may name other sources, or be named by one.
pub(super) fn is_linked_to_others(name: &str) -> bool {
    ["designspace", "ufoz"].contains(&&*extension(name))
}

fn extension(name: &str) -> String {
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase()
}

fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// Parses XML whose root must be called `name`, and hands that root to `read`.
fn read_xml<T>(bytes: &[u8], name: &str, read: impl FnOnce(Node) -> Result<T>) -> Result<T> {
    let text = super::xml::decode(bytes);
    let document = super::xml::parse(text.trim_start())?;
    match document.root_element() {
        root if root.has_tag_name(name) => read(root),
        _ => Err(Error::input(format!("its root element is not <{name}>"))),
    }
}

fn children<'a, 'i>(parent: Node<'a, 'i>, name: &'a str) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

/// The elements called `name` in the children called `group`.
fn members<'a, 'i>(
    parent: Node<'a, 'i>,
    group: &'a str,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    children(parent, group).flat_map(move |group| children(group, name))
}

fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Result<&'a str> {
    let tag = element.tag_name().name();
    element.attribute(name).ok_or_else(|| Error::input(format!("<{tag}> has no {name}")))
}

fn number(element: Node, name: &str) -> Result<f64> {
    let (tag, text) = (element.tag_name().name(), attribute(element, name)?);
    finite(text).ok_or_else(|| Error::input(format!("{name} of <{tag}> is not a number: `{text}`")))
}
