//! An earlier report, whose findings need not be shown again.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use serde::Deserialize;

use super::config::read_settings;
use super::rules::RuleSet;
use super::{Finding, Rule};
use crate::error::Error;

/// The findings of an earlier JSON report. Read one from a file, or parse the report's text.
#[derive(Clone, Debug)]
pub struct Baseline {
    index: Arc<Index>,
    /// About the file that it was read from.
    pub(super) warning: Option<Error>,
}

#[derive(Deserialize)]
struct Stored<'a> {
    #[serde(borrow)]
    findings: Vec<Known<'a>>,
    /// All the rules that its release had. The first release did not list them.
    rules: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Known<'a> {
    #[serde(borrow)]
    rule: Cow<'a, str>,
    #[serde(borrow)]
    file: Cow<'a, str>,
    item: Option<String>,
    contour: Option<i32>,
    segment: i64,
    x: Option<f64>,
    y: Option<f64>,
}

/// Editing a glyph renumbers its segments, and moving it changes their places, so a finding is known
/// if either is the same. Each known finding therefore has two keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    file: usize,
    item: Option<usize>,
    rule: Rule,
    mark: Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    /// The bits of x and y.
    Place([u64; 2]),
    Segment(Option<i32>, i64),
}

#[derive(Debug, Default)]
struct Index {
    /// A number for each name of a file or an item.
    numbers: HashMap<String, usize>,
    /// Sorted. Each key has the number of its finding.
    keys: Vec<(Key, usize)>,
    /// The rules that existed when it was made.
    rules: RuleSet,
}

impl Baseline {
    /// Reads a JSON report, in any encoding that a shell may have saved it in.
    ///
    /// # Errors
    /// If it cannot be read, or is no such report.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (baseline, warning) = read_settings(path.as_ref(), Self::from_str)?;
        Ok(Self { warning, ..baseline })
    }
}

impl FromStr for Baseline {
    type Err = Error;

    fn from_str(json: &str) -> Result<Self, Error> {
        let stored: Stored = serde_json::from_str(json.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::usage(format!("not an audit's JSON report: {error}")))?;
        let existed = |rule: &Rule| match &stored.rules {
            Some(names) => names.iter().any(|name| name == rule.name()),
            None => rule.is_of_first_release(),
        };
        let rules = Rule::ALL.iter().copied().filter(existed).collect();
        let mut index = Index { rules, ..Index::default() };
        // A rule of a later release can match no finding of this one.
        let findings = stored.findings.iter().filter_map(|k| Some((k, k.rule.parse().ok()?)));
        for (number, (known, rule)) in findings.enumerate() {
            let file = index.number(&plain(&known.file));
            let place = Mark::place(known.x.unwrap_or(f64::NAN), known.y.unwrap_or(f64::NAN));
            for mark in [place, Mark::Segment(known.contour, known.segment)] {
                let item = mark.item(known.item.as_deref()).map(|name| index.number(name));
                index.keys.push((Key { file, item, rule, mark }, number));
            }
        }
        index.keys.sort_unstable();
        Ok(Self { index: Arc::new(index), warning: None })
    }
}

impl Mark {
    fn place(x: f64, y: f64) -> Self {
        // Tools that rewrite JSON may drop the sign of a zero.
        Self::Place([x, y].map(|value| (value + 0.0).to_bits()))
    }

    /// An element without a name is called after its line, which any edit above it changes. So that
    /// name is no part of a place.
    fn item(self, name: Option<&str>) -> Option<&str> {
        let is_made_up = |name: &str| {
            let numbers = name.strip_prefix("line ").map(|rest| rest.split(" #"));
            numbers.is_some_and(|mut numbers| numbers.all(|number| number.parse::<u64>().is_ok()))
        };
        name.filter(|name| !(matches!(self, Self::Place(_)) && is_made_up(name)))
    }
}

/// `./fonts//a.otf` and `fonts\a.otf` are the same file, wherever the report was made.
fn plain(path: &str) -> String {
    let parts = path.split(['/', '\\']).enumerate();
    let kept = parts.filter(|&(at, part)| part != "." && (at == 0 || !part.is_empty()));
    kept.map(|(_, part)| part).collect::<Vec<_>>().join("/")
}

/// What the first release called this file. It named a zipped STEP file or UFO after the archive,
/// and put U+FFFD for a byte that is not UTF-8.
fn first_release_name(name: &str) -> String {
    let end = name.to_ascii_lowercase().find(".zip/").map_or(name.len(), |at| at + ".zip".len());
    let mut pieces = name[..end].split(r"\x");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| text + "\u{fffd}" + piece.get(2..).unwrap_or_default())
}

impl Index {
    fn number(&mut self, name: &str) -> usize {
        let next = self.numbers.len();
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), next);
            next
        })
    }
}

/// A baseline in use. Each of its findings excuses one.
pub(super) struct BaselineMatcher {
    index: Arc<Index>,
    /// The latest file and its number, since findings come file by file.
    file: (Arc<str>, Option<usize>),
}

impl BaselineMatcher {
    pub fn new(baseline: &Baseline) -> Self {
        Self { index: baseline.index.clone(), file: ("".into(), None) }
    }

    /// Where the run of this finding's key starts among the keys.
    fn find(&mut self, finding: &Finding, mark: Mark) -> Option<usize> {
        let Index { numbers, keys, .. } = &*self.index;
        if self.file.0 != finding.file {
            let names = [plain(&finding.file), plain(&first_release_name(&finding.file))];
            let number = names.iter().find_map(|name| numbers.get(name).copied());
            self.file = (finding.file.clone(), number);
        }
        let item = match mark.item(finding.item.as_deref()) {
            Some(name) => Some(*numbers.get(name)?),
            None => None,
        };
        let key = Key { file: self.file.1?, item, rule: finding.rule, mark };
        let start = keys.partition_point(|(other, _)| *other < key);
        (keys.get(start)?.0 == key).then_some(start)
    }

    pub fn predates(&self, rule: Rule) -> bool {
        !self.index.rules.contains(rule)
    }

    pub fn has_place_of(&mut self, finding: &Finding) -> bool {
        self.find(finding, Mark::place(finding.x, finding.y)).is_some()
    }

    /// Matches by place first, so that a new fault cannot take the number of an old one.
    pub fn remove_known(mut self, findings: &mut Vec<Finding>) {
        let index = self.index.clone();
        let keys = &index.keys;
        let mut used = vec![false; keys.len() / 2];
        // For the start of each run of equal keys, how many of the run have been tried.
        let mut tried = vec![0; keys.len()];
        let marks: [fn(&Finding) -> Mark; 2] =
            [|f| Mark::place(f.x, f.y), |f| Mark::Segment(f.contour, f.segment)];
        for mark in marks {
            findings.retain(|finding| {
                let Some(start) = self.find(finding, mark(finding)) else { return true };
                let run = keys[start + tried[start]..].iter();
                let mut run = run.take_while(|(key, _)| *key == keys[start].0);
                !run.any(|&(_, number)| {
                    tried[start] += 1;
                    !std::mem::replace(&mut used[number], true)
                })
            });
        }
    }
}
