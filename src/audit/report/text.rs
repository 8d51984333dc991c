//! One line for each fault, and one more for its repeats.

use std::io::{self, Write};

use super::groups::{self, Group};
use super::{Report, wording};
use crate::audit::Finding;
use crate::error::Printable;

/// Repeats that are named; the rest are counted.
const NAMED_REPEATS: usize = 40;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for Group { worst, others } in groups::worst_first(&report.findings) {
        let Finding { file, severity, rule, .. } = worst;
        let file = wording::source(worst).unwrap_or_else(|| file.to_string());
        let line = format!(
            "{file}: {}: {severity}[{rule}]: {}",
            wording::place(worst),
            wording::account(worst)
        );
        writeln!(out, "{}", Printable(&line))?;
        if !others.is_empty() {
            writeln!(
                out,
                "{}",
                Printable(&format!(
                    "  also in {}",
                    wording::repeats(worst, &others, NAMED_REPEATS)
                ))
            )?;
        }
    }
    writeln!(out, "{}", report.summary())
}
