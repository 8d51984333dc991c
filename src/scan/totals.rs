//! Joins the totals of an input's parts.

use arrow::array::RecordBatch;

use super::pipeline::{self, Step, Steps};
use super::plan::Plan;
use crate::columns::Rows;
use crate::columns::totals::{self, Total};
use crate::error::Result;
use crate::options::By;

/// The input whose parts are coming in.
#[derive(Default)]
struct OpenInput {
    total: Total,
    has_rows: bool,
    is_passed_over: bool,
}

pub(super) fn run(plan: Plan, by: By) -> Steps<Rows> {
    let (simd, mut open) = (plan.options.simd, OpenInput::default());
    let steps = pipeline::run(plan, move |entry, part| {
        let (rows, rest) = totals::of_batch(&part.batch, &entry.name, by, simd)?;
        Ok((rows.in_file(&entry.name), rest))
    });
    Box::new(steps.map(move |Step { value, mut problems, bytes, passed_over, ends }| {
        open.total.note(&problems);
        open.is_passed_over |= passed_over;
        let mut value = value.map(|(rows, rest)| {
            open.total += &rest;
            open.total.note(&rows.problems);
            open.has_rows |= rows.record.num_rows() > 0;
            rows
        });
        match ends.as_ref().and_then(|file| std::mem::take(&mut open).last_row(file, by)) {
            Some(Ok(record)) => {
                value = Some(Rows { record, scanned: 0, counts: None, problems: Vec::new() })
            }
            failure => problems.extend(failure.and_then(Result::err)),
        }
        Step { value, problems, bytes, passed_over, ends }
    }))
}

impl OpenInput {
    /// It has what belongs to no other row. Every input gets at least one.
    fn last_row(self, file: &str, by: By) -> Option<Result<RecordBatch>> {
        let is_needed = !(self.total.is_empty() && (self.has_rows || self.is_passed_over));
        is_needed.then(|| totals::record(file, &[self.total], by))
    }
}
