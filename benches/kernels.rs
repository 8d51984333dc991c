//! The other kernels, each beside its scalar level. See `docs/performance.md`.

#[path = "support/samples.rs"]
mod samples;

use std::cell::LazyCell;
use std::sync::Arc;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use cuspid::arrow::array::{ArrayRef, Float64Array, RecordBatch};
use cuspid::{Group, Options, Simd};
use samples::Chunk;

/// A kernel's name, the control points and whether there are weights, and the group that runs it.
const KERNELS: [(&str, usize, bool, Group); 10] = [
    ("cubic", 4, false, Group::Class),
    ("rational-cubic", 4, true, Group::Class),
    ("quadratic", 3, false, Group::Class),
    ("rational-quadratic", 3, true, Group::Class),
    ("measures", 4, false, Group::Measures),
    ("primitive", 4, false, Group::Primitive),
    ("curvature-cubic", 4, false, Group::Curvature),
    ("curvature-quadratic", 3, false, Group::Curvature),
    ("conic-parabola", 3, false, Group::Conic),
    ("conic-rational", 3, true, Group::Conic),
];

/// Few enough rows for a core's own cache, so that memory does not hide the kernels.
const ROWS: usize = 4096;

/// Rows from all over the sample.
fn spread(chunks: &[Chunk<f64>]) -> Chunk<f64> {
    std::array::from_fn(|i| {
        chunks
            .iter()
            .flat_map(|chunk| chunk[i].iter().step_by(samples::ROWS / ROWS))
            .copied()
            .collect()
    })
}

/// A quadratic takes a cubic's ends and first handle. Weights are drawn from 0.5 to 2.
fn table(chunk: &Chunk<f64>, points: usize, weighted: bool) -> RecordBatch {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut columns: Vec<(String, Vec<f64>)> = Vec::new();
    for point in 0..points {
        let source = if point + 1 == points { 6 } else { 2 * point };
        columns.push((format!("x{point}"), chunk[source].clone()));
        columns.push((format!("y{point}"), chunk[source + 1].clone()));
        if weighted {
            columns.push((
                format!("w{point}"),
                chunk[0].iter().map(|_| 0.5 + 1.5 * rng.f64()).collect(),
            ));
        }
    }
    let arrays = columns
        .into_iter()
        .map(|(name, values)| (name, Arc::new(Float64Array::from(values)) as ArrayRef));
    RecordBatch::try_from_iter(arrays).expect("equal columns")
}

/// Batches are allocated as in a scan, so with the command's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn kernels(criterion: &mut Criterion) {
    let scratch = tempfile::tempdir().expect("a temporary folder");
    for sample in samples::all(scratch.path()) {
        let chunks = LazyCell::new(|| spread(&sample.load()));
        let mut group = criterion.benchmark_group(&sample.name);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(ROWS as u64));
        for (name, points, weighted, columns) in KERNELS {
            let table = LazyCell::new(|| table(&chunks, points, weighted));
            for simd in Simd::available() {
                let mut options = Options::default();
                (options.simd, options.columns) = (simd, vec![columns]);
                group.bench_function(format!("{name}-{simd}"), |bencher| {
                    let table = &*table;
                    bencher.iter(|| cuspid::classify_batch(table, &options));
                });
            }
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    targets = kernels
}
criterion_main!(benches);
