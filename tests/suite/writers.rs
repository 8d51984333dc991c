//! Output formats, and what may not be overwritten.

use crate::hard_rows;
use crate::support::{POINTS, Scratch, cuspid, scan, table_of};

#[test]
fn floats_round_trip_through_every_format() {
    let scratch = Scratch::new();
    let mut rows = hard_rows::cubics(3000, 6);
    rows.retain(|row| row.iter().all(|value| value.is_finite()));
    let input = scratch.write_table("in.arrow", &table_of(&POINTS, &rows));
    let bits =
        |points: Vec<Vec<f64>>| points.concat().into_iter().map(f64::to_bits).collect::<Vec<_>>();
    let expected = bits(scan(&[&input, "data/shapes.ttf"]).points());
    for name in ["out.parquet", "out.csv", "out.jsonl", "out.feather"] {
        let path = scratch.path(name);
        assert_eq!(
            cuspid(&[
                "scan",
                &input,
                "data/shapes.ttf",
                "--columns",
                "source,class,points",
                "-o",
                &path
            ])
            .status,
            0
        );
        assert!(bits(scan(&[&path]).points()) == expected, "{name}");
    }
}

#[test]
fn names_stay_text() {
    let scratch = Scratch::new();
    let ids = ["=1+1", "@a,&quot;b", "-x", "\u{9b}2J"];
    let paths: String =
        ids.iter().map(|id| format!(r#"<path id="{id}" d="M0 0Q1 1 2 0"/>"#)).collect();
    let input = scratch.write("a.svg", format!("<svg>{paths}</svg>"));

    let csv = cuspid(&["scan", &input, "-o", "-", "--format", "csv"]);
    for cell in [r#","'=1+1",0,0,2,false,"#, r#","'@a,""b","#, r#","'-x","#] {
        assert!(csv.text().contains(cell), "{}", csv.text());
    }
    let json = cuspid(&["scan", &input, "-o", "-", "--format", "jsonl"]);
    assert!(!json.text().contains('\u{9b}'));
    let rows: Vec<serde_json::Value> =
        json.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((&rows[3]["item"], &rows[3]["t0"]), (&"\u{9b}2J".into(), &serde_json::Value::Null));

    cuspid(&["scan", "\x1b[2J.otf"]).assert_fails_with(r"\u{1b}[2J.otf");
}

#[test]
fn shape_keeps_only_those_rows() {
    assert_eq!(scan(&["data/shapes.otf", "--shape", "loop,cusp"]).texts("item"), ["cusp", "loop"]);
    assert_eq!(scan(&["data/shapes.ttf", "--shape", "loop"]).len(), 0);
    assert!(
        cuspid(&["scan", "data/shapes.otf", "--shape", "fold"])
            .text()
            .ends_with("1 of 8 segments in 1 file\n")
    );
}

#[test]
fn an_input_is_never_overwritten_but_an_earlier_result_is() {
    let scratch = Scratch::new();
    let original = std::fs::read("data/shapes.arrow").unwrap();
    let input = scratch.write("in.arrow", &original);
    for path in [&input, scratch.root()] {
        cuspid(&["scan", path, "-o", &scratch.path("./in.arrow")])
            .assert_fails_with("it is an input");
    }
    let damaged = scratch.write("notes", "no reader knows this");
    cuspid(&["scan", &damaged, "-o", &damaged, "--format", "csv"])
        .assert_fails_with("it is an input");
    assert_eq!(std::fs::read(&input).unwrap(), original);
    for _ in 0..2 {
        assert_eq!(cuspid(&["scan", scratch.root(), "-o", &scratch.path("out.arrow")]).status, 0);
    }
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_dangle_and_empty_folders_are_handled() {
    let scratch = Scratch::new();
    assert_eq!(cuspid(&["scan", scratch.root()]).text(), "0 segments in 0 files\n");
    scratch.write("a/font.otf", std::fs::read("data/shapes.otf").unwrap());
    std::os::unix::fs::symlink(scratch.root(), scratch.path("a/up")).unwrap();
    assert_eq!(scan(&[scratch.root()]).len(), 8);
    std::os::unix::fs::symlink("gone", scratch.path("dangling.otf")).unwrap();
    let run = cuspid(&["scan", scratch.root()]);
    run.assert_fails_with("dangling.otf: No such file");
    assert!(run.text().contains("8 segments"));
}
