//! Positions and sizes, against sampling and known values.

use cuspid::Group;
use cuspid::arrow::array::AsArray;
use cuspid::arrow::datatypes::Float64Type;

use crate::common::tables::WEIGHTS;
use crate::common::{blend, largest};
use crate::hard_rows::{self, mapped};
use crate::primitive::{derived, rows_of};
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

/// Its short side is a hairpin, whose chord is some 10⁻¹¹ of the segment's length.
const HOOK: [f64; 8] = [-1740.0, 5235.0, -581.0, 1743.0, 1.0, -3.0, 0.0, 0.0];

#[test]
fn a_side_with_a_tiny_chord_is_measured_at_any_scale_degree_and_weights() {
    // By exact maximisation at t = 582/583. The rounding of t alone moves the eighth digit.
    let assert_size = |size: f64| assert!((size / 0.002_876_588_32 - 1.0).abs() < 1e-7, "{size}");
    let size_of = |table: Table| table.numbers("size")[0].unwrap();
    for scale in [0, -460, -1000, 1000].map(|exponent| 2f64.powi(exponent)) {
        let row = HOOK.map(|value| value * scale);
        assert_size(size_of(measured(&[row])) / scale);
        // Geometric weights only change the parameter.
        let weighted: [f64; 12] = [&row[..], &[8.0, 4.0, 2.0, 1.0]].concat().try_into().unwrap();
        assert_size(size_of(measured(&[weighted])) / scale);
    }
    // The same curve at degree 4, four times as large.
    let raised: [f64; 10] = std::array::from_fn(|i| {
        let share = (i / 2) as f64;
        share * HOOK[i.saturating_sub(2)] + (4.0 - share) * HOOK[i.min(7)]
    });
    let names = [&POINTS[..], &["x4", "y4"]].concat();
    assert_size(size_of(derived(&table_of(&names, &[raised]), Group::Measures)) / 4.0);
}

#[test]
fn size_is_that_of_the_largest_feature_to_the_bit() {
    fn check<const N: usize>(names: &[&str], rows: &[[f64; N]]) {
        let table = table_of(names, rows);
        let features = derived(&table, Group::Features);
        let lists = features.0["features"].as_list::<i32>().iter();
        let found = rows_of(&derived(&table, Group::Measures), MEASURES);
        assert!(found.iter().flatten().count() > rows.len() / 10);
        for (((row, list), found), t0) in
            rows.iter().zip(lists).zip(found).zip(features.numbers("t0"))
        {
            let Some((found, _)) = found.zip(t0) else { continue };
            let list = list.unwrap();
            let [x, y, sizes] =
                MEASURES.map(|name| list.as_struct()[name].as_primitive::<Float64Type>().values());
            assert_eq!(found, [x[0], y[0], largest(sizes)], "{row:?}");
        }
    }
    let mut rng = fastrand::Rng::with_seed(11);
    let cubics = [vec![HOOK], hard_rows::cubics(3000, 12)].concat();
    check(&POINTS, &cubics);
    let weighted = cubics[..600].iter().map(|row| {
        let weights = [3.0, 3.0, f64::from(rng.u8(2..4)), 3.0];
        [&row[..], &weights].concat().try_into().unwrap()
    });
    check::<12>(&[&POINTS[..], &WEIGHTS].concat(), &weighted.collect::<Vec<_>>());
}

#[test]
fn a_power_of_two_scales_every_size_exactly() {
    let mut rng = fastrand::Rng::with_seed(13);
    let mut rows = vec![HOOK, CUSP, FOLD];
    // Some are far wider than they are high.
    let heights = [1.0, 1.0, 2f64.powi(-80)].into_iter().cycle().take(600);
    rows.extend(heights.map(|height| {
        mapped(hard_rows::lattice::<8>(&mut rng, 50), [1.0, 0.0, 0.0, height, 0.0, 0.0])
    }));
    let original = measured(&rows).numbers("size");
    for scale in [-800, -460, -150, 150, 460, 1000].map(|exponent| 2f64.powi(exponent)) {
        let scaled: Vec<_> = rows.iter().map(|row| row.map(|value| value * scale)).collect();
        for ((row, before), after) in
            rows.iter().zip(&original).zip(measured(&scaled).numbers("size"))
        {
            assert_eq!(before.map(|size| size * scale), after, "{row:?} at {scale:e}");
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
