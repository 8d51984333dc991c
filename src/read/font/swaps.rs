//! The glyphs that `GSUB` swaps for alternates in parts of the design space.
//!
//! A dollar sign that loses its bar in heavy weights is never seen there with the bar.

use std::collections::HashMap;

use skrifa::raw::tables::gsub::{Gsub, SingleSubst, SubstitutionSubtables};
use skrifa::raw::tables::layout::{Condition, ConditionSet};
use skrifa::raw::{FontRef, TableProvider};

use crate::glyph::axes::{Shown, Zone};
use crate::limits::SWAP_STEPS;

/// By glyph number. `None` if the table is damaged or too large: every glyph then shows everywhere.
pub(super) fn read(font: &FontRef, axes: usize) -> Option<HashMap<u32, Shown>> {
    let gsub = font.gsub().ok()?;
    let (variations, features) = (gsub.feature_variations()?.ok()?, gsub.feature_list().ok()?);
    let (mut swapped, mut steps) = (HashMap::<u32, Shown>::new(), SWAP_STEPS);
    for record in variations.feature_variation_records() {
        let zone = zone(&record.condition_set(variations.offset_data())?.ok()?, axes, &mut steps)?;
        let Some(changes) = record.feature_table_substitution(variations.offset_data()) else {
            continue;
        };
        let (changes, mut lookups) = (changes.ok()?, Vec::new());
        for change in changes.substitutions() {
            let usual = features.feature_records().get(usize::from(change.feature_index()))?;
            let usual = usual.feature(features.offset_data()).ok()?.lookup_list_indices();
            let here = change.alternate_feature(changes.offset_data()).ok()?.lookup_list_indices();
            steps = steps.checked_sub(1 + here.len() * (1 + usual.len()))?;
            lookups.extend(
                here.iter().filter(|index| !usual.contains(index)).map(|index| index.get()),
            );
        }
        lookups.sort_unstable();
        lookups.dedup();
        for lookup in lookups {
            for [plain, alternate] in pairs(&gsub, lookup, &mut steps)? {
                swapped.entry(plain).or_default().except.push(zone.clone());
                swapped.entry(alternate).or_default().within.push(zone.clone());
            }
        }
    }
    Some(swapped)
}

fn zone(conditions: &ConditionSet, axes: usize, steps: &mut usize) -> Option<Zone> {
    *steps = steps.checked_sub(1 + usize::from(conditions.condition_count()))?;
    let range = |condition| {
        let Ok(Condition::Format1AxisRange(range)) = condition else { return None };
        let ends = [range.filter_range_min_value(), range.filter_range_max_value()];
        let axis = usize::from(range.axis_index());
        (axis < axes).then(|| (axis, ends.map(|end| end.to_f64())))
    };
    conditions.conditions().iter().map(range).collect()
}

/// Each glyph that a lookup replaces by one other, with that other.
fn pairs(gsub: &Gsub, lookup: u16, steps: &mut usize) -> Option<Vec<[u32; 2]>> {
    let lookup = gsub.lookup_list().ok()?.lookups().get(lookup.into()).ok()?;
    let mut pairs = Vec::new();
    let SubstitutionSubtables::Single(tables) = lookup.subtables().ok()? else {
        return Some(pairs);
    };
    for table in tables.iter() {
        let before = pairs.len();
        match table.ok()? {
            SingleSubst::Format1(table) => {
                let shifted =
                    |plain: u32| (plain as u16).wrapping_add_signed(table.delta_glyph_id()).into();
                let covered =
                    table.coverage().ok()?.iter().take(*steps).map(|plain| plain.to_u32());
                pairs.extend(covered.map(|plain| [plain, shifted(plain)]));
            }
            SingleSubst::Format2(table) => {
                let covered = table.coverage().ok()?.iter().zip(table.substitute_glyph_ids());
                pairs.extend(
                    covered.map(|(plain, alternate)| [plain.to_u32(), alternate.get().to_u32()]),
                );
            }
            _ => return None,
        }
        *steps = steps.checked_sub(1 + pairs.len() - before)?;
    }
    Some(pairs)
}
