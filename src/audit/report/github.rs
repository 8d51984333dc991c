//! Workflow commands, which GitHub Actions shows as annotations.

use super::{Report, text};
use crate::audit::Finding;
use crate::error::Printable;

pub(super) fn render(report: &Report) -> String {
    let annotation = |finding: &Finding| {
        let message = format!("{}: {}", text::place(finding), text::account(finding));
        // An SVG element without an id is named after its line.
        let line = finding
            .item
            .as_deref()
            .and_then(|item| item.strip_prefix("line ")?.split(' ').next()?.parse::<u32>().ok());
        let line = line.map_or_else(String::new, |line| format!(",line={line}"));
        let file = property(finding.file.trim_start_matches("./"));
        format!(
            "::{} file={file}{line},title=cuspid {}::{}\n",
            finding.severity,
            finding.rule,
            data(&message)
        )
    };
    report.findings.iter().map(annotation).collect::<String>() + &report.summary() + "\n"
}

/// Without line ends, no text can start a command of its own.
fn data(text: &str) -> String {
    Printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).to_string()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
