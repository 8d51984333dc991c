//! What a font's `lib` says of which glyphs and layers are built.

use std::collections::HashSet;

use crate::error::Result;
use crate::read::source::plist::{Plist, xml_value};
use crate::read::source::read_xml;
use crate::read::xml;

pub(in crate::read::source) const SKIP_EXPORT: &str = "public.skipExportGlyphs";
pub(super) const COLOUR_LAYERS: &str = "com.github.googlei18n.ufo2ft.colorLayerMapping";
const FILTERS: &str = "com.github.googlei18n.ufo2ft.filters";

/// The parameters of Glyphs by which fontmake subsets a font, and where a UFO may have them.
const KEEP: &str = "Keep Glyphs";
const REMOVE: &str = "Remove Glyphs";
const PARAMETER_PREFIXES: [&str; 2] = [
    "com.schriftgestaltung.customParameter.InstanceDescriptorAsGSInstance.",
    "com.schriftgestaltung.",
];

#[derive(Default)]
pub(in crate::read::source) struct Exports {
    skipped: HashSet<String>,
    /// If there are any, all other glyphs are skipped.
    kept: HashSet<String>,
    /// The layers that are built as the colours of a glyph that names none of its own.
    pub(super) colour_layers: HashSet<String>,
}

impl Exports {
    pub fn skipping(list: Option<Plist>) -> Self {
        Self { skipped: names(list), ..Self::default() }
    }

    /// From a UFO's `lib.plist`.
    pub(super) fn read(bytes: &[u8]) -> Result<Self> {
        // Editors keep megabytes of their own data there.
        let text = xml::decode(bytes);
        if ![SKIP_EXPORT, COLOUR_LAYERS, KEEP, REMOVE].iter().any(|key| text.contains(key)) {
            return Ok(Self::default());
        }
        read_xml(bytes, "plist", |lib| {
            let parameter = |name| {
                let mut keys = PARAMETER_PREFIXES.iter().map(|prefix| format!("{prefix}{name}"));
                names(keys.find_map(|key| xml_value(lib, &key)))
            };
            Ok(Self {
                skipped: &names(xml_value(lib, SKIP_EXPORT)) | &parameter(REMOVE),
                kept: parameter(KEEP),
                colour_layers: xml_value(lib, COLOUR_LAYERS).map(layer_names).unwrap_or_default(),
            })
        })
    }

    pub(super) fn include(&self, glyph: &str) -> bool {
        !self.skipped.contains(glyph) && (self.kept.is_empty() || self.kept.contains(glyph))
    }
}

/// Whether a `lib.plist` asks for the filter that glyphsLib puts in the UFOs that it writes.
pub(super) fn erases_open_corners(bytes: &[u8]) -> bool {
    let is_it = |filter: &Plist| {
        filter.text("name").is_some_and(|name| name.eq_ignore_ascii_case("eraseOpenCorners"))
    };
    let is_listed = |lib: roxmltree::Node| {
        Ok(xml_value(lib, FILTERS)
            .is_some_and(|all| all.as_list().unwrap_or_default().iter().any(is_it)))
    };
    xml::decode(bytes).contains(FILTERS) && read_xml(bytes, "plist", is_listed).unwrap_or(false)
}

fn names(list: Option<Plist>) -> HashSet<String> {
    list.iter().flat_map(Plist::strings).map(str::to_owned).collect()
}

/// A mapping lists pairs of a layer and a colour.
pub(super) fn layer_names(mapping: Plist) -> HashSet<String> {
    let pairs = mapping.as_list().unwrap_or_default().iter();
    pairs.filter_map(|pair| pair.strings().next()).map(str::to_owned).collect()
}
