//! Opens inputs and works on their parts across threads, keeping input order.

use std::num::NonZeroUsize;
use std::sync::Arc;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::entry::Entry;
use super::in_order::{InOrder, Task};
use super::plan::Plan;
use crate::error::{Error, Result};
use crate::limits;
use crate::read::{Part, guarded};
use crate::segment::Batch;

/// Input bytes in flight per thread. Enough that one slow part does not idle the others.
const BYTES_PER_THREAD: u64 = 8 << 20;

/// Inputs opened ahead per thread. Each may hold a file descriptor, or a whole parsed font.
const OPEN_PER_THREAD: u64 = 4;

/// What became of one part, or of an input that has none.
pub(crate) struct Step<T> {
    pub value: Option<T>,
    pub problems: Vec<Error>,
    pub bytes: u64,
    pub passed_over: bool,
}

pub(crate) type Steps<T> = Box<dyn Iterator<Item = Step<T>> + Send>;

/// `None` for one thread, which is then the caller's own.
pub(crate) fn thread_pool(threads: Option<NonZeroUsize>) -> Result<Option<Arc<ThreadPool>>> {
    let threads = threads.or_else(|| std::thread::available_parallelism().ok());
    match threads.map_or(1, NonZeroUsize::get) {
        1 => Ok(None),
        count if count > limits::THREADS => Err(Error::usage(format!(
            "{count} threads are more than the limit of {}",
            limits::THREADS
        ))),
        count => match ThreadPoolBuilder::new().num_threads(count).build() {
            Ok(pool) => Ok(Some(Arc::new(pool))),
            Err(error) => Err(Error::usage(format!("cannot start {count} threads: {error}"))),
        },
    }
}

/// Applies `work` to every batch of every input.
pub(crate) fn run<T: Send + 'static>(
    plan: Plan,
    work: impl Fn(&Entry, Batch) -> Result<T> + Send + Sync + 'static,
) -> Steps<T> {
    let (options, pool) = (Arc::new(plan.options), plan.pool);
    let work: Work<T> = Arc::new(work);
    let openings = plan.entries.into_iter().map(move |entry| {
        let options = options.clone();
        Task::new(1, move || entry.map(|entry| (entry.parts(&options), Arc::new(entry))))
    });
    let tasks = InOrder::new(openings, pool.clone(), OPEN_PER_THREAD).flat_map(move |opened| {
        let tasks: Box<dyn Iterator<Item = Task<Step<T>>> + Send> = match opened {
            Err(error) => Box::new(std::iter::once(Task::new(0, || Step::failed(error)))),
            Ok((parts, entry)) => {
                let work = work.clone();
                // Parts may count unpacked bytes, but progress is through the file as it is stored.
                let mut left = entry.bytes;
                Box::new(parts.map(move |part| {
                    let bytes = part.as_ref().map_or(0, |part| part.bytes.min(left));
                    left -= bytes;
                    task(part, bytes, entry.clone(), work.clone())
                }))
            }
        };
        tasks
    });
    Box::new(InOrder::new(tasks, pool, BYTES_PER_THREAD))
}

type Work<T> = Arc<dyn Fn(&Entry, Batch) -> Result<T> + Send + Sync>;

fn task<T: Send + 'static>(
    part: Result<Part>,
    bytes: u64,
    entry: Arc<Entry>,
    work: Work<T>,
) -> Task<Step<T>> {
    let cost = part.as_ref().map_or(0, |part| part.cost);
    Task::new(cost, move || {
        let mut step = Step { value: None, problems: Vec::new(), bytes, passed_over: false };
        let outcome = part.and_then(|part| guarded(part.read)).and_then(|piece| {
            step.problems = piece.problems;
            (!piece.batch.is_empty()).then(|| work(&entry, piece.batch)).transpose()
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
    fn failed(error: Error) -> Self {
        Self { value: None, problems: vec![error], bytes: 0, passed_over: false }
    }
}
