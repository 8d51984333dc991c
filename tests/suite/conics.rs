//! Conics: worked examples, the lanes against exact invariants, and the focal definitions.

use std::f64::consts::{PI, TAU};

use cuspid::algebra::Conic;
use cuspid::{Group, Options, Simd};
use fastrand::Rng;

use crate::common::controls;
use crate::hard_rows::{lattice, mapped};
use crate::support::{POINTS, Scratch, Table, fixture_json, scan, table_of};

const COLUMNS: &str = "center_x center_y semi_major semi_minor angle eccentricity \
    focus0_x focus0_y focus1_x focus1_y vertex_x vertex_y focal_length";
const QUADRATIC: [&str; 9] = ["x0", "y0", "x1", "y1", "x2", "y2", "w0", "w1", "w2"];
const ANGLE: usize = 4;

/// The columns in their order, with NaN for null.
type Row = Vec<f64>;

fn rows_of(table: &Table) -> Vec<Row> {
    let columns: Vec<_> = COLUMNS.split(' ').map(|name| table.numbers(name)).collect();
    let row = |row: usize| columns.iter().map(|column| column[row].unwrap_or(f64::NAN)).collect();
    (0..table.len()).map(row).collect()
}

/// The conics of some segments, which must have the same bits at every level.
fn conics<const N: usize>(names: &[&str], segments: &[[f64; N]]) -> Vec<Row> {
    let mut options = Options::default();
    options.columns = vec![Group::Conic];
    let mut levels = Simd::available().map(|simd| {
        options.simd = simd;
        rows_of(&Table(cuspid::classify_batch(&table_of(names, segments), &options).unwrap()))
    });
    let bits = |rows: &[Row]| rows.concat().into_iter().map(f64::to_bits).collect::<Vec<_>>();
    let scalar = levels.next().unwrap();
    levels.for_each(|rows| assert!(bits(&rows) == bits(&scalar)));
    scalar
}

fn row_of(conic: &Conic) -> Row {
    let point = |point: Option<[f64; 2]>| point.unwrap_or([f64::NAN; 2]).to_vec();
    let angle = conic.angle.or(conic.axis.map(|[x, y]| y.atan2(x)));
    let numbers = [conic.semi_major, conic.semi_minor, angle, conic.eccentricity];
    [
        point(conic.center),
        numbers.map(|number| number.unwrap_or(f64::NAN)).to_vec(),
        point(conic.foci.first().copied()),
        point(conic.foci.get(1).copied()),
        point(conic.vertex),
        vec![conic.focal_length.unwrap_or(f64::NAN)],
    ]
    .concat()
}

/// The same conics by the exact stage: scaling by 2³⁰⁰ puts every row out of the lanes' range.
fn exact_conics(segments: &[[f64; 9]]) -> Vec<Row> {
    let scale = 2f64.powi(300);
    let enlarge =
        |row: &[f64; 9]| std::array::from_fn(|i| row[i] * if i < 6 { scale } else { 1.0 });
    let mut rows = conics::<9>(&QUADRATIC, &segments.iter().map(enlarge).collect::<Vec<_>>());
    for row in &mut rows {
        (0..13).filter(|i| !matches!(i, 4 | 5)).for_each(|i| row[i] /= scale);
    }
    rows
}

/// Holds `found` to the documented accuracy.
#[track_caller]
fn assert_agrees(found: &Row, exact: &Row, segment: &[f64]) {
    let reach = |x: f64, y: f64| (x - segment[0]).hypot(y - segment[1]);
    let size = reach(segment[2], segment[3]).max(reach(segment[4], segment[5]));
    for (i, (&a, &b)) in found.iter().zip(exact).enumerate() {
        let slack = match i {
            ANGLE => 1e-9,
            2 | 3 | 5 | 12 => 1e-9 * b,
            _ => {
                let (x, y) = (exact[i & !1], exact[i | 1]);
                1e-9 * (size + reach(x, y) + exact[12].max(0.0)) + 1e-15 * b.abs()
            }
        };
        let close = a == b || (a - b).abs() <= slack || (a.is_nan() && b.is_nan());
        assert!(close, "column {i}: {a:e}, not {b:e}, for {segment:?}");
    }
}

