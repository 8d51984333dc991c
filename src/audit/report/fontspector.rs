//! A report as the subresults of a check of fontspector.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::groups::{self, Group};
use super::markdown::{NAMED_REPEATS, plain};
use super::{Report, wording};
use crate::audit::{Finding, Severity};
use crate::error::{Error, Printable};

/// In fontspector's order. `Error` is for a check that could not do its work.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub(crate) enum Status {
    Pass,
    Info,
    Warn,
    Fail,
    Error,
}

#[derive(Serialize)]
pub(crate) struct Subresult {
    pub severity: Status,
    /// A profile's overrides match it.
    code: &'static str,
    /// In Markdown.
    message: String,
    metadata: Vec<Value>,
}

impl Subresult {
    fn new(severity: Status, code: &'static str, text: &str) -> Self {
        Self { severity, code, message: plain(text), metadata: Vec::new() }
    }

    pub fn of_problem(problem: &Error) -> Self {
        match problem.is_warning() {
            true => Self::new(Status::Info, "malformed", &problem.to_string()),
            false => Self::new(Status::Error, "unreadable", &problem.to_string()),
        }
    }

    fn of_fault(Group { worst, others }: Group) -> Self {
        let mut text = format!("{}: {}", wording::place(worst), wording::account(worst));
        if !others.is_empty() {
            text += &format!("; also in {}", wording::repeats(worst, &others, NAMED_REPEATS));
        }
        let severity = match worst.severity {
            _ if !worst.counts() => Status::Info,
            Severity::Warning => Status::Warn,
            Severity::Error => Status::Fail,
        };
        let metadata = [worst].into_iter().chain(others).map(metadata).collect();
        Self { metadata, ..Self::new(severity, worst.rule.name(), &text) }
    }
}

/// The worst fault comes first. There is always at least one subresult.
pub(crate) fn subresults(report: &Report) -> Vec<Subresult> {
    let problems = report.errors.iter().chain(&report.warnings).map(Subresult::of_problem);
    let faults = groups::worst_first(&report.findings).into_iter().map(Subresult::of_fault);
    let mut all: Vec<_> = faults.chain(problems).collect();
    if !report.skipped.is_empty() {
        all.push(Subresult::new(Status::Info, "not-examined", &report.summary()));
    } else if all.is_empty() {
        all.push(Subresult::new(Status::Pass, "clean", &report.summary()));
    }
    all
}

fn metadata(finding: &Finding) -> Value {
    let message = Printable(&finding.message).to_string();
    match finding.glyph_id {
        Some(id) => json!({"GlyphProblem": {
            "glyph_name": finding.item,
            "glyph_id": id,
            "position": [finding.x, finding.y],
            "userspace_location": finding.locations.first().and_then(|label| axis_values(label)),
            "message": message,
        }}),
        None => json!({"FontProblem": {"message": message}}),
    }
}

/// The numbers in a label such as `Face wght=650,wdth=80`. `None` if it names only a face.
fn axis_values(label: &str) -> Option<Map<String, Value>> {
    let value = |axis: &str| {
        let (tag, value) = axis.rsplit_once('=')?;
        Some((tag.to_owned(), value.parse::<f64>().ok()?.into()))
    };
    label.rsplit(' ').next()?.split(',').map(value).collect()
}
