//! One line for each finding.

use std::io::{self, Write};

use super::Report;
use crate::audit::{Finding, Severity};
use crate::batch::Unused;
use crate::error::Printable;
use crate::words::{counted, decimal, grouped};

/// Locations named in a line; the rest are counted.
const NAMED_LOCATIONS: usize = 3;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for finding in &report.findings {
        let Finding { file, severity, rule, .. } = finding;
        let line = format!("{file}: {}: {severity}[{rule}]: {}", finding.place(), account(finding));
        writeln!(out, "{}", Printable(&line))?;
    }
    writeln!(out, "{}", summary(report))
}

/// The message, with the coordinates and locations.
pub(super) fn account(finding: &Finding) -> String {
    let mut text = format!("{}, at ({})", finding.message, coordinates(finding));
    let (named, others) = finding.locations.split_at(finding.locations.len().min(NAMED_LOCATIONS));
    if !named.is_empty() {
        text += &format!(" in {}", named.join("; "));
    }
    if !others.is_empty() {
        text += &format!(" and {} more", others.len());
    }
    if finding.masters_clean {
        text += " (every master is clean)";
    }
    text + match finding.unused {
        Some(Unused::NotExported) => " (not exported)",
        Some(Unused::SpareLayer) => " (a spare layer)",
        Some(Unused::Hidden) => " (not displayed)",
        None => "",
    }
}

pub(super) fn coordinates(finding: &Finding) -> String {
    let values = finding.position.map_or(vec![finding.x, finding.y], Vec::from);
    values.into_iter().map(|value| decimal(value, 6)).collect::<Vec<_>>().join(", ")
}

pub(super) fn summary(report: &Report) -> String {
    let [errors, warnings] = [Severity::Error, Severity::Warning]
        .map(|severity| counted(report.count(severity), severity.name()));
    let mut text = format!(
        "{errors} and {warnings} in {} of {}",
        counted(report.segments, "curve"),
        counted(report.files, "file")
    );
    if report.known > 0 {
        text += &format!("; {} more in the baseline", grouped(report.known));
    }
    if !report.errors.is_empty() {
        text += &format!("; {} to read input", counted(report.errors.len() as u64, "failure"));
    }
    if !report.skipped.is_empty() {
        let causes = report.skipped.iter().map(|(cause, &count)| cause.describe(count));
        text += &format!("; not examined: {}", causes.collect::<Vec<_>>().join(", "));
    }
    text
}
