//! Runs the rules on one batch.

use std::sync::Arc;

use super::analysis::Analysis;
use super::outline::Outlines;
use super::skipped::{Cause, Skipped};
use super::{Config, Finding};
use crate::batch::Batch;
use crate::error::Error;
use crate::simd::Simd;

/// What became of a batch.
#[derive(Default)]
pub(super) struct Checked {
    pub findings: Vec<Finding>,
    /// How many curved segments were examined.
    pub curves: u64,
    pub skipped: Skipped,
    /// The work that was refused.
    pub errors: Vec<Error>,
}

pub(super) fn check(file: &str, batch: &Batch, config: &Config, simd: Simd) -> Checked {
    let exceptions = config.exceptions_for(file);
    let file: Arc<str> = file.into();
    let outlines = Outlines::new(batch, simd);
    let Checked { mut findings, mut curves, mut skipped, .. } = Checked::default();
    let mut errors = outlines.left_out(&mut skipped);
    outlines.for_each(|outline, item, line| {
        let running = config.running(outline);
        if let Some(unused) = outline.unused.filter(|_| running.iter().next().is_none()) {
            return skipped.add(unused.into(), 1);
        }
        if !outline.is_finite() {
            return skipped.add(Cause::Invalid, outline.segments.len() as u64);
        }
        curves += outline.curves();
        let (analysis, first, mut shared) = (Analysis::of(outline), findings.len(), None);
        for rule in running.iter().filter(|&rule| !exceptions.iter().any(|e| e.covers(rule, item)))
        {
            for fault in rule.check(&analysis, config.thresholds_of(rule), running) {
                let is_refusal = fault.is_refusal && outline.unused.is_none();
                let drawn = config
                    .pictures
                    .then(|| shared.get_or_insert_with(|| Arc::new(outline.clone())).clone());
                let finding = Finding::new(rule, file.clone(), item, outline, fault, drawn);
                if is_refusal {
                    skipped.add(Cause::Refused, 1);
                    errors.push(Error::input(&finding.message).at(finding.place()));
                }
                findings.push(Finding { line, ..finding });
            }
        }
        findings[first..].sort_by_key(|finding| (finding.contour, finding.segment));
    });
    let errors = errors.into_iter().map(|error| error.in_file(&file)).collect();
    Checked { findings, curves, skipped, errors }
}
