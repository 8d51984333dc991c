//! Entire processes on a mapped Arrow file: the command, and one that only reads the bytes.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use cuspid::arrow::array::{ArrayRef, Float64Array, RecordBatch};
use cuspid::arrow::ipc::writer::FileWriter;

use crate::samples::Chunk;

/// Set to a path, this makes the benchmark's own program the process that only reads.
const READ_ONLY: &str = "CUSPID_BENCH_READ_ONLY";

pub fn write_table(chunks: &[Chunk<f64>], folder: &Path) -> PathBuf {
    let names = ["x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"];
    // Record batches are as long as those that a scan writes.
    let batch = |chunks: &[Chunk<f64>]| {
        let column = |i: usize| chunks.iter().flat_map(move |chunk| chunk[i].iter().copied());
        let columns =
            (0..8).map(|i| Arc::new(Float64Array::from_iter_values(column(i))) as ArrayRef);
        RecordBatch::try_from_iter(names.into_iter().zip(columns)).expect("eight equal columns")
    };
    let path = folder.join("table.arrow");
    let file = File::create(&path).expect("a scratch file");
    let mut writer = FileWriter::try_new_buffered(&file, &batch(&[]).schema()).expect("a header");
    chunks
        .chunks(8)
        .try_for_each(|chunks| writer.write(&batch(chunks)))
        .expect("room for the table");
    writer.finish().expect("a footer");
    // Writing back in the background would disturb the timing.
    file.sync_all().expect("a synced table");
    path
}

/// Scans to an Arrow stream, which is thrown away.
pub fn scan(path: &Path, threads: usize, columns: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cuspid"));
    command.arg("scan").arg(path).args(["-o", "-", "--columns", columns]);
    run(command.arg(format!("--threads={threads}")));
}

pub fn read_only(path: &Path) {
    run(Command::new(std::env::current_exe().expect("our own path")).env(READ_ONLY, path));
}

fn run(command: &mut Command) {
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    assert!(status.expect("the program starts").success());
}

/// If this is the process that only reads, does so and returns true.
#[allow(unsafe_code)]
pub fn serve_read_only() -> bool {
    let Some(path) = std::env::var_os(READ_ONLY) else { return false };
    let file = File::open(path).expect("the table exists");
    // SAFETY: the file is the benchmark's own, and nothing writes to it now.
    let mapped = unsafe { memmap2::Mmap::map(&file) }.expect("the table maps");
    let (_, words, _) = bytemuck::pod_align_to::<u8, u64>(&mapped);
    std::hint::black_box(words.iter().fold(0, |all, word| all ^ word));
    true
}
