//! Arrow tables.

use std::sync::Arc;

use cuspid::arrow::array::{ArrayRef, Float64Array, RecordBatch, StringArray};
use cuspid::arrow::compute::cast;
use cuspid::arrow::datatypes::DataType;
use cuspid::{Options, classify_batch};

use crate::support::{POINTS, Scratch, Table, cuspid, scan, table_of, try_scan};

const CUSP: [f64; 8] = [0.0, 0.0, 4.0, 4.0, 0.0, 4.0, 4.0, 0.0];

fn with_column(index: usize, column: ArrayRef) -> RecordBatch {
    let mut columns = table_of(&POINTS, &vec![CUSP; column.len()]).columns().to_vec();
    columns[index] = column;
    RecordBatch::try_from_iter(POINTS.into_iter().zip(columns)).unwrap()
}

fn classified(table: &RecordBatch) -> Table {
    Table(classify_batch(table, &Options::default()).unwrap())
}

#[test]
fn the_sample_table_has_every_shape_of_a_cubic() {
    let table = scan(&["data/shapes.arrow"]);
    assert_eq!(table.texts("shape"), Table::open("data/shapes.arrow").texts("name"));
    assert_eq!(table.texts("segment"), (0..9).map(|row| row.to_string()).collect::<Vec<_>>());
    assert_eq!(table.0["item"].null_count(), 9);
    assert_eq!(table.numbers("x0")[8], None, "NaN is written as null");
    assert_eq!(table.0.schema().metadata()["cuspid.format"], "1");
}

#[test]
fn any_mixture_of_number_types_is_read() {
    use DataType::{Decimal128, Float16, Float32, Int8, Int16, Int64, UInt32};
    for data_type in [Float32, Float16, Int8, Int16, Int64, UInt32, Decimal128(9, 2)] {
        let table = table_of(&POINTS, &[CUSP]);
        let columns: Vec<_> =
            table.columns().iter().map(|c| cast(c, &data_type).unwrap()).collect();
        let mixed = with_column(2, columns[2].clone());
        for table in [RecordBatch::try_from_iter(POINTS.into_iter().zip(columns)).unwrap(), mixed] {
            assert_eq!(classified(&table).texts("shape"), ["cusp"], "{data_type}");
        }
    }
}

#[test]
fn nulls_and_non_finite_numbers_give_invalid_rows() {
    for index in [0, 7] {
        let values = [Some(0.0), None, Some(f64::NAN), Some(f64::NEG_INFINITY)];
        let table = classified(&with_column(index, Arc::new(Float64Array::from(values.to_vec()))));
        assert_eq!(table.texts("curve"), ["cusp", "invalid", "invalid", "invalid"]);
        assert_eq!(table.numbers("t0"), [Some(0.5), None, None, None]);
    }
}

#[test]
fn a_scan_of_a_scan_gives_the_same_classes() {
    let scratch = Scratch::new();
    let path = scratch.path("first.arrow");
    assert_eq!(
        cuspid(&["scan", "data", "--columns", "source,class,points,weights", "-o", &path]).status,
        0
    );
    let (first, second) = (Table::open(&path), scan(&[&path]));
    assert!(first.texts("degree").contains(&"2".to_owned()));
    // Spatial rows and those above degree 3 are written without points.
    let has_points: Vec<bool> = first.numbers("x0").iter().map(Option::is_some).collect();
    let rows = |table: &Table, name: &str, wanted: bool| -> Vec<String> {
        let cells = table.texts(name).into_iter().zip(&has_points);
        cells.filter_map(|(cell, &has)| (has == wanted).then_some(cell)).collect()
    };
    for name in ["degree", "curve", "shape", "t0", "t1", "x3"] {
        assert_eq!(rows(&first, name, true), rows(&second, name, true), "{name}");
    }
    let others = rows(&second, "curve", false);
    assert!(!others.is_empty() && others.iter().all(|curve| curve == "invalid"), "{others:?}");
}

#[test]
fn a_missing_or_unfit_column_is_named() {
    let scratch = Scratch::new();
    let short = scratch.write_table("short.arrow", &table_of(&POINTS, &[[0.0; 7]]));
    try_scan(&[&short]).assert_fails_with("short.arrow: missing column y3");
    let words = with_column(3, Arc::new(StringArray::from(vec!["4"])));
    try_scan(&[&scratch.write_table("words.arrow", &words)])
        .assert_fails_with("column y1: holds Utf8");
}

#[test]
fn a_table_cut_short_says_so() {
    let bytes = std::fs::read("data/shapes.arrow").unwrap();
    let scratch = Scratch::new();
    try_scan(&[&scratch.write("cut.arrow", &bytes[..bytes.len() - 1])])
        .assert_fails_with("cut short");
}
