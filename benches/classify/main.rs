//! Polynomial cubics: cuspid beside its peers and the floor. See `docs/performance.md`.

mod peers;
mod process;
#[path = "../support/samples.rs"]
mod samples;

use std::cell::LazyCell;
use std::hint::black_box;
use std::ops::Deref;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, Throughput, criterion_group};
use cuspid::{Classes, Coordinate, Segments, Simd};
use rayon::prelude::*;
use samples::Chunk;

fn classify<T: Coordinate>(chunk: &Chunk<T>, simd: Simd, classes: &mut Classes) {
    let segments =
        Segments::new(&chunk.each_ref().map(Vec::as_slice)).expect("eight equal columns");
    segments.classify_into(simd, classes);
    black_box(classes);
}

fn narrow<T: Coordinate>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    chunks: &impl Deref<Target = Vec<Chunk<f64>>>,
    classes: &mut [Classes],
    convert: fn(f64) -> T,
) {
    let narrowed = |chunk: &Chunk<f64>| {
        chunk.each_ref().map(|column| column.iter().copied().map(convert).collect())
    };
    let chunks = LazyCell::new(|| chunks.iter().map(narrowed).collect::<Vec<Chunk<T>>>());
    group.bench_function(name, |bencher| {
        let (chunks, simd) = (&*chunks, Simd::default());
        bencher.iter(|| chunks.iter().zip(&mut *classes).for_each(|(c, k)| classify(c, simd, k)));
    });
}

fn cubics(criterion: &mut Criterion) {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads");
    for sample in samples::all(scratch.path()) {
        let chunks = LazyCell::new(|| sample.load());
        let mut group = criterion.benchmark_group(&sample.name);
        group
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(samples::ROWS as u64));

        for (name, peer) in peers::ALL {
            group.bench_function(name, |bencher| {
                let mut answers: Vec<_> =
                    chunks.iter().map(|c| peers::Answers::new(c[0].len())).collect();
                bencher.iter(|| {
                    chunks.iter().zip(&mut answers).for_each(|(c, a)| peer(c, black_box(a)))
                });
            });
        }
        let mut classes = vec![Classes::default(); samples::ROWS / samples::CHUNK_ROWS];
        for simd in Simd::available() {
            group.bench_function(format!("cuspid-{simd}"), |bencher| {
                let chunks = &*chunks;
                bencher.iter(|| {
                    chunks.iter().zip(&mut classes).for_each(|(c, k)| classify(c, simd, k))
                });
            });
        }
        group.bench_function("cuspid-two-threads", |bencher| {
            let (chunks, simd) = (&*chunks, Simd::default());
            bencher.iter(|| {
                two_threads.install(|| {
                    chunks.par_iter().zip(&mut classes).for_each(|(c, k)| classify(c, simd, k));
                });
            });
        });
        // These round what is not font data, so compare them with the peers only on fonts.
        narrow(&mut group, "cuspid-f32", &chunks, &mut classes, |value| value as f32);
        narrow(&mut group, "cuspid-i16", &chunks, &mut classes, |value| value as i16);
        let table = LazyCell::new(|| process::write_table(&chunks, scratch.path()));
        group.bench_function("process-read-only", |bencher| {
            let table = &*table;
            bencher.iter(|| process::read_only(table));
        });
        for (threads, columns) in [(1, "class"), (1, "source,class"), (2, "source,class")] {
            group.bench_function(format!("process-{threads}-{columns}"), |bencher| {
                let table = &*table;
                bencher.iter(|| process::scan(table, threads, columns));
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    targets = cubics
}

fn main() {
    if !process::serve_read_only() {
        benches();
    }
}
