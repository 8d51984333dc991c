//! Running the command and looking at its output.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use cuspid::arrow::array::{AsArray, RecordBatch};
use cuspid::arrow::compute::{cast, concat_batches};
use cuspid::arrow::datatypes::{DataType, Float64Type};
use cuspid::arrow::ipc::reader::{FileReader, StreamReader};
use cuspid::arrow::ipc::writer::FileWriter;

pub use crate::common::fixture_json;
pub use crate::common::tables::{POINTS, table_of};

pub struct Run {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cuspid"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn cuspid(arguments: &[&str]) -> Run {
    cuspid_fed(arguments, b"")
}

pub fn cuspid_fed(arguments: &[&str], input: &[u8]) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may rightly stop reading early.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(!stderr.contains("panicked"), "{stderr}");
    Run { status: output.status.code().unwrap(), stdout: output.stdout, stderr }
}

/// The rows of `cuspid scan ARGUMENTS`, which must succeed.
pub fn scan(arguments: &[&str]) -> Table {
    let run = try_scan(arguments);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.table()
}

/// Has the groups `source,class,points`, unless the arguments ask for others.
pub fn try_scan(arguments: &[&str]) -> Run {
    let columns: &[&str] =
        if arguments.contains(&"--columns") { &[] } else { &["--columns", "source,class,points"] };
    cuspid(&[&["scan", "-o", "-"], columns, arguments].concat())
}

impl Run {
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }

    pub fn table(&self) -> Table {
        let reader = StreamReader::try_new(self.stdout.as_slice(), None).unwrap();
        let schema = reader.schema();
        Table(concat_batches(&schema, &reader.map(Result::unwrap).collect::<Vec<_>>()).unwrap())
    }

    /// A warning leaves the status at 0.
    #[track_caller]
    pub fn assert_warns(&self, message: &str) {
        assert_eq!(self.status, 0, "{}", self.stderr);
        let is_it = |line: &str| line.starts_with("cuspid: warning: ") && line.contains(message);
        assert!(self.stderr.lines().any(is_it), "wanted `{message}` in: {}", self.stderr);
    }

    #[track_caller]
    pub fn assert_fails_with(&self, message: &str) {
        assert_eq!(self.status, 2, "{}", self.stderr);
        assert!(self.stderr.contains(message), "wanted `{message}` in: {}", self.stderr);
    }
}

pub struct Table(pub RecordBatch);

impl Table {
    pub fn open(path: &str) -> Self {
        let reader = FileReader::try_new(File::open(path).unwrap(), None).unwrap();
        let schema = reader.schema();
        Self(concat_batches(&schema, &reader.map(Result::unwrap).collect::<Vec<_>>()).unwrap())
    }

    pub fn len(&self) -> usize {
        self.0.num_rows()
    }

    /// Any column as text; null is empty.
    pub fn texts(&self, name: &str) -> Vec<String> {
        let column = cast(&self.0[name], &DataType::Utf8).unwrap();
        column.as_string::<i32>().iter().map(|text| text.unwrap_or("").to_owned()).collect()
    }

    pub fn numbers(&self, name: &str) -> Vec<Option<f64>> {
        cast(&self.0[name], &DataType::Float64)
            .unwrap()
            .as_primitive::<Float64Type>()
            .iter()
            .collect()
    }

    /// Each row's coordinates, as many as are not null.
    pub fn points(&self) -> Vec<Vec<f64>> {
        let columns = POINTS.map(|name| self.numbers(name));
        (0..self.len())
            .map(|row| columns.iter().filter_map(|column| column[row]).collect())
            .collect()
    }
}

/// The path with this system's separators, as a walk gives it.
pub fn native(path: &str) -> String {
    path.replace('/', std::path::MAIN_SEPARATOR_STR)
}

/// A folder that is deleted when the test ends.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &str {
        self.0.path().to_str().unwrap()
    }

    pub fn path(&self, name: &str) -> String {
        native(&format!("{}/{name}", self.root()))
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn write_table(&self, name: &str, table: &RecordBatch) -> String {
        let mut writer = FileWriter::try_new(Vec::new(), table.schema_ref()).unwrap();
        writer.write(table).unwrap();
        self.write(name, writer.into_inner().unwrap())
    }
}

/// Scans seeded copies of a sample, cut short or corrupted. Any may be refused, but with a cause of
/// its own: not a decoder's panic. `name` may be a path into a folder whose other files are sound.
pub fn assert_survives_damage(scratch: &Scratch, name: &str, sample: &[u8], input: &str) {
    let mut rng = fastrand::Rng::with_seed(sample.len() as u64);
    let mut options = cuspid::Options::default();
    options.threads = Some(std::num::NonZeroUsize::MIN);
    let rounds =
        std::env::var("CUSPID_DAMAGE_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let mut refused = 0;
    for round in 0..rounds {
        let mut bytes = sample.to_vec();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(0..bytes.len());
            match round % 5 {
                0 => bytes.truncate(at + 1),
                1 => bytes[at] ^= 1 << rng.u8(0..8),
                2 => bytes[at] = [0, 0x7f, 0xff, b'9', b'-', b',', b'\n'][rng.usize(0..7)],
                3 => drop(bytes.drain(at + 1..bytes.len().min(at + rng.usize(2..20)))),
                _ => {
                    drop(bytes.splice(
                        at..at,
                        sample[rng.usize(0..sample.len())..].iter().take(24).copied(),
                    ))
                }
            }
        }
        scratch.write(name, &bytes);
        for error in cuspid::scan([scratch.path(input)], &options).unwrap().filter_map(Result::err)
        {
            assert!(
                error.file().is_some() && !error.reason().contains("stopped its decoder"),
                "round {round}: {error}"
            );
            refused += 1;
        }
    }
    assert!(refused > 0, "no damage to {name} was noticed");
}
