//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};
use std::path::is_separator;

use super::groups::{self, Group};
use super::{Report, wording};
use crate::error::Printable;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    // GitHub shows only the first few, so the repeats of a fault wait until every fault has had one.
    let groups = groups::worst_first(&report.findings);
    let repeats = groups.iter().flat_map(|Group { others, .. }| others).copied();
    for finding in groups.iter().map(|group| group.worst).chain(repeats) {
        let message = data(&format!("{}: {}", wording::place(finding), wording::account(finding)));
        let line = finding.line.map_or_else(String::new, |line| format!(",line={line}"));
        // GitHub knows a file by its path in the repository, whatever the system.
        let path = finding.source_file.as_ref().unwrap_or(&finding.file).replace(is_separator, "/");
        let file = property(path.trim_start_matches("./"));
        let (severity, rule) = (finding.severity, finding.rule);
        writeln!(out, "::{severity} file={file}{line},title=cuspid {rule}::{message}")?;
    }
    writeln!(out, "{}", report.summary())
}

/// Without line ends, no text can start a command of its own.
fn data(text: &str) -> String {
    Printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).to_string()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
