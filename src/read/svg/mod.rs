//! SVG: the path data of every element that has some, once, in its own coordinates.

mod animation;
mod arc;
mod bounds;
mod css;
mod embedded;
mod geometry;
mod layout;
mod mend;
mod notes;
mod path;
mod scale;
#[cfg(test)]
mod tests;
mod tree;
mod viewport;

use std::borrow::Cow;

use roxmltree::Document;

use self::notes::Notes;
use self::scale::Scales;
use self::tree::Tree;
use super::lines::line_ends;
use super::pen::Pen;
use super::{Format, Input, ParsedPart, Part, Parts, ReadOptions, xml};
use crate::batch::{Item, Paint, Unused};
use crate::error::Result;
use crate::limits;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";

pub(super) const FORMAT: Format =
    Format { extensions: &["svg", "svgz"], recognises, open, ..Format::PLAIN };

fn recognises(head: &[u8]) -> bool {
    xml::root_name(head).is_some_and(|name| name == "svg")
}

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let (bytes, reads_paint) = (input.into_bytes()?, options.is_audit);
    let part = Part::new(bytes.len() as u64, move || {
        read_with(&bytes, Reading { reads_paint, ..Reading::PLAIN })
    });
    Ok(Box::new(std::iter::once(Ok(part))))
}

/// Opens one of the documents of a font.
pub(super) fn open_embedded(input: Input) -> Result<Parts> {
    let bytes = input.into_bytes()?;
    let part = Part::new(bytes.len() as u64, move || {
        xml::check_embedded(&bytes)?;
        read(&bytes)
    });
    Ok(Box::new(std::iter::once(Ok(part))))
}

fn read(bytes: &[u8]) -> Result<ParsedPart> {
    read_with(bytes, Reading::PLAIN)
}

#[derive(Clone, Copy)]
struct Reading {
    /// Says, from the `data:` address of an SVG image, whether curves are lost by not reading it.
    loses_curves: fn(&str) -> bool,
    /// If not, no element counts as filled.
    reads_paint: bool,
}

impl Reading {
    const PLAIN: Self = Self { loses_curves: embedded::may_hold_curves, reads_paint: false };
}

fn read_with(bytes: &[u8], reading: Reading) -> Result<ParsedPart> {
    let (text, mut notes) = (xml::decode(bytes), Notes::default());
    // Text that is borrowed was sound UTF-8.
    if matches!(text, Cow::Owned(_))
        && let Some((before, byte)) = super::encoding::first_stray_byte(bytes)
    {
        let cause = "bytes that are not UTF-8 are read as Windows-1252";
        notes.warn(cause, (before, before.len()), &format!("\\x{byte:x}"));
    }
    if let Ok(document) = xml::parse(&text) {
        return read_document(&document, notes, reading);
    }
    xml::check(&text)?;
    let mended = mend::mend(&text, &mut notes);
    read_document(&xml::parse(&mended)?, notes, reading)
}

fn read_document<'a>(
    document: &'a Document<'a>,
    mut notes: Notes,
    Reading { loses_curves, reads_paint }: Reading,
) -> Result<ParsedPart> {
    let tree = Tree::new(document, &mut notes)?;
    let mut styles = css::styles(&tree, reads_paint, &mut notes);
    let steps = animation::steps(&tree, &mut styles, &mut notes);
    let scales = Scales::new(&tree, &styles, &mut notes);

    let mut line_ends = line_ends(document.input_text().as_bytes()).peekable();
    let (mut line, mut unnamed) = (1, (0, 0));
    let mut pen = Pen::default();
    for (index, element) in tree.elements.iter().enumerate() {
        if let Some(link) = embedded::address(element).filter(|link| loses_curves(link)) {
            notes.fail("an SVG image that is embedded as data is not read", element.place(), link);
        }
        if !element.has_outline() {
            continue;
        }
        let still = styles[index].path_data(element);
        let steps = steps.get(&index).map_or(&[][..], Vec::as_slice);
        if still.is_none() && steps.is_empty() {
            continue;
        }
        while line_ends.next_if(|&end| end < element.place().1).is_some() {
            line += 1;
        }
        let named = ["id", "glyph-name"]
            .iter()
            .find_map(|key| element.attribute(key).filter(|name| !name.is_empty()))
            .map(|name| &name[..name.floor_char_boundary(limits::NAME_BYTES)]);
        if named.is_none() {
            // A minified file has all its elements on one line.
            unnamed = (line, if unnamed.0 == line { unnamed.1 + 1 } else { 1 });
        }
        let (scale, unused) = scales.of(index);
        let outlines =
            still.map(|data| (0, data)).into_iter().chain((1..).zip(steps.iter().copied()));
        for (step, data) in outlines {
            let name = match (named, unnamed.1) {
                (Some(name), _) => name.to_owned(),
                (None, 1) => format!("line {line}"),
                (None, count) => format!("line {line} #{count}"),
            };
            let variant = (step > 0).then(|| format!("animation step {step}").into());
            let unused =
                unused.or((step == 0 && styles[index].hides_path).then_some(Unused::Hidden));
            let item = Item {
                name,
                line: Some(line),
                unused,
                variant: variant.clone(),
                scale,
                paint: if reads_paint { scales.paint(index) } else { Paint::Unfilled },
                ..Item::default()
            };
            let mut drawn = Ok(());
            pen.item("element", item, |pen| {
                drawn = path::draw(data, pen);
                Ok(())
            });
            if let Err(error) = drawn {
                let id = named.map_or_else(String::new, |id| format!(" {id}"));
                let step = variant.map_or_else(String::new, |step| format!(", {step}"));
                pen.note(error.at(format_args!("line {line}, {}{id}{step}", element.name)));
            }
        }
    }
    notes.into_errors().for_each(|error| pen.note(error));
    Ok(pen.finish())
}