fn affine([p, q, r]: [[f64; 3]; 3]) -> [f64; 9] {
    [p[0] / p[2], p[1] / p[2], q[0] / q[2], q[1] / q[2], r[0] / r[2], r[1] / r[2], p[2], q[2], r[2]]
}

#[test]
fn worked_examples_through_scan() {
    let mut cases: Vec<_> = fixture_json("conics.json").iter().map(controls).collect();
    cases.retain(|[p, q, r]| p[2] * r[2] > 0.0 && q[2] != 0.0);
    let segments: Vec<_> = cases.iter().copied().map(affine).collect();
    let scratch = Scratch::new();
    let path = scratch.write_table("conics.arrow", &table_of(&QUADRATIC, &segments));
    let rows = rows_of(&scan(&[&path, "--columns", "conic"]));
    assert_eq!(rows.iter().filter(|row| row[5] >= 0.0).count(), 7);
    for ((row, &case), segment) in rows.iter().zip(&cases).zip(&segments) {
        assert_agrees(row, &row_of(&Conic::from_homogeneous(case).unwrap()), segment);
    }
}

fn hard_quadratic(rng: &mut Rng) -> [f64; 9] {
    let tiny = 0.5f64.powi(rng.i32(1..53));
    let random: [f64; 6] = [(); 6].map(|()| rng.f64() - 0.5);
    let (sin, cos) = (rng.f64() * 0.8 * if rng.bool() { tiny.sqrt() } else { 1.0 }).sin_cos();
    let arc = [cos, -sin, 1.0 / cos, 0.0, cos, sin];
    let (points, weights) = match rng.u8(0..9) {
        0 => (random, [1.0; 3]),
        1 => (random, [(); 3].map(|()| rng.f64() * 3.0)),
        2 => (random, [1.0, 1.0 + if rng.bool() { tiny } else { -tiny }, 1.0]),
        3 => (random, [1.0, -rng.f64(), 1.0]),
        4 => (random, [tiny * tiny, rng.f64(), 1.0]),
        5 => (arc, [1.0, cos, 1.0]),
        6 => (mapped(arc, [1.0 + tiny, 0.0, 0.0, 1.0, 0.0, 0.0]), [3.0, 3.0 * cos, 3.0]),
        7 => (mapped(random, [1.0, 0.0, 0.0, tiny, 0.0, 0.0]), [1.0, f64::from(rng.u8(1..4)), 4.0]),
        _ => {
            let [x0, y0, x1, y1, x2, y2] = lattice(rng, 1);
            return [x0, y0, x1, y1, x2, y2, 1.0, 1.0, f64::from(rng.u8(1..3))];
        }
    };
    let (sin, cos) = (rng.f64() * TAU).sin_cos();
    let (scale, shift) = (2f64.powi(rng.i32(-90..90)), [0.0, 1.0, 1e8][rng.usize(0..3)]);
    let points = mapped(points, [cos, -sin, sin, cos, shift, -shift].map(|entry| entry * scale));
    std::array::from_fn(|i| if i < 6 { points[i] } else { weights[i - 6] })
}

#[test]
fn lanes_agree_with_exact_invariants() {
    let mut rng = Rng::with_seed(4);
    let segments: Vec<_> = (0..1500).map(|_| hard_quadratic(&mut rng)).collect();
    let (found, exact) = (conics(&QUADRATIC, &segments), exact_conics(&segments));
    assert!(exact.iter().filter(|row| row[5] >= 0.0).count() > 1300);
    assert!(exact.iter().any(|row| row[5] == 0.0));
    for ((found, exact), segment) in found.iter().zip(&exact).zip(&segments) {
        assert_agrees(found, exact, segment);
    }
}

