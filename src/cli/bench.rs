//! `cuspid bench`

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use rayon::prelude::*;

use super::terminal;
use super::{Status, parse_count};
use crate::batch::Batch;
use crate::batch::table::Layout;
use crate::error::{Error, Result};
use crate::generate::{self, Mix};
use crate::scan::pipeline;
use crate::scan::plan::Plan;
use crate::scan::pool::Pool;
use crate::words::counted;
use crate::{Classes, Options, Segments, Simd};

/// Each figure is the best of the passes that fit in this time, and of at least three.
const MEASURING_TIME: Duration = Duration::from_millis(300);

/// Measure this machine's rate for each instruction set and thread count
#[derive(clap::Args)]
#[command(after_help = "Reading is not timed: the segments are in memory first.

Examples:
  cuspid bench
  cuspid bench fonts/")]
pub(super) struct Arguments {
    /// Files and folders to take the segments from [default: generated ones]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// How many segments to generate, or about the most to take from the files
    #[arg(short = 'n', long, value_name = "N", value_parser = parse_count, default_value = "4M")]
    rows: u64,

    /// What kind of cubics to generate
    #[arg(long, default_value = "font", conflicts_with = "paths")]
    mix: Mix,

    /// The most threads to try [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status> {
    let (batches, status) = load(arguments)?;
    let blocks = batches.iter().flat_map(|batch| &batch.blocks);
    let mut work: Vec<_> = blocks.map(|block| (block.segments(), Classes::default())).collect();
    let rows: usize = batches.iter().map(|batch| batch.len).sum();
    if rows == 0 {
        return Err(Error::usage("there are no curved segments to measure"));
    }

    let most = arguments.threads.or_else(|| std::thread::available_parallelism().ok());
    let most = most.map_or(1, NonZeroUsize::get);
    let doubling = std::iter::successors(Some(1usize), |count| count.checked_mul(2));
    terminal::print(&format!(
        "{}\n{:<9} {:>7} {:>14} {:>11}\n",
        counted(rows as u64, "segment"),
        "simd",
        "threads",
        "million/second",
        "ns/segment"
    ))?;
    for threads in doubling.take_while(|&count| count < most).chain([most]) {
        let pool =
            Pool::new(&Options { threads: NonZeroUsize::new(threads), ..Options::default() })?
                .start()?;
        for simd in Simd::available() {
            let nanoseconds =
                best_time(&mut work, simd, pool.as_deref()).as_nanos() as f64 / rows as f64;
            let rate = 1e3 / nanoseconds;
            terminal::print(&format!("{simd:<9} {threads:>7} {rate:>14.1} {nanoseconds:>11.2}\n"))?;
        }
    }
    Ok(status)
}

fn load(arguments: &Arguments) -> Result<(Vec<Batch>, Status)> {
    if arguments.paths.is_empty() {
        let layout = Layout::of(&generate::schema(), &[])?;
        let batches = generate::batches(arguments.mix, arguments.rows, 1);
        return Ok((
            batches.map(|record| layout.batch(&record, 0)).collect::<Result<_>>()?,
            Status::Done,
        ));
    }
    let plan =
        Plan::new(&arguments.paths, &Options { threads: arguments.threads, ..Options::default() })?;
    let (mut batches, mut rows, mut status) = (Vec::new(), 0, Status::Done);
    for step in pipeline::run(plan, |_, part| Ok(part.batch)) {
        for problem in &step.problems {
            terminal::report(problem);
            status = Status::Failed;
        }
        rows += step.value.as_ref().map_or(0, |batch| batch.len as u64);
        batches.extend(step.value);
        if rows >= arguments.rows {
            break;
        }
    }
    Ok((batches, status))
}

fn best_time(
    work: &mut [(Segments<'_>, Classes)],
    simd: Simd,
    pool: Option<&ThreadPool>,
) -> Duration {
    let classify =
        |(segments, classes): &mut (Segments<'_>, Classes)| segments.classify_into(simd, classes);
    let began = Instant::now();
    let (mut best, mut passes) = (Duration::MAX, 0);
    while passes < 3 || began.elapsed() < MEASURING_TIME {
        let pass = Instant::now();
        match pool {
            Some(pool) => pool.install(|| work.par_iter_mut().for_each(classify)),
            None => work.iter_mut().for_each(classify),
        }
        best = best.min(pass.elapsed());
        passes += 1;
    }
    best
}
