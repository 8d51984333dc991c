//! The inputs of a scan, found and looked into before any is read.

use std::collections::HashSet;
use std::sync::Arc;

use arrow::array::ArrayRef;
use rayon::prelude::*;

use super::Source;
use super::entry::Entry;
use super::pool::Pool;
use super::walk::{Candidate, Screened, candidates};
use crate::error::Result;
use crate::options::Options;
use crate::read::{InputLocation, Parts, ReadOptions};

/// More paths than this are looked into by several threads.
const FEW_PATHS: usize = 64;

pub(crate) struct Plan {
    /// The inputs in order, and in their places those that could not be opened.
    pub entries: Vec<Result<Entry>>,
    /// What the user has as input, but no entry stands for: archives, pipes and unreadable files.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command writes files"))]
    pub other_places: Vec<InputLocation>,
    pub passed_over: u64,
    /// Hidden and temporary files and folders. A folder counts as one.
    pub hidden: u64,
    pub options: Options,
    pub reading: ReadOptions,
    pub pool: Arc<Pool>,
}

impl Plan {
    pub fn new(sources: impl IntoIterator<Item: Into<Source>>, options: &Options) -> Result<Self> {
        Self::with_reading(sources, options, ReadOptions::for_scan(options))
    }

    pub fn with_reading(
        sources: impl IntoIterator<Item: Into<Source>>,
        options: &Options,
        reading: ReadOptions,
    ) -> Result<Self> {
        options.check()?;
        let pool = Pool::new(options)?;
        let found: Vec<_> = sources.into_iter().flat_map(|s| candidates(s.into())).collect();
        let has_one_pipe = found.iter().filter(|found| found.is_named_pipe()).count() == 1;
        let screen = |found: Candidate| found.screen(has_one_pipe);
        let mut screened = match (found.len() > FEW_PATHS).then(|| pool.start()) {
            Some(Ok(Some(pool))) => pool.install(|| {
                found.into_par_iter().map(screen).reduce(Screened::default, Screened::followed_by)
            }),
            _ => found.into_iter().map(screen).fold(Screened::default(), Screened::followed_by),
        };
        if !reading.names_locations() {
            drop_repeats(&mut screened.entries, reading.is_survey());
        }
        let Screened { entries, other_places, left_out } = screened;
        Ok(Self {
            entries,
            other_places,
            passed_over: left_out.passed_over,
            hidden: left_out.hidden,
            options: options.clone(),
            reading,
            pool,
        })
    }

    /// One input that is open already.
    pub fn of_parts(parts: Parts, options: &Options) -> Result<Self> {
        let (entries, pool) = (vec![Ok(Entry::of_parts("table", parts))], Pool::new(options)?);
        let (options, reading) = (options.clone(), ReadOptions::for_scan(options));
        Ok(Self {
            entries,
            other_places: Vec::new(),
            passed_over: 0,
            hidden: 0,
            options,
            reading,
            pool,
        })
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten()
    }

    /// Each kept column, from the first table that tells its type. That type is the output's.
    pub fn kept_examples(&self) -> Vec<Option<ArrayRef>> {
        let options = &self.reading;
        let may_be_table =
            |entry: &&Entry| !options.keep.is_empty() && entry.format.is_none_or(|f| f.is_table);
        let tables = self.inputs().filter(may_be_table);
        let tables = tables.filter_map(|entry| Some((entry, entry.peek_at_kept(options)?)));
        let mut examples = crate::columns::Examples::new(&options.keep);
        for (entry, kept) in tables.take(crate::limits::TABLES_FOR_TYPES) {
            if examples.offer(&options.keep, kept, &entry.name) {
                break;
            }
        }
        examples.0
    }
}

/// Drops a walked input, such as a designspace, if all its outlines are those of other inputs.
/// A survey needs the designspace, and drops its walked sources instead.
fn drop_repeats(entries: &mut Vec<Result<Entry>>, survey: bool) {
    let included = |entry: &Result<Entry>| match entry {
        Ok(entry) if entry.walked || survey => entry.included(),
        _ => Vec::new(),
    };
    let lists: Vec<_> = entries.iter().map(included).collect();
    if lists.iter().all(Vec::is_empty) {
        return;
    }
    if survey {
        let included: HashSet<_> = lists.iter().flatten().collect();
        let is_included = |entry: &Entry| entry.identity().is_some_and(|it| included.contains(&it));
        return entries
            .retain(|entry| !entry.as_ref().is_ok_and(|entry| entry.walked && is_included(entry)));
    }
    let planned: HashSet<_> = entries.iter().flatten().filter_map(Entry::identity).collect();
    let mut repeats =
        lists.iter().map(|list| !list.is_empty() && list.iter().all(|it| planned.contains(it)));
    entries.retain(|_| repeats.next() != Some(true));
}