#[test]
fn points_of_the_curve_keep_their_focal_distances() {
    let mut rng = Rng::with_seed(5);
    let segment = |i: usize| -> [f64; 9] {
        std::array::from_fn(|j| if j >= 6 && i.is_multiple_of(3) { 1.0 } else { 0.1 + rng.f64() })
    };
    let segments: Vec<_> = (0..600).map(segment).collect();
    for (row, segment) in conics(&QUADRATIC, &segments).iter().zip(&segments) {
        let (sin, cos) = row[ANGLE].sin_cos();
        for t in [0.0, 0.2, 0.5, 0.9, 1.0] {
            let blend = [(1.0 - t) * (1.0 - t), 2.0 * t * (1.0 - t), t * t];
            let shares = [0, 1, 2].map(|i| blend[i] * segment[6 + i]);
            let [x, y] = [0, 1].map(|axis| {
                (0..3).map(|i| shares[i] * segment[2 * i + axis]).sum::<f64>()
                    / shares.iter().sum::<f64>()
            });
            let [first, second] = [6, 8].map(|i| (x - row[i]).hypot(y - row[i + 1]));
            let (found, expected) = match row[5] {
                1.0 => (first, (x - row[10]) * cos + (y - row[11]) * sin + row[12]),
                ..1.0 => (first + second, 2.0 * row[2]),
                _ => ((first - second).abs(), 2.0 * row[2]),
            };
            assert!((found - expected).abs() < 1e-10 * (1.0 + expected), "{segment:?}");
        }
        if row[5] != 1.0 {
            let along = (row[8] - row[6]) * cos + (row[9] - row[7]) * sin;
            assert!((along / (2.0 * row[2] * row[5]) - 1.0).abs() < 1e-9, "{segment:?}");
            assert!(row[ANGLE].abs() <= PI / 2.0);
        }
    }
}

#[test]
fn conics_raised_to_cubics_are_the_same_conics() {
    let mut rng = Rng::with_seed(6);
    let names = [&POINTS[..], &["w0", "w1", "w2", "w3"]].concat();
    for [a, b, c] in [[1.0, 1.0, 1.0], [1.0, 1.0, 2.0], [1.0, 3.0, 1.0], [1.0, 2.0, 4.0]] {
        // Multiples of the raised weights keep the raised points whole.
        let (first, second) = (a + 2.0 * b, 2.0 * b + c);
        let (quadratics, cubics): (Vec<[f64; 9]>, Vec<[f64; 12]>) = (0..40)
            .map(|_| {
                let [x0, y0, x1, y1, x2, y2] = lattice(&mut rng, 50).map(|v| v * first * second);
                let [ux, uy] = [(x0, x1), (y0, y1)].map(|(p, q)| (a * p + 2.0 * b * q) / first);
                let [vx, vy] = [(x2, x1), (y2, y1)].map(|(p, q)| (c * p + 2.0 * b * q) / second);
                let raised = [x0, y0, ux, uy, vx, vy, x2, y2, 3.0 * a, first, second, 3.0 * c];
                ([x0, y0, x1, y1, x2, y2, a, b, c], raised)
            })
            .unzip();
        let (raised, plain) = (conics(&names, &cubics), conics(&QUADRATIC, &quadratics));
        assert!(plain.iter().filter(|row| row[5] >= 0.0).count() > 35);
        for ((raised, plain), segment) in raised.iter().zip(&plain).zip(&quadratics) {
            assert_agrees(raised, plain, segment);
        }
    }
    let cusp = conics(&POINTS, &[[0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0, 0.0]]);
    assert!(cusp[0].iter().all(|value| value.is_nan()));
}

#[test]
fn extreme_magnitudes_keep_their_digits() {
    for size in [5e-324, 1e-300, 1e300] {
        let quarter = conics(&QUADRATIC, &[[size, 0.0, size, size, 0.0, size, 1.0, 1.0, 2.0]]);
        assert_eq!(quarter[0][..4], [0.0, 0.0, size, size]);
    }
    let needle = conics(&QUADRATIC, &[[1e300, 0.0, 1e300, 1e-300, 0.0, 1e-300, 1.0, 1.0, 2.0]]);
    assert_eq!(needle[0][..10], [0.0, 0.0, 1e300, 1e-300, 0.0, 1.0, -1e300, 0.0, 1e300, 0.0]);
}
