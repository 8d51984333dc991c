//! TrueType glyphs that are made of other glyphs.

use skrifa::GlyphId;
use skrifa::raw::FontRead;
use skrifa::raw::tables::glyf::{Anchor, CompositeGlyph, CompositeGlyphFlags as Flags, Transform};

use super::budget::Budget;
use super::gvar::Variations;
use super::outlines::Deltas;
use super::tables;
use crate::batch::matrix::{IDENTITY, apply};
use crate::error::{Error, Result};
use crate::glyph::{Component, Drawing, Rounding};

pub(super) fn read(
    glyph: GlyphId,
    data: &[u8],
    variations: Option<&mut Variations>,
    budget: &Budget,
    default: &mut Drawing,
) -> Result<Deltas> {
    // For each component, the map that its offset and the offset's deltas go through.
    let mut offset_maps = Vec::new();
    let mut is_complete = false;
    for stored in CompositeGlyph::read(data.into())?.components() {
        let Transform { xx, yx, xy, yy } = stored.transform;
        let [a, b, c, d] = [xx, yx, xy, yy].map(|value| value.to_f64());
        let scaling = Flags::SCALED_COMPONENT_OFFSET | Flags::UNSCALED_COMPONENT_OFFSET;
        let is_scaled = stored.flags & scaling == Flags::SCALED_COMPONENT_OFFSET;
        let offset_map = if is_scaled { [a, b, c, d, 0.0, 0.0] } else { IDENTITY };
        let transform = match stored.anchor {
            Anchor::Offset { x, y } => {
                let [e, f] = apply(offset_map, [x, y].map(f64::from));
                Some([a, b, c, d, e, f])
            }
            Anchor::Point { .. } => None,
        };
        let base = stored.glyph.to_u32().to_string().into();
        default.components.push(Component { base, transform });
        offset_maps.push(offset_map);
        is_complete = !stored.flags.contains(Flags::MORE_COMPONENTS);
    }
    if !is_complete {
        return Err(Error::input("its list of components is cut short"));
    }

    let mut deltas = Deltas::new(Rounding::Single);
    if let Some(variations) = variations {
        let count = offset_maps.len();
        let contours: Vec<_> = (0..count).map(|index| index..index + 1).collect();
        let points = vec![[0.0; 2]; count];
        let read =
            variations.for_each_region(glyph, &contours, &points, budget, |region, moves| {
                deltas.push(
                    region,
                    offset_maps.iter().zip(moves).map(|(&map, p)| apply(map, p)).collect(),
                )
            });
        read.map_err(|error| error.at(tables::place(variations.tag)))?;
    }
    Ok(deltas)
}
