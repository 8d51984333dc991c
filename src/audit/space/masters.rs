//! Runs the rules of masters on one design, and turns their faults into findings.

use super::search::Search;
use crate::audit::analysis::links::Masters;
use crate::audit::check::Checker;
use crate::audit::origin::Origin;
use crate::audit::rules::{MasterFault, Where};
use crate::audit::{Finding, Rule};
use crate::batch::LocationKind;
use crate::glyph::StoredMaster;

/// A rule reports this many faults of one glyph at most, the worst.
const FAULTS_PER_RULE: usize = 32;

impl Search<'_> {
    pub fn check_masters(&mut self, checker: &mut Checker) -> Vec<Finding> {
        let running = checker.config.running_on_glyph(self.design.item.unused);
        let rules = running.iter().filter(|&rule| {
            rule.is_of_masters() && !checker.excuses(rule, Some(&self.design.item))
        });
        let (mut masters, mut faults) = (None, Vec::new());
        for rule in rules {
            let masters =
                masters.get_or_insert_with(|| Masters::new(self.glyph, self.design, &self.grid));
            let mut found = rule.check_masters(masters, checker.config.thresholds_of(rule));
            found.retain(|fault| !self.claims.covers(fault.parts[0]));
            found.iter().for_each(|fault| self.claims.add(rule, &fault.parts));
            faults.extend(found.into_iter().take(FAULTS_PER_RULE).map(|fault| (rule, fault)));
        }
        faults.into_iter().filter_map(|(rule, fault)| self.finding(rule, fault, checker)).collect()
    }

    fn stored_at(&self, location: &[f64]) -> Option<&StoredMaster> {
        self.design.stored_masters().iter().find(|master| master.location == location)
    }

    fn finding(&self, rule: Rule, fault: MasterFault, checker: &mut Checker) -> Option<Finding> {
        let MasterFault { parts, place, size, words } = fault;
        let (line, worst, range) = match place {
            Where::Master(location) => {
                let view = self.design.master_view(self.stored_at(&location)?);
                return checker.judge_at(self.glyph, &view, rule, parts[0], size, words.text);
            }
            Where::Line { line, worst, range } => (line, self.grid.along(line, worst), range),
        };
        let blamed = words.blamed.map(|node| &self.grid.nodes[node].location);
        let stored = blamed.and_then(|location| self.stored_at(location));
        let name = stored
            .and_then(|master| master.item.variant.clone())
            .or_else(|| Some(self.typeable(blamed?)[1].0.clone()));
        let default = self.design.axes.default_label();
        let text = match name.map(|name| crate::audit::report::shortened(&name, &default)) {
            Some(name) if name.ends_with("the default") => format!("{} {name} master", words.text),
            Some(name) => format!("{} the master {name}", words.text),
            None => words.text,
        };

        let [(label, location), _] = self.typeable(&worst);
        // In a warped space, no values that a user can type may lead there.
        if location.iter().zip(&worst).any(|(a, b)| (a - b).abs() > 0.1) {
            return None;
        }
        let view = self.design.view(&location, LocationKind::Between, Some(label))?;
        let mut finding = checker.judge_at(self.glyph, &view, rule, parts[0], size, text)?;
        if let Some(master) = stored {
            Origin::Glyph { glyph: self.glyph, view: &self.design.master_view(master) }
                .name_source(&mut finding);
        }
        let [a, b] = range.map(|share| self.grid.along(line, share)[line.axis]);
        self.describe_ranges(&mut finding, &worst, &[(line.axis, [a.min(b), a.max(b)])], checker);
        Some(finding)
    }
}
