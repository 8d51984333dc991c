//! Rational quadratics and cubics.

use std::collections::BTreeSet;

use cuspid::{Class, Classes, Curve, Segments, Shape, Simd, classify_cubic, classify_rational};

use crate::common::hard_rows;
use crate::oracle::{self, Expected};

fn one(coordinates: &[f64], weights: &[f64]) -> Class {
    classify_rational(coordinates.as_chunks().0, weights).unwrap()
}

fn expected(class: Class) -> Expected {
    let parameters = [class.t0, class.t1].into_iter().flatten().collect();
    Expected { curve: class.curve, shape: class.shape, parameters }
}

#[test]
fn geometric_weights_only_change_the_parameter() {
    let cubics = hard_rows::cubics(4000, 7).into_iter().map(Vec::from);
    for (row, r) in cubics
        .chain(hard_rows::quadratics(1000, 8).into_iter().map(Vec::from))
        .zip([2.0, 0.75, 5.0].into_iter().cycle())
    {
        let mut wanted = oracle::classify(&row);
        wanted.parameters.iter_mut().for_each(|s| *s /= r * (1.0 - *s) + *s);
        let class = one(&row, &[1.0, r, r * r, r * r * r][..row.len() / 2]);
        assert!(wanted.matches(class), "{row:?} with r = {r}: {class:?}, not {wanted:?}");
    }
}

#[test]
fn equal_weights_give_the_polynomial_answer() {
    for (row, weight) in
        hard_rows::cubics(2000, 9).into_iter().zip([1.0, -0.3, 1e300].into_iter().cycle())
    {
        assert_eq!(one(&row, &[weight; 4]), classify_cubic(bytemuck::cast(row)));
    }
}

/// Negating every weight keeps the curve, but the lanes leave negative weights to the exact stage.
#[test]
fn the_lanes_agree_with_the_exact_stage_at_every_level() {
    let mut rng = fastrand::Rng::with_seed(10);
    let mut rows = hard_rows::cubics(3000, 11);
    rows.extend((0..3000).map(|_| [(); 8].map(|()| rng.f64())));
    let mut weight = |row: usize, point: usize| match row % 5 {
        0 => f64::from(rng.u8(1..4)),
        1 => 1.0 + rng.f64() * 1e-9,
        2 => 2f64.powi(rng.i32(-70..70)),
        3 => f64::from(1 << point),
        _ => 0.1 + 3.0 * rng.f64(),
    };
    let weights: [Vec<f64>; 4] =
        std::array::from_fn(|point| (0..rows.len()).map(|row| weight(row, point)).collect());
    let columns: [Vec<f64>; 8] = std::array::from_fn(|i| rows.iter().map(|row| row[i]).collect());
    let (columns, weights) =
        (columns.each_ref().map(Vec::as_slice), weights.each_ref().map(Vec::as_slice));

    let mut shapes = BTreeSet::new();
    for points in [3, 4] {
        let segments = Segments::new(&columns[..2 * points])
            .unwrap()
            .with_weights(&weights[..points])
            .unwrap();
        let reference: Vec<Class> = segments.classify().iter().collect();
        for (i, &class) in reference.iter().enumerate() {
            let negated = weights.map(|column| -column[i]);
            let exact = expected(one(&rows[i][..2 * points], &negated[..points]));
            assert!(exact.matches(class), "{:?} {negated:?}: {class:?}, not {exact:?}", rows[i]);
            shapes.insert(class.shape);
        }
        for simd in Simd::available().take(3) {
            let mut classes = Classes::default();
            segments.classify_into(simd, &mut classes);
            assert!(classes.iter().eq(reference.iter().copied()), "{simd}");
        }
    }
    assert_eq!(shapes.len(), 9, "{shapes:?}");
}

#[test]
fn zero_and_negative_weights() {
    let (corner, square) =
        ([0.0, 0.0, 1.0, 1.0, 2.0, 0.0], [0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 0.0]);
    let cases: [(&[f64], &[f64], Curve, Shape); 10] = [
        (&corner, &[1.0, -0.5, 1.0], Curve::Ellipse, Shape::Arch),
        (&corner, &[1.0, -1.0, 1.0], Curve::Invalid, Shape::Invalid),
        (&corner, &[1.0, 1.0, -1.0], Curve::Invalid, Shape::Invalid),
        (&corner, &[1.0, 0.0, 1.0], Curve::Line, Shape::Line),
        (&corner, &[0.0, 0.0, 1.0], Curve::Point, Shape::Point),
        (&corner, &[0.0, 0.0, 0.0], Curve::Invalid, Shape::Invalid),
        (&corner, &[1.0, f64::NAN, 1.0], Curve::Invalid, Shape::Invalid),
        // An end without weight is a common factor, which leaves a conic.
        (&square, &[0.0, 1.0, 2.0, 3.0], Curve::Parabola, Shape::Arch),
        // A half circle, as CAD programs store it.
        (&square, &[3.0, 1.0, 1.0, 3.0], Curve::Ellipse, Shape::Arch),
        (&square, &[1.0, -1.0, -1.0, 1.0], Curve::Invalid, Shape::Invalid),
    ];
    for (points, weights, curve, shape) in cases {
        let class = one(points, weights);
        assert_eq!((class.curve, class.shape), (curve, shape), "{weights:?}");
    }
}
