//! Audits a whole glyph, across its design space if it has one.
//!
//! The search looks at the nodes of the glyph's [`grid`](super::grid), and then along its lines wherever the form
//! of the ink may change. A fault that it sights is then followed to its worst, and to its ends.

mod masters;
mod refine;
mod search;
mod strip;

use self::search::Search;
use super::check::Checker;
use super::merge::LocationMerger;
use super::skipped::Cause;
use crate::glyph::{Design, Glyph, Sample, View};

impl Checker<'_> {
    pub(super) fn check_glyph(&mut self, glyph: &Glyph) {
        self.checked.glyphs += u64::from(glyph.is_shown());
        let config = self.config;
        let is_examined =
            |design: &&Design| !config.running_on_glyph(design.item.unused).is_empty();
        let mut searches: Vec<_> =
            glyph.designs.iter().filter(is_examined).map(|it| Search::new(glyph, it)).collect();
        let mut merger = LocationMerger::default();

        // The first release looked at the font's samples, and a rule that is named reports what it did.
        let wants_all = !searches.is_empty() && config.wants_all_samples();
        let is_wanted = |sample: &&Sample| {
            let search =
                searches.iter().find(|it| std::ptr::eq(it.design, &glyph.designs[sample.design]));
            wants_all || search.is_none_or(|search| search.needs(sample))
        };
        let samples: Vec<View> =
            glyph.samples.iter().filter(is_wanted).filter_map(|it| glyph.sample_view(it)).collect();
        for view in glyph.layer_views().chain(samples) {
            let look = self.look(glyph, &view);
            let search = view.site.and_then(|(design, _)| {
                searches.iter_mut().find(|it| std::ptr::eq(it.design, design))
            });
            search.into_iter().for_each(|search| search.note(&view, &self.outline, &look));
            merger.add(look.found, &view);
        }

        let mut of_masters = Vec::new();
        for search in &mut searches {
            of_masters.extend(search.check_masters(self));
            search.run(self, &mut merger);
            let cause = match search.design.interpolates() {
                false => Some(Cause::BetweenMasters),
                true => search.is_partial().then_some(Cause::DesignSpace),
            };
            cause.into_iter().for_each(|cause| self.checked.skipped.add(cause, 1));
        }
        self.checked.findings.append(&mut of_masters);
        for merged in merger.finish() {
            let is_its_own = |it: &&mut Search| {
                merged.site.as_ref().is_some_and(|site| std::ptr::eq(it.design, site.0))
            };
            let finding = match searches.iter_mut().find(is_its_own) {
                Some(search) => search.refine(merged, self),
                None => Some(merged.finding),
            };
            self.checked.findings.extend(finding);
        }
    }
}
