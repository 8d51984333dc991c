//! `cuspid scan`

use std::fmt::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::Status;
use super::terminal::{self, Progress, counted, grouped};
use crate::error::Result;
use crate::scan::Summary;
use crate::write::{TableFormat, TableWriter, is_standard_output};
use crate::{Group, Options, Simd};

/// Classify every curved segment of fonts and tables
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cuspid scan fonts/                     count the segments by curve and shape
  cuspid scan fonts/ -o out.arrow        and write one row for each
  cuspid scan Font.otf --columns source,class,points -o out.arrow")]
pub(super) struct Arguments {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write the rows here; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The output's format, whatever its extension
    #[arg(long, requires = "output")]
    format: Option<TableFormat>,

    /// Groups of columns: source, class, points
    #[arg(long, value_name = "GROUP,...", value_delimiter = ',', default_value = "source,class")]
    columns: Vec<Group>,

    /// Threads to compute on [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Instruction set: auto, scalar, baseline, avx2 or avx512
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status> {
    let output = arguments.output.as_deref();
    let target = output
        .map(|path| Ok::<_, crate::Error>((path, TableFormat::choose(arguments.format, path)?)));
    let target = target.transpose()?;
    let options = Options {
        columns: if output.is_some() { arguments.columns.clone() } else { vec![Group::Class] },
        simd: arguments.simd,
        threads: arguments.threads,
    };
    let mut scan = crate::scan(&arguments.paths, &options)?;
    let writer = target.map(|(path, format)| TableWriter::create(path, format, &scan.schema()));
    let mut writer = writer.transpose()?;

    let mut progress = Progress::new(scan.summary.bytes_total);
    let mut problems = 0;
    while let Some(next) = scan.next() {
        match (next, &mut writer) {
            (Ok(batch), Some(writer)) => writer.write(&batch)?,
            (Ok(_), None) => {}
            (Err(problem), _) => {
                progress.report(&problem);
                problems += 1;
            }
        }
        progress.set(scan.summary.bytes_done, scan.summary.rows);
    }
    writer.map(TableWriter::finish).transpose()?;
    drop(progress);

    let table = count_table(&scan.summary, problems);
    let status = if problems == 0 { Status::Done } else { Status::Failed };
    if output.is_some_and(is_standard_output) {
        terminal::note(&table);
    } else if status == Status::Done {
        terminal::print(&table)?;
    } else {
        // A closed pipe must not hide the failure.
        let _ = terminal::print(&table);
    }
    Ok(status)
}

fn count_table(summary: &Summary, problems: u64) -> String {
    let mut text = String::new();
    for (curve, shape, count) in summary.counts.iter() {
        if text.is_empty() {
            let _ = writeln!(text, "{:<10} {:<16} {:>14}", "curve", "shape", "segments");
        }
        let _ = writeln!(text, "{curve:<10} {shape:<16} {:>14}", grouped(count));
    }
    text += &format!("{} in {}", counted(summary.rows, "segment"), counted(summary.files, "file"));
    if summary.passed_over > 0 {
        text += &format!("; {} passed over", counted(summary.passed_over, "other file"));
    }
    if problems > 0 {
        text += &format!("; {}", counted(problems, "error"));
    }
    text + "\n"
}
