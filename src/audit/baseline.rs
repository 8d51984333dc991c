//! An earlier report, whose findings need not be shown again.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use serde::Deserialize;

use super::Finding;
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

/// A rule, a file, an item, and either a place or a contour and segment.
type Key = (String, PathBuf, Option<String>, Mark);

#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Place([Option<u64>; 2]),
    Segment(Option<i32>, i64),
}

impl Known {
    fn of(finding: &Finding) -> Self {
        let &Finding { contour, segment, x, y, .. } = finding;
        let (rule, file) = (finding.rule.to_string(), finding.file.to_string());
        Self { rule, file, item: finding.item.clone(), contour, segment, x: Some(x), y: Some(y) }
    }

    /// Editing a glyph renumbers its segments, and moving it changes their places, so a finding is
    /// known if either is the same.
    fn keys(&self) -> [Key; 2] {
        let place = Mark::Place([self.x, self.y].map(|value| value.map(f64::to_bits)));
        [place, Mark::Segment(self.contour, self.segment)]
            .map(|mark| (self.rule.clone(), plain(&self.file), self.item.clone(), mark))
    }
}

/// A baseline in use. Each of its findings excuses one.
pub(super) struct Excuses {
    by_key: HashMap<Key, Vec<usize>>,
    used: Vec<bool>,
}

impl Excuses {
    pub fn new(baseline: &Baseline) -> Self {
        let mut by_key: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, known) in baseline.0.iter().enumerate() {
            known.keys().into_iter().for_each(|key| by_key.entry(key).or_default().push(index));
        }
        Self { by_key, used: vec![false; baseline.0.len()] }
    }

    pub fn has_place_of(&self, finding: &Finding) -> bool {
        self.by_key.contains_key(&Known::of(finding).keys()[0])
    }

    /// Matches by place first, so that a new fault cannot take the number of an old one.
    pub fn remove_known(mut self, findings: &mut Vec<Finding>) {
        for pass in 0..2 {
            findings.retain(|finding| {
                let Some(candidates) = self.by_key.get_mut(&Known::of(finding).keys()[pass]) else {
                    return true;
                };
                let unused =
                    std::iter::from_fn(|| candidates.pop()).find(|&index| !self.used[index]);
                unused.map(|index| self.used[index] = true).is_none()
            });
        }
    }
}
