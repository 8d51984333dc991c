//! The map from a primitive cubic, against the segment itself and the paper's construction.

use cuspid::algebra::{MovingLines, Primitive};
use cuspid::arrow::array::RecordBatch;
use cuspid::{Curve, Group, Options, Simd};

use crate::hard_rows;
use crate::support::{POINTS, Table, table_of};

const COLUMNS: [&str; 8] = ["m11", "m12", "m21", "m22", "m31", "m32", "u0", "u1"];
pub const WEIGHTS: [&str; 4] = ["w0", "w1", "w2", "w3"];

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

/// De Casteljau's algorithm.
pub fn blend<const N: usize>(controls: &[[f64; N]], t: f64) -> [f64; N] {
    let [only] = controls else {
        let [p, q] = [blend(&controls[..controls.len() - 1], t), blend(&controls[1..], t)];
        return std::array::from_fn(|i| p[i] * (1.0 - t) + q[i] * t);
    };
    *only
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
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

fn meet([a, b, c]: [f64; 3], [d, e, f]: [f64; 3]) -> [f64; 2] {
    [(b * f - c * e) / (a * e - b * d), (c * d - a * f) / (a * e - b * d)]
}

#[test]
fn the_matrix_is_what_the_moving_lines_construct() {
    let mut rng = fastrand::Rng::with_seed(9);
    let mut seen = std::collections::HashSet::new();
    for _ in 0..1500 {
        let points = points(&hard_rows::lattice(&mut rng, 3));
        let Some(primitive) = Primitive::of_cubic(points) else {
            assert_eq!(MovingLines::of_cubic(points), None);
            continue;
        };
        seen.insert(primitive.curve as u8);
        let lines = MovingLines::of_cubic(points).unwrap();
        let cross = |s: f64, t: f64| meet(blend(&lines.linear, s), blend(&lines.quadratic, t));
        let close = |found: &[[f64; 2]], wanted: &[[f64; 2]]| {
            let (found, wanted) = (found.as_flattened(), wanted.as_flattened());
            let bound = 1e-7 * (1.0 + largest(wanted));
            assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < bound), "{points:?}");
        };
        close(&[cross(0.371, 0.371)], &[blend(&points, 0.371)]);

        let [u0, u1] = primitive.interval;
        let [te, tf] = [0.0, 1.0].map(|u| (u - u0) / (u1 - u0));
        let d = meet(lines.linear[0], lines.linear[1]);
        let step = |p: [f64; 2], q: [f64; 2], k: f64| [(q[0] - p[0]) * k, (q[1] - p[1]) * k];
        let root = 3f64.sqrt();
        let (references, factors) = match primitive.curve {
            Curve::Crunode => ([d, cross(te, te), cross(tf, te)], [-1.0, -root]),
            Curve::Cusp => ([d, cross(te, tf), cross(tf, tf)], [1.0, root]),
            Curve::Acnode => ([d, cross(te, tf), cross(tf, tf)], [0.5, root / 2.0]),
            _ => ([cross(te, te), cross(tf, te), cross(tf, tf)], [1.0, 1.0]),
        };
        close(&lines.reference_points, &references);
        let [p, q, r] = references;
        close(&primitive.matrix, &[step(p, q, factors[0]), step(q, r, factors[1]), p]);
    }
    assert_eq!(seen.len(), 4);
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
