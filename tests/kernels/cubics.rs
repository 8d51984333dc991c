//! The polynomial kernels, through the library.

use std::collections::BTreeSet;

use cuspid::{Class, Classes, Coordinate, Segments, Simd, classify_cubic, classify_quadratic};

use crate::common::{fixture_json, hard_rows};
use crate::oracle::{self, Expected};

fn classify_rows<T: Coordinate, const N: usize>(rows: &[[T; N]], simd: Simd) -> Vec<Class> {
    let columns: [Vec<T>; N] = std::array::from_fn(|i| rows.iter().map(|row| row[i]).collect());
    let mut classes = Classes::default();
    Segments::new(&columns.each_ref().map(Vec::as_slice))
        .unwrap()
        .classify_into(simd, &mut classes);
    classes.iter().collect()
}

fn one(row: [f64; 8]) -> Class {
    classify_cubic(bytemuck::cast(row))
}

fn bits(class: &Class) -> impl PartialEq + std::fmt::Debug + use<> {
    (class.curve, class.shape, class.t0.map(f64::to_bits), class.t1.map(f64::to_bits))
}

/// Returns how many different pairs of curve and shape the rows have.
fn check_everywhere<const N: usize>(rows: &[[f64; N]], alone: fn([f64; N]) -> Class) -> usize {
    let classes: Vec<Class> = rows.iter().map(|&row| alone(row)).collect();
    for (row, &class) in rows.iter().zip(&classes) {
        let expected = oracle::classify(row);
        assert!(expected.matches(class), "{row:?}: {class:?}, not {expected:?}");
    }
    // Another start puts every row in another lane, among other neighbours.
    for (start, simd) in Simd::available().enumerate() {
        for (i, class) in classify_rows(&rows[start..], simd).iter().enumerate() {
            assert_eq!(bits(class), bits(&classes[start + i]), "{simd}: {:?}", rows[start + i]);
        }
    }
    classes.iter().map(|class| (class.curve, class.shape)).collect::<BTreeSet<_>>().len()
}

#[test]
fn hard_cubics_match_the_oracle_with_the_same_bits_at_every_level() {
    assert_eq!(check_everywhere(&hard_rows::cubics(100_000, 1), one), 14);
}

/// The sieve has a short cut for vectors of small integers, which mixed rows would seldom take.
#[test]
fn runs_of_whole_cubics_match_the_oracle_on_both_sides_of_what_multiplies_exactly() {
    let (mut rng, mut rows) = (fastrand::Rng::with_seed(5), Vec::new());
    for run in 0..1000 {
        let (reach, far) = (1 << (run % 16), f64::from(run % 3 * 24).exp2());
        let mut map: [f64; 6] = hard_rows::lattice(&mut rng, reach);
        (map[4], map[5]) = (far, -far);
        rows.extend((0..48).map(|_| hard_rows::mapped(hard_rows::lattice(&mut rng, 2), map)));
        // One row that only looks whole, once its legs are rounded.
        let near = rows.len() - rng.usize(1..48);
        rows[near] = hard_rows::lattice(&mut rng, 1).map(|v| if v == 0.0 { 1e-30 } else { v });
    }
    // Δ is 1, which b² − 4ac loses once b² is rounded.
    for bits in 20..40 {
        let ks = (0..48).map(|_| rng.i64(1 << bits..2 << bits) as f64);
        rows.splice(0..0, ks.map(|k| [0.0, 0.0, 0.0, 1.0, k, 2.0, 3.0 * k + 1.0, 3.0]));
    }
    assert!(check_everywhere(&rows, one) >= 12);
}

#[test]
fn reused_classes_keep_nothing_of_earlier_rows() {
    let (rows, mut classes) = (hard_rows::cubics(2000, 6), Classes::default());
    for range in [0..700, 700..2000, 1..300, 5..5] {
        let rows = &rows[range];
        let columns: [Vec<f64>; 8] = std::array::from_fn(|i| rows.iter().map(|r| r[i]).collect());
        let segments = Segments::new(&columns.each_ref().map(Vec::as_slice)).unwrap();
        segments.classify_into(Simd::default(), &mut classes);
        assert!(classes.iter().eq(rows.iter().map(|&row| one(row))));
        assert!(classes.iter().map(|c| c.t0.is_none()).eq(classes.t0().iter().map(|t| t.is_nan())));
        assert!(classes.iter().map(|c| c.t1.is_none()).eq(classes.t1().iter().map(|t| t.is_nan())));
    }
}

#[test]
fn hard_quadratics_match_the_oracle_with_the_same_bits_at_every_level() {
    let rows = hard_rows::quadratics(40_000, 2);
    assert_eq!(check_everywhere(&rows, |row| classify_quadratic(bytemuck::cast(row))), 5);
}

#[test]
fn cubics_that_troubled_other_libraries() {
    let cases = fixture_json("troublesome-cubics.json");
    assert_eq!(cases.len(), 21);
    for case in cases {
        let expected = Expected {
            curve: case["curve"].as_str().unwrap().parse().unwrap(),
            shape: case["shape"].as_str().unwrap().parse().unwrap(),
            parameters: serde_json::from_value(case["t"].clone()).unwrap(),
        };
        let class = one(serde_json::from_value(case["points"].clone()).unwrap());
        assert!(expected.matches(class), "{case}: {class:?}");
    }
}

#[test]
fn classes_follow_affine_maps_and_reversal() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..20_000 {
        let (row, map) =
            (hard_rows::lattice::<8>(&mut rng, 3), hard_rows::lattice(&mut rng, 1 << 24));
        let class = one(row);
        let parameters: Vec<f64> = [class.t0, class.t1].into_iter().flatten().collect();
        let mut expected = Expected { curve: class.curve, shape: class.shape, parameters };
        assert!(expected.matches(one(hard_rows::mapped(row, map))), "{row:?} under {map:?}");

        expected.parameters = expected.parameters.iter().rev().map(|t| 1.0 - t).collect();
        let reversed = std::array::from_fn(|i| row[6 - i / 2 * 2 + i % 2]);
        assert!(expected.matches(one(reversed)), "{row:?} reversed");
    }
}

#[test]
fn narrow_columns_give_the_answers_of_wide_ones() {
    fn check<T: Coordinate>(rows: &[[T; 8]]) {
        let expected: Vec<Class> = rows.iter().map(|row| one(row.map(Into::into))).collect();
        for simd in Simd::available() {
            assert!(
                classify_rows(rows, simd) == expected,
                "{simd}, {}",
                std::any::type_name::<T>()
            );
        }
    }
    let rows = hard_rows::cubics(40_000, 4);
    check(&rows.iter().map(|row| row.map(|v| v as f32)).collect::<Vec<_>>());
    check(&rows.iter().map(|row| row.map(|v| v as i32)).collect::<Vec<_>>());
    check(&rows.iter().map(|row| row.map(|v| v as i16)).collect::<Vec<_>>());
}

#[test]
fn unfit_columns_are_refused() {
    let (short, long): (&[f64], &[f64]) = (&[1.0], &[1.0, 2.0]);
    assert!(Segments::new(&[short; 5]).is_err());
    assert!(Segments::new(&[short, short, short, short, short, long]).is_err());
    assert!(Segments::new::<f64>(&[&[][..]; 8]).unwrap().classify().is_empty());
}
