//! What most of a font's glyphs have is its design, and no fault.
//!
//! A rough or pitted face has specks all over, and some fonts give every glyph a lone point as an
//! anchor. No one glyph can tell.

use std::collections::HashSet;

use super::{Config, Finding, Rule};

/// A rule is describing the design once it names this many glyphs, and this share of them all.
const BOUNDS: [(Rule, usize, f64); 4] = [
    (Rule::Speck, 12, 0.05),
    (Rule::NearCusp, 12, 0.05),
    (Rule::DoubleInflection, 12, 0.05),
    (Rule::StrayPoint, 4, 0.0),
];

/// Takes the findings of one font, which has this many glyphs.
pub(super) fn leave_out(findings: &mut Vec<Finding>, glyphs: u64, config: &Config) {
    for (rule, least, share) in BOUNDS.into_iter().filter(|row| glyphs > 0 && config.grades(row.0))
    {
        // A source has real anchors, so there a lone point is always astray.
        let may_be_design = |it: &Finding| {
            it.rule == rule && (rule != Rule::StrayPoint || it.source_file.is_none())
        };
        let named = findings.iter().filter(|it| may_be_design(it)).map(|finding| &finding.item);
        let count = named.collect::<HashSet<_>>().len();
        if count >= least && count as f64 >= share * glyphs as f64 {
            findings.retain(|finding| !may_be_design(finding));
        }
    }
}
