//! Runs the rules on one part of an input.

use std::sync::Arc;

use super::analysis::Analysis;
use super::config::Exception;
use super::finding::Picture;
use super::merge::LocationMerger;
use super::origin::Origin;
use super::outline::{Classifier, Outline, Rows, Unbuilt};
use super::rules::{Fault, grade};
use super::skipped::{Cause, Skipped};
use super::{Config, Finding, Rule};
use crate::batch::Batch;
use crate::error::Error;
use crate::glyph::Glyph;
use crate::limits::COMPONENT_POINTS;
use crate::simd::Simd;

/// Glyphs are drawn until they have this many segments, which are then classified together.
const SEGMENTS_AT_ONCE: usize = 2048;

/// What became of a part.
#[derive(Default)]
pub(super) struct Checked {
    pub file: Arc<str>,
    pub findings: Vec<Finding>,
    /// How many curved segments were examined.
    pub curves: u64,
    pub glyphs: u64,
    pub skipped: Skipped,
    /// The work that was refused.
    pub errors: Vec<Error>,
}

/// A finding at one location, with what it takes to know it at others.
pub(super) struct Judged {
    pub finding: Finding,
    /// The numbers of the contours and segments that mark it.
    pub segments: Vec<(i32, i64)>,
    pub must_persist: bool,
}

pub(super) struct Checker<'a> {
    config: &'a Config,
    exceptions: Vec<&'a Exception>,
    simd: Simd,
    checked: Checked,
}

impl<'a> Checker<'a> {
    pub fn new(file: &str, config: &'a Config, simd: Simd) -> Self {
        let checked = Checked { file: file.into(), ..Checked::default() };
        Self { config, exceptions: config.exceptions_for(file), simd, checked }
    }

    pub fn check_rows(&mut self, batch: &Batch) {
        let rows = Rows::new(batch, self.simd);
        self.checked.errors.extend(rows.left_out(&mut self.checked.skipped));
        rows.for_each(|outline, item, line| {
            self.checked.glyphs += u64::from(outline.is_glyph);
            let found = self.check_outline(outline, Origin::Rows { item, line });
            self.checked.findings.extend(found.into_iter().map(|judged| judged.finding));
        });
    }

    /// Looks at every view of every glyph. A fault that shows in several views is one finding.
    pub fn check_glyphs(&mut self, glyphs: &[Glyph]) {
        self.checked.glyphs += glyphs.iter().filter(|glyph| glyph.is_shown()).count() as u64;
        let mut views =
            glyphs.iter().flat_map(|it| it.views().map(move |view| (it, view))).peekable();
        let (mut classifier, mut merger) = (Classifier::new(self.simd), LocationMerger::default());
        let (mut outlines, mut drawn, mut current) = (Vec::new(), Vec::new(), std::ptr::null());
        while views.peek().is_some() {
            let mut segments = 0;
            while segments < SEGMENTS_AT_ONCE
                && let Some((glyph, view)) = views.next()
            {
                outlines.resize_with(outlines.len().max(drawn.len() + 1), Outline::default);
                let outline = &mut outlines[drawn.len()];
                outline.draw(&view);
                segments += 16 + outline.segments.len();
                drawn.push((glyph, view));
            }
            classifier.classify(&mut outlines[..drawn.len()], &mut self.checked.skipped);
            for ((glyph, view), outline) in drawn.drain(..).zip(&mut outlines) {
                if !std::ptr::eq(std::mem::replace(&mut current, glyph), glyph) {
                    merger.finish(&mut self.checked.findings);
                }
                let origin = Origin::Glyph { glyph, view: &view };
                if self.config.looks_at_ink(outline)
                    && let Err(cause) = outline.compose(glyph, &view)
                {
                    self.note_unbuilt(cause, outline, origin);
                }
                merger.add(self.check_outline(outline, origin), outline.location_kind.is_some());
            }
        }
        merger.finish(&mut self.checked.findings);
    }

    fn note_unbuilt(&mut self, cause: Unbuilt, outline: &Outline, origin: Origin) {
        match cause {
            Unbuilt::NeedsEditor => self.checked.skipped.add(Cause::Ink, 1),
            Unbuilt::TooLarge => {
                let cause =
                    format!("its components have more points than the limit of {COMPONENT_POINTS}");
                self.refuse(outline, origin.error(Error::input(cause)));
            }
        }
    }

    fn refuse(&mut self, outline: &Outline, error: Error) {
        if outline.unused.is_none() {
            self.checked.skipped.add(Cause::Refused, 1);
            self.checked.errors.push(error);
        }
    }

    fn check_outline(&mut self, outline: &Outline, origin: Origin) -> Vec<Judged> {
        let (running, mut found) = (self.config.running(outline), Vec::new());
        if outline.segments.is_empty() {
            return found;
        }
        if let Some(unused) = outline.unused.filter(|_| running.iter().next().is_none()) {
            self.checked.skipped.add(unused.into(), 1);
            return found;
        }
        if !outline.is_finite() {
            self.checked.skipped.add(Cause::Invalid, outline.curves().max(1));
            return found;
        }
        self.checked.curves += outline.curves();
        let (analysis, mut drawn) = (Analysis::of(outline, self.simd), None);
        for rule in running.iter() {
            if self.exceptions.iter().any(|exception| exception.covers(rule, origin.item())) {
                continue;
            }
            for fault in rule.check(&analysis, self.config.thresholds_of(rule), running) {
                found.extend(self.judge(rule, fault, &analysis, origin, &mut drawn));
            }
        }
        if analysis.is_too_tangled() {
            self.refuse(
                outline,
                origin.error(Error::input("its contours are too tangled to fill")),
            );
        }
        found.sort_by_key(|judged| (judged.finding.contour, judged.finding.segment));
        found
    }

    /// `drawn` is the copy of the outline that its pictures share.
    fn judge(
        &mut self,
        rule: Rule,
        fault: Fault,
        analysis: &Analysis,
        origin: Origin,
        drawn: &mut Option<Arc<Outline>>,
    ) -> Option<Judged> {
        let (outline, is_graded) = (analysis.outline, self.config.grades(rule));
        let severity = if is_graded { grade(rule, &fault, analysis)? } else { rule.severity() };
        let mut finding =
            Finding::new(rule, self.checked.file.clone(), origin.item(), outline, &fault);
        finding.severity = severity;
        origin.complete(&mut finding, outline.contour_of(fault.index).component);
        if fault.is_refusal {
            self.refuse(outline, Error::input(&finding.message).at(super::report::place(&finding)));
        }
        let numbers =
            |&index: &usize| (outline.segments[index].contour, outline.segments[index].number);
        let marks = [fault.index].into_iter().chain(fault.rim.iter().copied());
        let segments =
            marks.filter(|_| outline.location_kind.is_some()).map(|it| numbers(&it)).collect();
        let must_persist = is_graded && fault.must_persist;
        if self.config.pictures {
            let outline = drawn.get_or_insert_with(|| Arc::new(outline.clone())).clone();
            finding.picture = Some(Box::new(Picture { outline, fault }));
        }
        Some(Judged { finding, segments, must_persist })
    }

    pub fn finish(self) -> Checked {
        let errors = self
            .checked
            .errors
            .into_iter()
            .map(|error| error.in_file(&self.checked.file))
            .collect();
        Checked { errors, ..self.checked }
    }
}
