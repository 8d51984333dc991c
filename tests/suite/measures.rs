//! Positions and sizes, against sampling and known values.

use cuspid::Group;

use crate::hard_rows::{self, mapped};
use crate::primitive::{WEIGHTS, blend, derived, largest, rows_of};
use crate::support::{POINTS, Scratch, Table, scan, table_of};

const MEASURES: [&str; 3] = ["x", "y", "size"];
const S_CURVE: [f64; 8] = [0.0, 0.0, 10.0, 10.0, 20.0, -10.0, 30.0, 0.0];
const CUSP: [f64; 8] = [0.0, 0.0, 100.0, 100.0, 0.0, 100.0, 100.0, 0.0];
const FOLD: [f64; 8] = [0.0, 0.0, 12.0, 0.0, -4.0, 0.0, 8.0, 0.0];
/// (3u² − 3, u³ − u) for u from −1 to 1, scaled by 3.
const LOOP: [f64; 8] = [0.0, 0.0, -12.0, 4.0, -12.0, -4.0, 0.0, 0.0];

fn measured<const N: usize>(rows: &[[f64; N]]) -> Table {
    let names = match N {
        6 | 8 => POINTS.to_vec(),
        _ => [&POINTS[..N / 3 * 2], &WEIGHTS].concat(),
    };
    derived(&table_of(&names, rows), Group::Measures)
}

#[track_caller]
fn assert_measures<const N: usize>(row: [f64; N], expected: [f64; 3]) {
    let found = rows_of(&measured(&[row]), MEASURES)[0].unwrap();
    assert!((0..3).all(|i| (found[i] - expected[i]).abs() < 1e-9), "{found:?} for {expected:?}");
}

#[test]
fn known_shapes_have_their_sizes() {
    assert_measures(S_CURVE, [15.0, 0.0, 5.0 / 3f64.sqrt()]);
    assert_measures(CUSP, [50.0, 75.0, 50f64.hypot(75.0)]);
    assert_measures(LOOP, [0.0, 0.0, 9.0]);
    // x = 4 + 7v³ − 3v for v = 2t − 1.
    assert_measures(FOLD, [4.0 + 2.0 / 7f64.sqrt(), 0.0, 4.0 / 7f64.sqrt()]);
    assert_measures([0.0, 5.0, 6.0, 5.0, 3.0, 5.0], [4.0, 5.0, 1.0]);
    // The same fold with X, Y and W all multiplied by 1 − 2t.
    assert_measures(
        [0.0, 5.0, 12.0, 5.0, 9.0, 5.0, 3.0, 5.0, 3.0, 1.0, -1.0, -3.0],
        [4.0, 5.0, 1.0],
    );
}

/// The definitions, on a polyline of the segment.
fn sampled(controls: &[[f64; 3]], shape: &str, t0: f64, t1: Option<f64>) -> [f64; 3] {
    let at = |t: f64| {
        let [x, y, w] = blend(controls, t);
        [x / w, y / w]
    };
    let extent = |from: f64, to: f64| {
        let ([x0, y0], [x1, y1]) = (at(from), at(to));
        let distance = |s: f64| {
            let [x, y] = at(from + (to - from) * s);
            match shape.contains("inflection") {
                true => {
                    ((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)).abs() / (x1 - x0).hypot(y1 - y0)
                }
                false => (x - x0).hypot(y - y0),
            }
        };
        // Each round samples more finely about the best of the last.
        let best = [1.0, 0.025, 0.000_625].into_iter().fold(0.5, |middle: f64, width| {
            let samples =
                (-20..=20).map(|i| (middle + width * f64::from(i) / 40.0).clamp(0.0, 1.0));
            samples.map(|s| (distance(s), s)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
        });
        distance(best)
    };
    let size = match t1 {
        Some(t1) if shape == "loop" => extent(t0, t1),
        Some(t1) => extent(t0, 0.0).min(extent(t0, t1)).max(extent(t1, t0).min(extent(t1, 1.0))),
        None => extent(t0, 0.0).min(extent(t0, 1.0)),
    };
    [at(t0)[0], at(t0)[1], size]
}

#[test]
fn sizes_agree_with_sampling_for_any_weights() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut row = |i: usize| -> [f64; 12] {
        let mut points: [f64; 8] = hard_rows::lattice(&mut rng, [2, 50, 50][i % 3]);
        if i.is_multiple_of(11) {
            points = mapped(points, [1.0, 0.0, 2.0, 0.0, 0.0, 1.0]);
        }
        let inner = [(); 2].map(|()| if i % 2 == 1 { f64::from(rng.i8(-1..9)) } else { 4.0 });
        let sign = if i.is_multiple_of(5) { -1.0 } else { 1.0 };
        let weights = [4.0, inner[0], inner[1], 4.0].map(|weight| weight * sign);
        [&points[..], &weights].concat().try_into().unwrap()
    };
    let rows: Vec<_> = (0..1500).map(&mut row).collect();
    let table = measured(&rows);
    let (shapes, t0, t1) = (table.texts("shape"), table.numbers("t0"), table.numbers("t1"));
    for (i, (row, found)) in rows.iter().zip(rows_of(&table, MEASURES)).enumerate() {
        assert_eq!(found.is_some(), t0[i].is_some() || shapes[i] == "multiple", "{row:?}");
        let Some((found, t0)) = found.zip(t0[i]) else { continue };
        let controls =
            [0, 1, 2, 3].map(|k| [row[2 * k], row[2 * k + 1], 1.0].map(|v| v * row[8 + k]));
        let expected = sampled(&controls, &shapes[i], t0, t1[i]);
        let agree = |k: usize| (found[k] - expected[k]).abs() < 1e-6 * expected[k].abs() + 1e-11;
        assert!((0..3).all(agree), "{row:?}: {found:?} for {expected:?}");
    }
    for shape in ["inflection", "two_inflections", "loop", "fold"] {
        let count = shapes.iter().filter(|found| *found == shape).count();
        assert!(count >= 10, "{count} of {shape}");
    }
}

