//! An earlier report, whose findings need not be shown again.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use serde::Deserialize;

use super::Report;
use crate::error::Error;

/// The findings of an earlier JSON report. Parse one from the report's text.
#[derive(Clone, Debug)]
pub struct Baseline(Vec<Known>);

#[derive(Deserialize)]
struct Stored {
    findings: Vec<Known>,
}

#[derive(Clone, Debug, Deserialize)]
struct Known {
    rule: String,
    file: String,
    item: Option<String>,
    contour: Option<i32>,
    segment: i64,
    x: Option<f64>,
    y: Option<f64>,
}

impl FromStr for Baseline {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self, Error> {
        let stored: Stored = serde_json::from_str(json.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::usage(format!("not an audit's JSON report: {error}")))?;
        Ok(Self(stored.findings))
    }
}

/// `./fonts//a.otf` and `fonts\a.otf` are the same file, wherever the report was made.
fn plain(path: &str) -> PathBuf {
    Path::new(&path.replace('\\', "/"))
        .components()
        .filter(|part| *part != Component::CurDir)
        .collect()
}

impl Report {
    /// Drops the findings that `baseline` has, and counts them in [`Report::known`].
    ///
    /// Editing a glyph renumbers its segments, and moving it changes their places, so a finding is
    /// known if either is the same. Each earlier finding excuses one.
    pub fn remove_known(&mut self, baseline: &Baseline) {
        let mut excused = vec![false; self.findings.len()];
        let mut used = vec![false; baseline.0.len()];
        for by_place in [true, false] {
            let mark = |contour: Option<i32>, segment: i64, x: f64, y: f64| match by_place {
                true => [x.to_bits(), y.to_bits()],
                false => [contour.unwrap_or(-1) as u64, segment as u64],
            };
            let mut unused: HashMap<_, Vec<usize>> = HashMap::new();
            for (index, known) in baseline.0.iter().enumerate().filter(|&(index, _)| !used[index]) {
                let mark = mark(
                    known.contour,
                    known.segment,
                    known.x.unwrap_or(f64::NAN),
                    known.y.unwrap_or(f64::NAN),
                );
                unused
                    .entry((known.rule.as_str(), plain(&known.file), known.item.as_deref(), mark))
                    .or_default()
                    .push(index);
            }
            for (found, excused) in
                self.findings.iter().zip(&mut excused).filter(|(_, excused)| !**excused)
            {
                let key = (
                    found.rule.name(),
                    plain(&found.file),
                    found.item.as_deref(),
                    mark(found.contour, found.segment, found.x, found.y),
                );
                if let Some(index) = unused.get_mut(&key).and_then(Vec::pop) {
                    (used[index], *excused) = (true, true);
                }
            }
        }
        self.known += excused.iter().filter(|&&excused| excused).count() as u64;
        let mut excused = excused.into_iter();
        self.findings.retain(|_| excused.next() != Some(true));
    }
}
