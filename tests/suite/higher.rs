//! Segments of degree 4 and up, in tables.

use cuspid::arrow::array::AsArray;
use cuspid::arrow::datatypes::Float64Type;
use cuspid::{Segments, classify_rational};

use crate::common::{BUMP, bump_inflections};
use crate::support::{POINTS, Scratch, scan, table_of};

#[test]
fn a_segment_past_the_limit_on_work_is_never_invalid_in_silence() {
    let mut rng = fastrand::Rng::with_seed(25);
    let is_refused = |row: &[f64; 52]| {
        Segments::new(&row.chunks(1).collect::<Vec<_>>()).unwrap().classify().refused() == [0]
    };
    let mut rows =
        (0..50).map(|_| [(); 52].map(|()| (rng.f64() - 0.5) * 10f64.powi(rng.i32(-30..30))));
    let row = rows.find(is_refused).expect("such a wide range is seldom certified in f64");

    let names: Vec<_> = (0..52).map(|i| format!("{}{}", ["x", "y"][i % 2], i / 2)).collect();
    let table = table_of(&names.iter().map(String::as_str).collect::<Vec<_>>(), &[row]);
    for error in [
        classify_rational(row.as_chunks().0, &[1.0; 26]).unwrap_err(),
        cuspid::classify_batch(&table, &cuspid::Options::default()).unwrap_err(),
    ] {
        assert!(error.reason().contains("past the limit on exact work"), "{error}");
    }
    let scratch = Scratch::new();
    let run = crate::support::cuspid(&["audit", &scratch.write_table("a.arrow", &table)]);
    run.assert_fails_with("a.arrow: row 0: a span is past the limit on exact work");
    assert!(run.text().contains("not examined: 1 curve past a limit on work"), "{}", run.text());
}

#[test]
fn a_table_of_quartics_has_features_and_measures() {
    let scratch = Scratch::new();
    let names = [&POINTS[..], &["x4", "y4"]].concat();
    let path = scratch.write_table("quartics.arrow", &table_of(&names, &[BUMP]));
    let table = scan(&[&path, "--columns", "class,features,measures"]);
    assert_eq!(table.texts("shape"), ["two_inflections"]);
    assert!(table.numbers("size")[0].unwrap() > 0.0);
    let features = table.0["features"].as_list::<i32>().value(0);
    assert_eq!(features.len(), 2);
    for (i, t) in bump_inflections().into_iter().enumerate() {
        for (name, wanted) in [("t", t), ("x", 4.0 * t), ("y", 1.0 / 6.0)] {
            let found = features.as_struct()[name].as_primitive::<Float64Type>().value(i);
            assert!((found - wanted).abs() < 1e-8, "{name}: {found}, not {wanted}");
        }
    }
}
