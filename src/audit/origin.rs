//! Where an outline came from, and so where to mend it.

use std::path::{MAIN_SEPARATOR_STR, is_separator};
use std::sync::Arc;

use super::Finding;
use crate::batch::Item;
use crate::error::Error;
use crate::glyph::{Glyph, Sample, View};

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// A table's row has no item.
    Rows {
        item: Option<&'a Item>,
        line: Option<u64>,
    },
    Glyph {
        glyph: &'a Glyph,
        view: &'a View<'a>,
    },
}

impl<'a> Origin<'a> {
    pub fn item(self) -> Option<&'a Item> {
        match self {
            Self::Rows { item, .. } => item,
            Self::Glyph { view, .. } => Some(&view.item),
        }
    }

    /// Names the outline as the place of an error.
    pub fn error(self, error: Error) -> Error {
        let kind = match self {
            Self::Glyph { .. } => "glyph",
            _ if self.item().is_some_and(|item| item.spline.is_some()) => "entity",
            _ => "element",
        };
        self.item().into_iter().fold(error, |error, item| item.error(kind, error))
    }

    /// Tells a finding what only its origin knows. `component` is the one that draws its segment.
    pub fn complete(self, finding: &mut Finding, component: Option<usize>) {
        if let Self::Glyph { glyph, view } = self {
            let is_own = |sample: &Sample| {
                view.item.variant.as_ref().is_some_and(|it| Arc::ptr_eq(it, &sample.label))
            };
            finding.sample = glyph
                .samples
                .iter()
                .position(is_own)
                .filter(|_| glyph.layers.is_empty())
                .unwrap_or(0);
            let design =
                view.site.filter(|_| view.item.variant.is_some()).map(|(design, _)| design);
            finding.default_location = design.map(|design| design.axes.default_label());
            let base =
                component.and_then(|index| glyph.bases.get(&view.drawing.components[index].base));
            finding.component = base.and_then(|base| Some(base.item()?.name.clone()));
        }
        self.name_source(finding);
    }

    /// Tells a finding the file and the line to edit.
    pub fn name_source(self, finding: &mut Finding) {
        finding.line = match self {
            Self::Rows { line, .. } => line.or(finding.line),
            Self::Glyph { view, .. } => {
                let contour = finding
                    .contour
                    .and_then(|number| view.as_stored().contours.get(number as usize));
                contour.and_then(|contour| contour.line).or(view.item.line)
            }
        };
        finding.source_file = match self.item().and_then(|item| item.source_file.as_deref()) {
            Some(path) => Some(within(&finding.file, path)),
            None => finding.line.map(|_| finding.file.clone()),
        };
    }
}

/// Follows a relative path from an input. Each `..` takes off one name, where there is one to take.
fn within(input: &str, path: &str) -> Arc<str> {
    if let Some(absolute) =
        path.strip_prefix("../").filter(|rest| std::path::Path::new(rest).is_absolute())
    {
        return absolute.into();
    }
    let mut parts: Vec<&str> = input.trim_end_matches(is_separator).split(is_separator).collect();
    for part in path.split('/').filter(|&part| part != ".") {
        let is_name = |last: &mut &str| !matches!(*last, "" | "." | "..");
        if part != ".." || parts.pop_if(is_name).is_none() {
            parts.push(part);
        }
    }
    parts.join(MAIN_SEPARATOR_STR).into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_source_file_is_named_from_where_the_input_is() {
        for (input, path, expected) in [
            ("a/b.ufo/", "glyphs/c.glif", "a/b.ufo/glyphs/c.glif"),
            ("a/b.designspace", "../../m.ufo/c.glif", "m.ufo/c.glif"),
            ("./b.designspace", "../../m.ufo/c.glif", "./../m.ufo/c.glif"),
            ("b.designspace", "..//fonts/m.ufo/c.glif", "/fonts/m.ufo/c.glif"),
        ] {
            assert_eq!(super::within(input, path).replace('\\', "/"), expected);
        }
    }
}
