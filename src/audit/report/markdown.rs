//! A summary for a pull request or a CI job.

use std::io::{self, Write};

use super::groups::{self, Group};
use super::{Report, wording};
use crate::error::{Error, Printable};
use crate::words::counted;

/// GitHub takes a job summary of 1 MiB at most, and nobody reads more than this.
const ROWS: usize = 200;
pub(super) const NAMED_REPEATS: usize = 12;
const PROBLEMS: usize = 20;
const ADVICE: &str = "The worst come first, each with its repeats. `cuspid audit --explain RULE` says how to \
    mend one, and the HTML report draws it.";

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "## cuspid audit\n\n{}.", report.summary())?;
    let groups = groups::worst_first(&report.findings);
    if !groups.is_empty() {
        writeln!(out, "\n{ADVICE}\n\n| Severity | Rule | Where | Fault |\n|---|---|---|---|")?;
    }
    for Group { worst, others } in groups.iter().take(ROWS) {
        let file = wording::source(worst).unwrap_or_else(|| worst.file.to_string());
        let text = if wording::is_of_spline(worst) { with_entities } else { plain };
        let [place, file, mut fault] =
            [wording::place(worst), file, wording::account(worst)].map(|it| text(&it));
        if !others.is_empty() {
            fault +=
                &format!("<br>Also in {}", text(&wording::repeats(worst, others, NAMED_REPEATS)));
        }
        writeln!(
            out,
            "| {} | `{}` | **{place}**<br>{file} | {fault} |",
            worst.severity, worst.rule
        )?;
    }
    if let Some(rest @ 1..) = groups.len().checked_sub(ROWS) {
        writeln!(out, "\nThe other formats also have {}.", counted(rest as u64, "lesser fault"))?;
    }
    write_problems("Input that could not be read", &report.errors, out)?;
    write_problems("Warnings about the input", &report.warnings, out)
}

fn write_problems(title: &str, problems: &[Error], out: &mut dyn Write) -> io::Result<()> {
    if !problems.is_empty() {
        writeln!(out, "\n### {title}\n")?;
    }
    for problem in problems.iter().take(PROBLEMS) {
        writeln!(out, "- {}", plain(&problem.to_string()))?;
    }
    match problems.len().checked_sub(PROBLEMS) {
        Some(rest @ 1..) => writeln!(out, "- and {rest} more"),
        _ => Ok(()),
    }
}

/// As [`plain`], but a STEP entity such as `#12` is code, so that it can be copied into a search.
fn with_entities(text: &str) -> String {
    let word = |word: &str| {
        let entity = word.trim_end_matches([',', ';']);
        match entity.strip_prefix("\\#\u{2060}").filter(|digits| digits.parse::<u64>().is_ok()) {
            Some(digits) => format!("`#{digits}`{}", &word[entity.len()..]),
            None => word.to_owned(),
        }
    };
    plain(text).split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// Text that starts no markup. A word joiner keeps GitHub from finding mentions, references, emoji
/// and links, which it looks for after escapes are undone.
pub(super) fn plain(text: &str) -> String {
    let text = Printable(text).to_string().replace("www.", "www\u{2060}.");
    let mut escaped = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        // A terminal shows the escapes, so none is added that Markdown does not need.
        let is_markup = match c {
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            '+' | '-' | '=' => at == 0,
            _ => r"\`*[]<>|~$&#".contains(c),
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(c);
        // The number of a line is left to be copied.
        if "@#".contains(c)
            || (c == ':' && !after.starts_with(' ') && after.parse::<u64>().is_err())
        {
            escaped.push('\u{2060}');
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_could_be_markup_is_escaped() {
        assert_eq!(
            super::plain("!, f_f_i: at (-1, 2), a.glif:12"),
            "!, f_f_i: at (-1, 2), a.glif:12"
        );
        assert_eq!(super::plain("- _a_ ![b] :c:"), "\\- \\_a\\_ !\\[b\\] :\u{2060}c:\u{2060}");
    }
}
