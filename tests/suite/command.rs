//! The command as a whole: order, statuses, output.

use std::io::Read;

use cuspid::Simd;

use crate::hard_rows;
use crate::support::{
    POINTS, Scratch, Table, command, cuspid, cuspid_fed, scan, table_of, try_scan,
};

#[test]
fn output_is_bit_identical_at_every_level_and_thread_count() {
    let scratch = Scratch::new();
    let hard = scratch.write_table("hard.arrow", &table_of(&POINTS, &hard_rows::cubics(70_000, 5)));
    let groups: Vec<_> = cuspid::Group::ALL.iter().map(|group| group.name()).collect();
    let run = |simd: &str, threads: &str| {
        let inputs = ["data", &hard, "data/shapes.ttf"];
        let flags = ["--simd", simd, "--threads", threads, "--columns", &groups.join(",")];
        try_scan(&[&inputs[..], &flags].concat())
    };
    let reference = run("scalar", "1");
    assert!(reference.table().len() > 70_000);
    for (simd, threads) in Simd::available().zip(["5", "1", "2", "3"]) {
        assert!(run(&simd.to_string(), threads).stdout == reference.stdout, "{simd} on {threads}");
    }
}

#[test]
fn rows_keep_their_order_across_parts_and_files() {
    let scratch = Scratch::new();
    let numbered =
        |rows: std::ops::Range<u32>| -> Vec<[f64; 8]> { rows.map(|i| [f64::from(i); 8]).collect() };
    scratch.write_table("a/big.arrow", &table_of(&POINTS, &numbered(0..100_000)));
    for i in 0..200 {
        scratch.write_table(
            &format!("b/{i:03}.arrow"),
            &table_of(&POINTS, &numbered(100_000 + i..100_001 + i)),
        );
    }
    let output = Scratch::new();
    let path = output.path("out.arrow");
    cuspid(&["scan", scratch.root(), "--threads", "4", "--columns", "source,points", "-o", &path]);
    let table = Table::open(&path);
    assert!(table.numbers("x0").into_iter().eq((0..100_200).map(|i| Some(f64::from(i)))));
    assert_eq!(table.texts("segment")[99_999], "99999");
    assert_eq!(table.texts("file")[100_199], scratch.path("b/199.arrow"));
}

#[test]
fn small_files_give_the_same_bytes_however_they_are_bundled() {
    let scratch = Scratch::new();
    let font = std::fs::read("tests/fixtures/variable.ttf").unwrap();
    let table = POINTS.join(",") + &"\n0,0,1,1,0,1,1,0".repeat(4000);
    for i in 0..300 {
        match i % 50 {
            7 => scratch.write(&format!("{i:03}.svg"), "<svg><path"),
            // Small, but with a part for each instance.
            10..30 => scratch.write(&format!("{i:03}.ttf"), &font),
            // Small, but with many rows.
            40..46 => scratch.write(&format!("{i:03}.csv"), &table),
            _ => scratch
                .write(&format!("{i:03}.svg"), format!("<svg><path d='M0 0Q1 {i} 2 0'/></svg>")),
        };
    }
    let [one, two, many] = ["1", "2", "20"].map(|threads| {
        cuspid(&["scan", scratch.root(), "--instances", "-o-", "--threads", threads])
    });
    assert_eq!(one.stderr.matches(".svg").count(), 6, "{}", one.stderr);
    assert!(one.table().len() > 144_000);
    for other in [two, many] {
        assert!(one.stdout == other.stdout && one.stderr == other.stderr);
    }
}

#[test]
fn without_output_it_prints_counts() {
    let run = cuspid(&["scan", "data/shapes.otf"]);
    assert_eq!(run.status, 0);
    assert!(run.text().lines().any(|line| line.split_whitespace().eq(["crunode", "loop", "1"])));
    assert!(run.text().ends_with("8 segments in 1 file\n"));
}

#[test]
fn a_folder_passes_over_what_a_named_path_may_not_be() {
    let scratch = Scratch::new();
    let notes = scratch.write("notes.md", "true, these are notes");
    let other = scratch.write_table("other.arrow", &table_of(&["price"], &[[1.0]]));
    let run = cuspid(&["scan", scratch.root()]);
    assert_eq!((run.status, run.text()), (0, "0 segments in 0 files; 2 other files passed over\n"));
    cuspid(&["scan", &notes]).assert_fails_with("notes.md: not a kind of file");
    cuspid(&["scan", &other]).assert_fails_with("other.arrow: no point columns");
}

#[test]
fn a_missing_path_is_named_and_the_rest_is_written() {
    let run = try_scan(&["nowhere.otf", "data/shapes.otf"]);
    run.assert_fails_with("nowhere.otf: No such file");
    assert_eq!(run.table().len(), 8);
}

#[test]
fn usage_errors_name_the_choices() {
    cuspid(&["scan", "data", "--simd", "mmx"]).assert_fails_with("choose from auto, scalar");
    cuspid(&["scan", "data", "--columns", "klass"]).assert_fails_with("choose from source, class");
    cuspid(&["scan", "data", "-o", "out.xyz"]).assert_fails_with("--format");
    cuspid(&["scan", "data", "-o", "no/such/out.arrow"])
        .assert_fails_with("no/such/out.arrow: No such");
}

#[test]
fn standard_input_is_read() {
    let run = cuspid_fed(&["scan", "-", "-o", "-"], &std::fs::read("data/shapes.otf").unwrap());
    assert_eq!(run.table().texts("file"), ["-"; 8]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&["generate", "-n", "100M", "-o", "-"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &[][..]));
}

#[test]
fn generated_rows_follow_their_seed_and_mix() {
    let scratch = Scratch::new();
    let generate = |mix: &str, seed: &str| {
        let path = scratch.path("generated.arrow");
        assert_eq!(
            cuspid(&["generate", "-n", "2k", "--mix", mix, "--seed", seed, "-o", &path]).status,
            0
        );
        scan(&[&path])
    };
    let count =
        |table: &Table, shape: &str| table.texts("shape").iter().filter(|s| *s == shape).count();
    let font = generate("font", "1");
    assert_eq!(font.points(), generate("font", "1").points());
    assert_ne!(font.points(), generate("font", "2").points());
    assert!((1700..2000).contains(&count(&font, "arch")));
    assert!(count(&generate("uniform", "1"), "inflection") > 700);
    assert!(count(&generate("near-degenerate", "1"), "cusp") > 100);
}

#[test]
fn bench_reports_every_level() {
    let run = cuspid(&["bench", "data/shapes.otf", "--threads", "1"]);
    let levels = run.text().lines().skip(2).map(|line| line.split(' ').next().unwrap());
    assert!(levels.eq(Simd::available().map(|simd| simd.to_string())), "{}", run.text());
}

#[test]
fn a_narrow_terminal_wraps_the_help_but_no_example() {
    let examples_in = |help: &str| help[help.find("\nExample").unwrap()..].to_owned();
    for words in [&[][..], &["scan"], &["audit"], &["explain"], &["algebra", "implicitize"]] {
        let [narrow, wide] = ["40", "100"].map(|width| {
            let mut command = crate::support::command(&[words, &["--help"]].concat());
            String::from_utf8(command.env("COLUMNS", width).output().unwrap().stdout).unwrap()
        });
        assert!(narrow.lines().count() > wide.lines().count(), "{narrow}");
        assert_eq!(examples_in(&narrow), examples_in(&wide));
    }
}
