//! `cuspid audit`

use std::path::{Path, PathBuf};

use super::flags::{self, Reading};
use super::terminal::{self, Progress};
use super::{Status, overwrite};
use crate::audit::{Audit, Baseline, Config, Report, ReportFormat, Rule};
use crate::error::{Error, Result};
use crate::write::{Destination, is_standard_output};

const CONFIG_NAME: &str = "cuspid.toml";

/// Report the faults that a designer would want to mend, with their places and pictures
#[derive(clap::Args)]
#[command(after_help = "Rules:
  of the ink          inside-out, direction, speck, stray-point,
                      duplicate-contour, open-contour
  of masters          incompatible, contour-order, start-point,
                      collapse, kink
  of segments         loop, cusp, fold, near-cusp, double-inflection,
                      spike
  of CAD splines      crossing, gap, tiny-segment, and in STEP and IGES
                      tangent-break
  added by pdq        small-radius, curvature-jump, wavy, close-knots,
                      high-degree, and in DXF tangent-break
  off until selected  overlap, shared-edge, missing-extreme,
                      nearly-smooth, nearly-upright, collinear,
                      short-segment, inflection, retracted-handle,
                      zero-length

Examples:
  cuspid audit fonts/
  cuspid audit fonts/ --also report.html
  cuspid audit fonts/ --select default,inflection --baseline known.json --fail-on warning
  cuspid audit models/ --select pdq --threshold small-radius.radius=0.2
  cuspid audit --explain near-cusp")]
pub(super) struct Arguments {
    /// Files, folders, archives, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "explain")]
    paths: Vec<PathBuf>,

    /// Write the report here: .html, .json, .md or .txt [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// text, json, github, markdown or html, whatever the output's extension
    #[arg(long)]
    format: Option<ReportFormat>,

    /// Write the report here as well, in the format of its extension; may be repeated
    #[arg(long, value_name = "FILE")]
    also: Vec<PathBuf>,

    /// Run only these rules; `default`, `pdq` and `all` stand for several
    #[arg(long, value_name = "RULE,...", value_delimiter = ',')]
    select: Vec<String>,

    /// Do not run these rules
    #[arg(long, value_name = "RULE,...", value_delimiter = ',')]
    ignore: Vec<String>,

    /// Set a threshold, such as near-cusp.radius=2
    #[arg(long, value_name = "RULE.NAME=VALUE,...", value_delimiter = ',', value_parser = flags::parse_assignment)]
    threshold: Vec<(String, f64)>,

    /// Exit with 1 for findings this severe [default: error]
    #[arg(long, value_name = "LEVEL", value_parser = ["error", "warning", "never"])]
    fail_on: Option<String>,

    /// Show only what this earlier JSON report does not have
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Read settings from here [default: the nearest cuspid.toml, from this folder up]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,

    /// Say what a rule finds, why it matters and how to mend it
    #[arg(long, value_name = "RULE", exclusive = true)]
    explain: Option<Rule>,

    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status> {
    if let Some(rule) = arguments.explain {
        terminal::print(rule.explanation())?;
        return Ok(Status::Done);
    }
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let is_printed = is_standard_output(output);
    let format = match arguments.format {
        Some(format) => format,
        None if is_printed => ReportFormat::Text,
        None => format_of(output, ", or give --format")?,
    };
    let config_path = arguments.config.clone().or_else(nearest_config);
    let mut config = configure(config_path.as_deref(), arguments)?;
    let mut outputs = vec![(output, format)];
    for path in &arguments.also {
        outputs.push((path, format_of(path, "")?));
    }
    config.set_pictures(outputs.iter().any(|&(_, format)| format == ReportFormat::Html));
    if let Some(path) = &arguments.baseline {
        config.set_baseline(Baseline::read(path)?);
    }

    let mut plan = Audit::plan(&arguments.paths, &arguments.reading.options())?;
    let settings = [(&arguments.baseline, "the baseline"), (&config_path, "the settings file")];
    let settings = settings.map(|(path, what)| Some((path.as_deref()?, what)));
    let settings: Vec<_> = settings.into_iter().flatten().collect();
    let mut destinations = Vec::new();
    for (path, format) in outputs {
        overwrite::protect(&mut plan, path, &settings)?;
        let created = Destination::create(path).map_err(|error| Error::from(error).in_path(path));
        destinations.push((path, format, created?));
    }

    let report = with_progress(Audit::start(plan, &config)?);
    let failing = config.fail_on.is_some_and(|least| report.fails(least));
    let status = match (report.errors.is_empty(), failing) {
        (false, _) => Status::Failed,
        (true, true) => Status::Findings,
        (true, false) => Status::Done,
    };
    for (path, format, mut destination) in destinations {
        let written = report.write(format, &mut destination).and_then(|()| destination.commit());
        status.despite_closed_pipe(written.map_err(|error| Error::from(error).in_path(path)))?;
    }
    if is_printed { Ok(status) } else { terminal::print_last(&(report.summary() + "\n"), status) }
}

/// Finishes the audit, and tells of each problem with the input as it comes.
fn with_progress(mut audit: Audit) -> Report {
    let mut progress = Progress::new(audit.summary.bytes_total);
    let (mut reported, mut has_more) = (0, true);
    while has_more {
        has_more = audit.advance();
        audit.problems()[reported..].iter().for_each(|error| progress.report(error));
        reported = audit.problems().len();
        progress.set(audit.summary.bytes_done, audit.summary.scanned);
    }
    audit.problems().iter_mut().for_each(|problem| *problem = problem.with_flags());
    let report = audit.finish();
    let late = report.warnings.iter().skip(reported - report.errors.len());
    late.for_each(|warning| progress.report(warning));
    report
}

/// `other_way` ends the message for an unknown extension.
fn format_of(path: &Path, other_way: &str) -> Result<ReportFormat> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm") => Ok(ReportFormat::Html),
        Some("json") => Ok(ReportFormat::Json),
        Some("md" | "markdown") => Ok(ReportFormat::Markdown),
        Some("txt") => Ok(ReportFormat::Text),
        _ => Err(Error::usage(format!("name the report .html, .json, .md or .txt{other_way}"))
            .in_path(path)),
    }
}

pub(super) fn nearest_config() -> Option<PathBuf> {
    let here = std::env::current_dir().unwrap_or_default();
    here.ancestors().map(|folder| folder.join(CONFIG_NAME)).find(|path| path.is_file())
}

/// The file first, then the flags.
fn configure(file: Option<&Path>, arguments: &Arguments) -> Result<Config> {
    let mut config = file.map(Config::read).transpose()?.unwrap_or_default();
    if !arguments.select.is_empty() {
        config.select(&arguments.select)?;
    }
    config.ignore(&arguments.ignore)?;
    for (name, value) in &arguments.threshold {
        config.set_threshold(name, *value)?;
    }
    arguments.fail_on.as_deref().map(|level| config.set_fail_on(level)).transpose()?;
    Ok(config)
}