#[test]
fn three_inflections_are_measured_by_the_largest() {
    let row = [45.0, 10.0, 0.0, -26.0, -19.0, 8.0, -29.0, 22.0, 4.0, 1.0, -1.0, 4.0];
    let controls = [0, 1, 2, 3].map(|k| [row[2 * k], row[2 * k + 1], 1.0].map(|v| v * row[8 + k]));
    // The middle inflection is the largest, and its shallower side ends at the last one.
    let [middle, last] = [0.782_122_993_419_138_9, 0.978_605_762_555_053_4];
    assert_measures(row, sampled(&controls, "two_inflections", middle, Some(last)));
}

#[test]
fn sizes_keep_under_motion_and_reversal_and_follow_scale() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut rows = vec![S_CURVE, CUSP, FOLD, LOOP];
    rows.extend((0..300).map(|_| hard_rows::lattice::<8>(&mut rng, 50)));
    let sizes = |change: &dyn Fn([f64; 8]) -> [f64; 8]| {
        measured(&rows.iter().map(|&row| change(row)).collect::<Vec<_>>()).numbers("size")
    };
    let original = sizes(&|row| row);
    let mut changed = vec![
        (1.0, sizes(&|row| std::array::from_fn(|i| row[6 - i / 2 * 2 + i % 2]))),
        (5.0, sizes(&|row| mapped(row, [3.0, -4.0, 4.0, 3.0, 1e15, -1e15]))),
    ];
    for scale in [-1000, -190, 190, 1017].map(|exponent| 2f64.powi(exponent)) {
        changed.push((scale, sizes(&|row| row.map(|value| value * scale))));
    }
    for (scale, sizes) in changed {
        for (before, after) in original.iter().zip(sizes) {
            assert_eq!(before.is_some(), after.is_some());
            let error = (after.unwrap_or(0.0) / scale - before.unwrap_or(0.0)).abs();
            assert!(error < 1e-8, "{before:?} and {after:?} at {scale:e}");
        }
    }
}

#[test]
fn inflections_of_a_rounded_line_are_as_small_as_the_rounding() {
    let mut rng = fastrand::Rng::with_seed(6);
    let line = [0.0, 0.0, 1.0 / 3.0, 0.0, 2.0 / 3.0, 0.0, 1.0, 0.0];
    let rows: Vec<_> = (0..500).map(|_| mapped(line, [(); 6].map(|()| rng.f64() * 1e3))).collect();
    let sizes: Vec<f64> = measured(&rows).numbers("size").into_iter().flatten().collect();
    assert!(sizes.len() > 100 && largest(&sizes) < 1e-12, "{sizes:?}");
}

#[test]
fn every_hard_row_with_a_feature_has_a_size_within_its_polygon() {
    fn check<const N: usize>(rows: &[[f64; N]]) {
        let table = measured(rows);
        for ((row, t0), found) in
            rows.iter().zip(table.numbers("t0")).zip(rows_of(&table, MEASURES))
        {
            assert_eq!(found.is_some(), t0.is_some(), "{row:?}");
            let sound = |found: [f64; 3]| {
                found[2] >= 0.0 && largest(&found) <= (3.0 * largest(row)).min(f64::MAX)
            };
            assert!(found.is_none_or(sound), "{row:?}: {found:?}");
        }
    }
    check(&hard_rows::cubics(4000, 7));
    check(&hard_rows::quadratics(1000, 8));
}

#[test]
fn min_size_keeps_the_rows_that_show() {
    let arch = [0.0, 0.0, 0.0, 50.0, 50.0, 100.0, 100.0, 100.0];
    let scratch = Scratch::new();
    let path =
        scratch.write_table("a.arrow", &table_of(&POINTS, &[arch, S_CURVE, CUSP, FOLD, LOOP]));
    let kept = |least: &str| scan(&[&path, "--min-size", least]).texts("shape");
    assert_eq!(kept("0"), ["inflection", "cusp", "fold", "loop"]);
    assert_eq!(kept("3"), ["cusp", "loop"]);
}
