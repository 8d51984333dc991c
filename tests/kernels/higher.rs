//! Segments of degree 4 and up.

use cuspid::{Curve, Segments, Shape, classify_rational};

use crate::common::{BUMP, bump_inflections};

#[test]
fn geometric_weights_move_the_inflections_of_a_quartic() {
    for r in [1.0, 2.0, 0.75] {
        let weights = [1.0, r, r * r, r * r * r, r * r * r * r];
        let class = classify_rational(BUMP.as_chunks().0, &weights).unwrap();
        assert_eq!((class.curve, class.shape), (Curve::Higher, Shape::TwoInflections));
        for (t, s) in [class.t0, class.t1].into_iter().zip(bump_inflections()) {
            assert!((t.unwrap() - s / (r * (1.0 - s) + s)).abs() < 1e-9, "{class:?}");
        }
    }
}

#[test]
fn degenerate_quartics_get_their_true_class() {
    for (row, wanted) in [
        ([2.0; 10], (Curve::Point, Shape::Point)),
        ([0.0, 0.1, 0.0, 0.1, 0.3, 0.1, 0.7, 0.1, 5.0, 0.1], (Curve::Line, Shape::Line)),
        ([0.0, 0.0, 3.0, -1.0, 6.0, -2.0, 6.0, -2.0, 15.0, -5.0], (Curve::Line, Shape::Line)),
        ([0.0, 0.0, 9.0, 3.0, 9.0, 3.0, 6.0, 2.0, 3.0, 1.0], (Curve::Line, Shape::Fold)),
        ([0.0, 0.0, 1.0, 0.0, 2.0, 1.0, 3.0, 3.0, 4.0, 6.0], (Curve::Parabola, Shape::Arch)),
        ([f64::NAN; 10], (Curve::Invalid, Shape::Invalid)),
    ] {
        let columns: Vec<_> = row.chunks(1).collect();
        let class = Segments::new(&columns).unwrap().classify().get(0).unwrap();
        assert_eq!((class.curve, class.shape), wanted, "{row:?}");
    }
}
