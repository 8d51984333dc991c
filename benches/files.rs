//! The entire command on real files. See `docs/performance.md`.

use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};

/// Counts inflections as a user of skrifa and kurbo would.
#[derive(Default)]
struct Inflections {
    current: (f32, f32),
    found: usize,
}

impl OutlinePen for Inflections {
    fn move_to(&mut self, x: f32, y: f32) {
        self.current = (x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.current = (x, y);
    }

    fn quad_to(&mut self, _: f32, _: f32, x: f32, y: f32) {
        self.current = (x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.found +=
            kurbo::CubicBez::new(self.current, (x1, y1), (x2, y2), (x, y)).inflections().len();
        self.current = (x, y);
    }

    fn close(&mut self) {}
}

fn skrifa_and_kurbo(font: &FontRef<'_>) -> usize {
    let mut pen = Inflections::default();
    for (_, glyph) in font.outline_glyphs().iter() {
        glyph.draw((Size::unscaled(), LocationRef::default()), &mut pen).expect("a sound glyph");
    }
    pen.found
}

/// Runs on each of the paths in `CUSPID_BENCH_FILES`, or else on the samples.
fn files(criterion: &mut Criterion) {
    let paths = std::env::var_os("CUSPID_BENCH_FILES").unwrap_or_else(|| "data".into());
    for path in std::env::split_paths(&paths) {
        let mut group =
            criterion.benchmark_group(path.file_name().unwrap_or_default().to_string_lossy());
        group.sampling_mode(SamplingMode::Flat);
        if let Ok(font) = FontRef::from_index(&std::fs::read(&path).unwrap_or_default(), 0) {
            group.bench_function("skrifa-and-kurbo", |bencher| {
                bencher.iter(|| skrifa_and_kurbo(black_box(&font)))
            });
        }
        for (verb, threads) in [("scan", "1"), ("scan", "2"), ("audit", "2")] {
            let mut command = Command::new(env!("CARGO_BIN_EXE_cuspid"));
            command
                .arg(verb)
                .arg(&path)
                .args(["-o", "-", "--threads", threads])
                .stdout(Stdio::null())
                .stderr(Stdio::null());
            group.bench_function(format!("{verb}-{threads}"), |bencher| {
                bencher.iter(|| command.status().expect("the command starts"))
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1));
    targets = files
}
criterion_main!(benches);
