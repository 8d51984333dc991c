//! Opens inputs and works on their parts across threads, keeping input order.

use std::sync::Arc;

use super::entry::Entry;
use super::in_order::{InOrder, Task};
use super::plan::Plan;
use crate::error::{Error, Result};
use crate::read::{ParsedPart, Part, ReadOptions, guarded};

/// Input bytes in flight per thread. Enough that one slow part does not idle the others.
const BYTES_PER_THREAD: u64 = 8 << 20;

/// Inputs opened ahead per thread. Each may hold a file descriptor, or a whole parsed font.
const OPEN_PER_THREAD: u64 = 4;

/// Handing a task to a thread costs as much as reading a small file, so these go in bundles.
const BUNDLE_FILES: usize = 64;
const BUNDLE_BYTES: u64 = 512 << 10;

/// What became of one part, or of an input that has none.
pub(crate) struct Step<T> {
    pub value: Option<T>,
    /// Errors and warnings.
    pub problems: Vec<Error>,
    pub bytes: u64,
    pub passed_over: bool,
    /// The name of the input whose last step this is. Only totals are told.
    pub ends: Option<String>,
}

pub(crate) type Steps<T> = Box<dyn Iterator<Item = Step<T>> + Send>;

/// Applies `job` to every part of every input.
pub(crate) fn run<T: Send + 'static>(
    plan: Plan,
    job: impl Fn(&Entry, ParsedPart) -> Result<T> + Send + Sync + 'static,
) -> Steps<T> {
    plan.pool.foresee(plan.entries.len(), plan.inputs().map(|entry| entry.bytes).sum());
    let (options, pool) = (Arc::new(plan.reading), plan.pool);
    let job: BatchJob<T> = Arc::new(job);
    // Few inputs are not bundled, since even small ones may be slow.
    let most = pool.share_of(plan.entries.len() / 16).clamp(1, BUNDLE_FILES);
    let opening_pool = pool.clone();
    let tasks = stretches(plan.entries).flat_map(move |entries| {
        let (options, job) = (options.clone(), job.clone());
        let fetched = entries.into_iter().map(|entry| entry.and_then(Entry::fetched));
        let openings = bundles(fetched, most).map(move |bundle| {
            let (options, job) = (options.clone(), job.clone());
            Task::new(1, move || open(bundle, options, job))
        });
        InOrder::new(openings, opening_pool.clone(), OPEN_PER_THREAD).flatten()
    });
    Box::new(pool.clone().stop_after(InOrder::new(tasks, pool, BYTES_PER_THREAD)))
}

/// Runs of inputs that can be opened ahead. Each ends with one that must be read to its end first.
fn stretches(entries: Vec<Result<Entry>>) -> impl Iterator<Item = Vec<Result<Entry>>> {
    let mut entries = entries.into_iter();
    std::iter::from_fn(move || {
        let is_last = |entry: &Result<Entry>| entry.as_ref().is_ok_and(Entry::holds_up_its_archive);
        let count = entries.as_slice().iter().position(is_last).map_or(entries.len(), |at| at + 1);
        (count > 0).then(|| entries.by_ref().take(count).collect())
    })
}

/// Runs of up to `most` small files, and every other input alone.
fn bundles(
    entries: impl Iterator<Item = Result<Entry>>,
    most: usize,
) -> impl Iterator<Item = Vec<Result<Entry>>> {
    let size = |entry: &Result<Entry>| match entry {
        Ok(entry) if entry.bytes == 0 => BUNDLE_BYTES,
        Ok(entry) => entry.bytes,
        Err(_) => 0,
    };
    let mut entries = entries.peekable();
    std::iter::from_fn(move || {
        let mut bundle = vec![entries.next()?];
        let mut bytes = size(&bundle[0]);
        while bundle.len() < most
            && let Some(entry) = entries.next_if(|next| bytes + size(next) < BUNDLE_BYTES)
        {
            bytes += size(&entry);
            bundle.push(entry);
        }
        Some(bundle)
    })
}

/// Opens a lone input. A bundle is also worked on at once, as far as it proves to be as small as
/// its files; the rest of it is opened as its tasks are drawn.
fn open<T: Send + 'static>(
    mut bundle: Vec<Result<Entry>>,
    options: Arc<ReadOptions>,
    job: BatchJob<T>,
) -> Tasks<T> {
    if bundle.len() == 1 {
        return tasks_of(bundle.remove(0), &options, job);
    }
    let mut tasks =
        bundle.into_iter().flat_map(move |entry| tasks_of(entry, &options, job.clone()));
    let (mut drawn, mut spent) = (Vec::new(), 0);
    for task in tasks.by_ref().take(2 * BUNDLE_FILES) {
        if let Task::ToDo { cost, .. } = task {
            spent += cost;
        }
        if spent > 2 * BUNDLE_BYTES {
            drawn.push(task);
            break;
        }
        drawn.push(Task::Done(task.finish()));
    }
    Box::new(drawn.into_iter().chain(tasks))
}

fn tasks_of<T: Send + 'static>(
    entry: Result<Entry>,
    options: &ReadOptions,
    job: BatchJob<T>,
) -> Tasks<T> {
    let entry = match entry {
        Ok(entry) => Arc::new(entry),
        Err(error) => return Box::new(std::iter::once(Task::Done(Step::failed(error)))),
    };
    // Parts may count unpacked bytes, but progress is through the file as it is stored.
    let mut left = entry.bytes;
    let end = options
        .is_for_totals
        .then(|| Task::Done(Step { ends: Some(entry.name.clone()), ..Step::empty() }));
    let parts = entry.parts(options).map(move |part| {
        let bytes = part.as_ref().map_or(0, |part| part.bytes.min(left));
        left -= bytes;
        task(part, bytes, entry.clone(), job.clone())
    });
    Box::new(parts.chain(end))
}

type Tasks<T> = Box<dyn Iterator<Item = Task<Step<T>>> + Send>;
type BatchJob<T> = Arc<dyn Fn(&Entry, ParsedPart) -> Result<T> + Send + Sync>;

fn task<T: Send + 'static>(
    part: Result<Part>,
    bytes: u64,
    entry: Arc<Entry>,
    job: BatchJob<T>,
) -> Task<Step<T>> {
    let cost = part.as_ref().map_or(0, |part| part.cost);
    Task::new(cost, move || {
        let mut step = Step { bytes, ..Step::empty() };
        let outcome = part.and_then(|part| guarded(part.read)).and_then(|mut parsed| {
            step.problems = std::mem::take(&mut parsed.problems);
            let is_empty = parsed.batch.is_empty() && parsed.glyphs.is_empty();
            (!is_empty).then(|| job(&entry, parsed)).transpose()
        });
        match outcome {
            Ok(value) => step.value = value,
            Err(error) if !entry.is_news(&error) => {}
            Err(error) if entry.excuses(&error) => step.passed_over = true,
            Err(error) => step.problems.push(error),
        }
        step.problems = step.problems.into_iter().map(|error| error.in_file(&entry.name)).collect();
        step
    })
}

impl<T> Step<T> {
    fn empty() -> Self {
        Self { value: None, problems: Vec::new(), bytes: 0, passed_over: false, ends: None }
    }

    fn failed(error: Error) -> Self {
        Self { ends: error.file().map(str::to_owned), problems: vec![error], ..Self::empty() }
    }
}
