//! The map from a primitive cubic, against the segment itself.

use cuspid::algebra::Primitive;
use cuspid::arrow::array::RecordBatch;
use cuspid::{Curve, Group, Options, Simd};

use crate::common::tables::WEIGHTS;
use crate::common::{blend, largest};
use crate::hard_rows;
use crate::support::{POINTS, Table, table_of};

const COLUMNS: [&str; 8] = ["m11", "m12", "m21", "m22", "m31", "m32", "u0", "u1"];

/// The classes and one more group, which must have the same bits at every level.
pub fn derived(table: &RecordBatch, group: Group) -> Table {
    let mut options = Options::default();
    options.columns = vec![Group::Class, group];
    let mut results = Simd::available().map(|simd| {
        options.simd = simd;
        cuspid::classify_batch(table, &options).unwrap()
    });
    let first = results.next().unwrap();
    // Arrow compares floats by their bytes.
    assert!(results.all(|other| other == first));
    Table(first)
}

/// Each row's values, if none is null.
pub fn rows_of<const N: usize>(table: &Table, names: [&str; N]) -> Vec<Option<[f64; N]>> {
    let columns = names.map(|name| table.numbers(name));
    let row = |i: usize| columns.iter().map(|column| column[i]).collect::<Option<Vec<_>>>();
    (0..table.len()).map(|i| row(i)?.try_into().ok()).collect()
}

fn points(row: &[f64; 8]) -> [[f64; 2]; 4] {
    [0, 2, 4, 6].map(|i| [row[i], row[i + 1]])
}

#[test]
fn the_primitive_under_its_matrix_is_the_segment() {
    let rows = hard_rows::cubics(5000, 4);
    let maps = rows_of(&derived(&table_of(&POINTS, &rows), Group::Primitive), COLUMNS);
    let kinds = [Curve::Crunode, Curve::Cusp, Curve::Acnode, Curve::Explicit];
    let mut counts = [0; 4];
    for (row, map) in rows.iter().zip(maps) {
        let curve = cuspid::classify_cubic(points(row)).curve;
        let exact = Primitive::of_cubic(points(row));
        assert_eq!(map.is_some(), exact.is_some(), "{row:?}");
        let kind = kinds.iter().position(|&kind| kind == curve);
        let (Some(map), Some(exact)) = (map, exact) else {
            let wild = row.iter().any(|v| *v != 0.0 && !(1e-20..1e20).contains(&v.abs()));
            assert!(kind.is_none() || wild, "{row:?}");
            continue;
        };
        assert_eq!(exact.curve, curve, "{row:?}");
        assert!(map.iter().all(|value| value.is_finite()), "{row:?}");
        let matrix = exact.matrix.as_flattened();
        let size = largest(matrix).max(largest(row));
        assert!((0..6).all(|i| (map[i] - matrix[i]).abs() <= 1e-8 * size), "{row:?}");
        let [u0, u1] = exact.interval;
        assert!(largest(&[map[6] - u0, map[7] - u1]) <= 1e-8 * largest(&[u0, u1]), "{row:?}");

        if largest(&[u0, u1]) > 1e50 || !(1e-100..1e100).contains(&size) {
            continue;
        }
        counts[kind.unwrap()] += 1;
        for t in [0.0, 0.3, 0.7, 1.0] {
            let u = u0 * (1.0 - t) + u1 * t;
            let shift = [-1.0, 0.0, 1.0, 0.0][kind.unwrap()];
            let on_primitive = |u: f64, shift: f64| match curve {
                Curve::Explicit => [u, u * u * u, 1.0],
                _ => [u * u + shift, (u * u + shift) * u / 3f64.sqrt(), 1.0],
            };
            let (at, most) =
                (on_primitive(u, shift), on_primitive(largest(&[u0, u1]), shift.abs()));
            for axis in 0..2 {
                let value: f64 = (0..3).map(|i| at[i] * exact.matrix[i][axis]).sum();
                let terms: f64 = (0..3).map(|i| most[i] * exact.matrix[i][axis].abs()).sum();
                let error = (value - blend(&points(row), t)[axis]).abs();
                assert!(error <= 1e-13 * terms + 1e-150, "{row:?} at {t}");
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn rational_rows_and_overflowing_maps_are_null() {
    let rows = [
        [0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0, 0.0, 2.0, 2.0, 2.0, 2.0],
        [0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 2.0, 2.0, 1.0],
        [1e-200, 0.0, 1.0, 2.0, 2.0, 2.0, 3.0, 1e-200, 1.0, 1.0, 1.0, 1.0].map(|v| v * 1e307),
    ];
    let table = derived(&table_of(&[&POINTS[..], &WEIGHTS].concat(), &rows), Group::Primitive);
    assert_eq!(table.numbers("m32"), [Some(0.75), None, None]);
    assert_ne!(table.texts("curve")[2], "parabola");
}
