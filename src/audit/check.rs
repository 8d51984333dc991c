//! Runs the rules on one part of an input.

use std::sync::Arc;

use super::analysis::Analysis;
use super::config::Exception;
use super::merge::LocationMerger;
use super::outline::{Classifier, Outline, Rows};
use super::skipped::{Cause, Skipped};
use super::{Config, Finding};
use crate::batch::{Batch, Item};
use crate::error::Error;
use crate::glyph::Glyph;
use crate::simd::Simd;

/// Glyphs are drawn until they have this many segments, which are then classified together.
const SEGMENTS_AT_ONCE: usize = 2048;

/// What became of a part.
#[derive(Default)]
pub(super) struct Checked {
    pub findings: Vec<Finding>,
    /// How many curved segments were examined.
    pub curves: u64,
    pub skipped: Skipped,
    /// The work that was refused.
    pub errors: Vec<Error>,
}

pub(super) struct Checker<'a> {
    file: Arc<str>,
    config: &'a Config,
    exceptions: Vec<&'a Exception>,
    simd: Simd,
    checked: Checked,
}

impl<'a> Checker<'a> {
    pub fn new(file: &str, config: &'a Config, simd: Simd) -> Self {
        let exceptions = config.exceptions_for(file);
        Self { file: file.into(), config, exceptions, simd, checked: Checked::default() }
    }

    pub fn check_rows(&mut self, batch: &Batch) {
        let rows = Rows::new(batch, self.simd);
        self.checked.errors.extend(rows.left_out(&mut self.checked.skipped));
        rows.for_each(|outline, item, line| {
            let findings = self.check_outline(outline, item, line);
            self.checked.findings.extend(findings);
        });
    }

    /// Looks at every view of every glyph. A fault that shows in several views is one finding.
    pub fn check_glyphs(&mut self, glyphs: &[Glyph]) {
        let numbered = glyphs.iter().enumerate();
        let mut views = numbered
            .flat_map(|(number, glyph)| glyph.views().enumerate().map(move |view| (number, view)))
            .peekable();
        let (mut classifier, mut merger) = (Classifier::new(self.simd), LocationMerger::default());
        let (mut outlines, mut drawn) = (Vec::new(), Vec::new());
        while views.peek().is_some() {
            let mut segments = 0;
            while segments < SEGMENTS_AT_ONCE
                && let Some((glyph, (rank, view))) = views.next()
            {
                outlines.resize_with(outlines.len().max(drawn.len() + 1), Outline::default);
                let outline = &mut outlines[drawn.len()];
                outline.draw(&view);
                segments += 1 + outline.segments.len();
                drawn.push((glyph, rank, view));
            }
            classifier.classify(&mut outlines[..drawn.len()], &mut self.checked.skipped);
            for ((glyph, rank, view), outline) in drawn.drain(..).zip(&outlines) {
                let sample =
                    glyphs[glyph].layers.is_empty() && outline.medium == crate::batch::Medium::Font;
                for finding in self.check_outline(outline, Some(&view.item), view.item.line) {
                    let finding = Finding { sample: sample.then_some(rank), ..finding };
                    merger.add(glyph, finding, &mut self.checked.findings);
                }
            }
        }
    }

    fn check_outline(
        &mut self,
        outline: &Outline,
        item: Option<&Item>,
        line: Option<u64>,
    ) -> Vec<Finding> {
        let Self { file, config, exceptions, checked, .. } = self;
        let running = config.running(outline);
        if outline.segments.is_empty() {
            return Vec::new();
        }
        if let Some(unused) = outline.unused.filter(|_| running.iter().next().is_none()) {
            checked.skipped.add(unused.into(), 1);
            return Vec::new();
        }
        if !outline.is_finite() {
            checked.skipped.add(Cause::Invalid, outline.curves().max(1));
            return Vec::new();
        }
        checked.curves += outline.curves();
        let (analysis, mut findings, mut shared) = (Analysis::of(outline), Vec::new(), None);
        for rule in running.iter().filter(|&rule| !exceptions.iter().any(|e| e.covers(rule, item)))
        {
            for fault in rule.check(&analysis, config.thresholds_of(rule), running) {
                let is_refusal = fault.is_refusal && outline.unused.is_none();
                let drawn = config
                    .pictures
                    .then(|| shared.get_or_insert_with(|| Arc::new(outline.clone())).clone());
                let finding = Finding::new(rule, file.clone(), item, outline, fault, drawn);
                if is_refusal {
                    checked.skipped.add(Cause::Refused, 1);
                    checked.errors.push(Error::input(&finding.message).at(finding.place()));
                }
                findings.push(Finding { line, ..finding });
            }
        }
        findings.sort_by_key(|finding| (finding.contour, finding.segment));
        findings
    }

    pub fn finish(self) -> Checked {
        let errors =
            self.checked.errors.into_iter().map(|error| error.in_file(&self.file)).collect();
        Checked { errors, ..self.checked }
    }
}
