//! What later releases must still open and do, and what a failure must not leave behind.

use cuspid::Options;

use crate::support::{POINTS, Table, cuspid, scan, table_of};

/// These files were written by the first release. Never regenerate them.
const STORED: &str = "tests/fixtures/format-1";

#[test]
fn format_1_output_opens_whole_and_its_columns_keep_their_types() {
    let stored = Table::open(&format!("{STORED}/scan.arrow"));
    let groups: Vec<_> = cuspid::Group::ALL.iter().map(|group| group.name()).collect();
    for extension in ["arrow", "parquet", "csv", "jsonl"] {
        let again = scan(&[&format!("{STORED}/scan.{extension}"), "--columns", &groups.join(",")]);
        for field in stored.0.schema().fields() {
            assert_eq!(
                again.0[field.name().as_str()].data_type(),
                field.data_type(),
                "{}",
                field.name()
            );
        }
        for name in ["degree", "rational", "curve", "shape", "x0", "y3", "w1"] {
            assert_eq!(again.texts(name), stored.texts(name), "{name} of scan.{extension}");
        }
    }
}

#[test]
fn a_format_1_config_and_baseline_still_apply() {
    let config = format!("{STORED}/cuspid.toml");
    let run = cuspid(&["audit", "data/shapes.otf", "--config", &config]);
    assert!(
        run.text().contains("warning[inflection]") && !run.text().contains("[loop]"),
        "{}",
        run.text()
    );
    let known = cuspid(&[
        "audit",
        "data/shapes.otf",
        "--config",
        &config,
        "--baseline",
        &format!("{STORED}/audit.json"),
    ]);
    assert_eq!((run.status, known.status), (1, 0), "{}", known.text());
}

#[cfg(target_os = "linux")]
#[test]
fn a_kill_or_a_full_disk_leaves_the_old_output_and_nothing_else() {
    use std::io::Write;

    use crate::support::{Scratch, command};

    let scratch = Scratch::new();
    let output = scratch.write("out.csv", "old");
    let is_untouched = || {
        std::fs::read(&output).unwrap() == b"old"
            && std::fs::read_dir(scratch.root()).unwrap().count() == 1
    };

    let mut child = command(&["scan", "-", "--threads", "1", "-o", &output]).spawn().unwrap();
    // A pipe holds little, so once this is written the scan is under way.
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all("0,0,1,1,0,1,1,0\n".repeat(150_000).as_bytes())
        .unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(is_untouched());

    // A limit on file size fails a write as a full disk does.
    let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" generate -n 9k -o {output}");
    let full = std::process::Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_cuspid")])
        .output()
        .unwrap();
    assert!(
        full.status.code() == Some(2)
            && String::from_utf8_lossy(&full.stderr).contains("out.csv: File too large")
    );
    assert!(is_untouched());
    cuspid(&["scan", "data", "-o", "/dev/full", "--format", "parquet"])
        .assert_fails_with("No space left");
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = cuspid(&["completions", "bash"]);
    for name in ["scan", "audit", "explain", "algebra", "generate", "bench", "completions"] {
        assert!(cuspid(&[name, "--help"]).text().contains(&format!("\n  cuspid {name}")), "{name}");
        assert!(script.text().contains(&format!("cuspid,{name})")), "{name}");
    }
}

#[test]
fn the_library_refuses_the_options_that_the_command_does() {
    let changes: [fn(&mut Options); 4] = [
        |options| options.min_size = Some(f64::NAN),
        |options| options.planarity = -1.0,
        |options| options.location = vec![("wght".into(), f64::INFINITY)],
        |options| (options.implicit, options.shapes) = (true, vec![cuspid::Shape::Loop]),
    ];
    for change in changes {
        let mut options = Options::default();
        change(&mut options);
        let table = table_of(&POINTS, &[[0.0; 8]]);
        for error in [
            cuspid::scan(["data"], &options).unwrap_err(),
            cuspid::classify_batch(&table, &options).unwrap_err(),
        ] {
            assert_eq!(error.kind(), cuspid::ErrorKind::Usage, "{error}");
        }
    }
}

#[test]
fn a_scan_can_be_stepped_and_finished_on_another_thread() {
    let rows = |scan: cuspid::Scan| scan.map(|batch| batch.unwrap().num_rows()).sum::<usize>();
    let [mut stepped, plain] =
        [(); 2].map(|()| cuspid::scan(["data"], &Options::default()).unwrap());
    assert!(std::iter::from_fn(|| stepped.advance().then_some(())).count() > 1);
    assert_eq!(std::thread::spawn(move || rows(stepped)).join().unwrap(), rows(plain));
}
