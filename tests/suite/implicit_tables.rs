//! `scan --implicit`

use crate::support::{Scratch, cuspid, scan, table_of, try_scan};

const TABLE: &str = "name,c30,c21,c12,c03,c20,c11,c02,c10,c01,c00
node,1,0,0,0,1,0,-1,0,0,0
isolated,1,0,0,0,-1,0,-1,0,0,0
moved cusp,1,0,0,0,-1.5,0,-1,0.75,0,-0.125
circle,0,0,0,0,1,0,1,0,0,-1
hole,1,0,0,0,1,0,,0,0,0
";

#[test]
fn each_row_gets_its_kind_and_points() {
    let scratch = Scratch::new();
    let path = scratch.write("cubics.csv", TABLE);
    let table = cuspid(&["scan", "--implicit", &path, "--keep", "name", "-o", "-"]).table();
    assert_eq!(table.texts("kind"), ["crunode", "acnode", "cusp", "lower_degree", "invalid"]);
    assert_eq!(table.numbers("singular_x"), [Some(0.0), Some(0.0), Some(0.5), None, None]);
    assert_eq!(table.texts("name")[2], "moved cusp");
    // y² = x³ − x² inflects at x = 4/3, twice, and at infinity.
    let xs: Vec<f64> =
        (0..3).filter_map(|i| table.numbers(&format!("inflection{i}_x"))[1]).collect();
    assert!(xs.len() == 3 && (xs.iter().sum::<f64>() - 8.0 / 3.0).abs() < 1e-14, "{xs:?}");

    let summary = cuspid(&["scan", "--implicit", &path]);
    assert!(summary.text().lines().any(|line| line.split_whitespace().eq(["acnode", "1"])));
    assert!(summary.text().ends_with("5 equations in 1 file\n"));
}

#[test]
fn threads_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let rows: Vec<[f64; 10]> = (0..200).map(|_| crate::hard_rows::lattice(&mut rng, 1)).collect();
    let names: Vec<&str> = TABLE.lines().next().unwrap().split(',').skip(1).collect();
    let scratch = Scratch::new();
    let path = scratch.write_table("cubics.arrow", &table_of(&names, &rows));
    let [one, three] = ["1", "3"]
        .map(|threads| cuspid(&["scan", "--implicit", &path, "--threads", threads, "-o", "-"]));
    assert!(one.table().len() == 200 && one.stdout == three.stdout);
}

#[test]
fn equations_and_segments_are_not_taken_for_each_other() {
    let scratch = Scratch::new();
    let path = scratch.write("cubics.csv", TABLE);
    try_scan(&[&path]).assert_fails_with("it holds equations; give --implicit");
    assert_eq!(scan(&[scratch.root()]).len(), 0);
    cuspid(&["scan", "--implicit", "data/shapes.csv"]).assert_fails_with("needs the columns c30");
    let short = scratch.write("short.csv", TABLE.replace("c11", "c1"));
    cuspid(&["scan", "--implicit", &short]).assert_fails_with("missing column c11");
}
