//! The point of each feature, and its size, which is how far it shows. docs/columns.md defines
//! both.

pub(super) mod cubic;
mod general;
mod polynomial;
pub(super) mod rational;

use self::rational::{Rational, are_even_enough};
use super::cubic::powers::Powers;
use super::higher;
use crate::segment::{Class, Curve, Feature, MeasuredFeature, Point, Shape, are_uniform};

/// Returns `[x, y, size]` as the columns have them, if there is a feature. Any degree will do.
#[cfg(any(feature = "arrow", feature = "explain"))]
pub(crate) fn of_one(points: &[Point], weights: Option<&[f64]>, class: Class) -> Option<[f64; 3]> {
    let measured = measure(points, weights, &features_of(points, weights, class));
    let largest = measured.iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
    let [x, y] = if class.t0.is_some() { measured[0].point } else { largest.point };
    Some([x, y, largest.size])
}

/// Measures each of `features`, which are all that a valid segment has, in ascending order.
/// A coordinate too large for f64 is NaN, and such a size is `f64::MAX`.
pub(crate) fn measure(
    points: &[Point],
    weights: Option<&[f64]>,
    features: &[Feature],
) -> Vec<MeasuredFeature> {
    let weights = weights.filter(|weights| !are_uniform(weights));
    let Some((points, shape)) = points.try_into().ok().zip(shape_of_cubic(points, features)) else {
        return general::measure(points, weights, features);
    };
    let measured = match weights.map(<[f64; 4]>::try_from) {
        None => cubic::measure::<[Powers<f64>; 2]>(points, [1.0; 4], shape, features),
        Some(Ok(weights)) if are_even_enough(&weights) => {
            cubic::measure::<Rational<f64>>(points, weights, shape, features)
        }
        _ => return general::measure(&points, weights, features),
    };
    match measured.iter().any(|feature| feature.size.is_sign_negative()) {
        true => general::measure(&points, weights, features),
        false => measured,
    }
}

/// Returns the shape as [`cubic::sizes`] takes it, if the features are of one kind.
fn shape_of_cubic(points: &[Point], features: &[Feature]) -> Option<Shape> {
    use Feature::{Crossing, Inflection, Reversal};
    match *features {
        [Inflection(_)] | [Inflection(_), Inflection(_)] => Some(Shape::Inflection),
        [Crossing(..)] => Some(Shape::Loop),
        [Reversal(_)] | [Reversal(_), Reversal(_)] => {
            let is_straight = super::classify_cubic(points.try_into().ok()?).curve == Curve::Line;
            if is_straight {
                Some(Shape::Fold)
            } else {
                (features.len() == 1).then_some(Shape::Cusp)
            }
        }
        _ => None,
    }
}

fn largest_exponent(values: impl Iterator<Item = f64>) -> i32 {
    libm::frexp(values.map(f64::abs).fold(0.0, f64::max)).1
}

/// Returns a segment's features. Its class gives them, unless the shape is `Multiple`, for which
/// they are found again.
pub(crate) fn features_of(points: &[Point], weights: Option<&[f64]>, class: Class) -> Vec<Feature> {
    if !class.shape.has_features() {
        return Vec::new();
    }
    let parameters = [class.t0, class.t1].into_iter().flatten();
    match (class.shape, class.t0, class.t1) {
        (Shape::Multiple, ..) => {
            higher::analyse(points, weights).map(|(_, features)| features).unwrap_or_default()
        }
        (Shape::Loop, Some(t), Some(u)) => vec![Feature::Crossing(t, u)],
        (Shape::Cusp | Shape::Fold, ..) => parameters.map(Feature::Reversal).collect(),
        _ => parameters.map(Feature::Inflection).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formulas_for_cubics_agree_with_subdivision() {
        let (rng, mut seen) = (&mut fastrand::Rng::with_seed(12), [0; Shape::ALL.len()]);
        for round in 0..3000 {
            let [p, q, r, s] = [(); 4].map(|()| [(); 2].map(|()| f64::from(rng.i16(-999..999))));
            let along = |share: i8| [0, 1].map(|i| p[i] + f64::from(share) * q[i]);
            // Powers of one ratio keep a cusp exact.
            let (points, weights) = match round % 4 {
                0 => (
                    [p, [0, 1].map(|i| q[i] + r[i] - p[i]), q, r],
                    [0, 1, 2, 3].map(|i| [1.0f64, 0.5, 3.0][round % 3].powi(i)),
                ),
                1 => (
                    [0, rng.i8(-20..20), rng.i8(-20..20), 5].map(along),
                    [1.0, 1.0, 1.0, f64::from(rng.u8(1..3))],
                ),
                _ => (
                    [p, q, r, s],
                    [(); 4].map(|()| 63f64.powf([rng.f64(), f64::from(rng.bool())][round % 2])),
                ),
            };
            let class = crate::classify_rational(&points, &weights).unwrap();
            let features = features_of(&points, Some(&weights), class);
            seen[class.shape as usize] += 1;
            let expected = general::measure(&points, Some(&weights), &features);
            for (found, expected) in
                measure(&points, Some(&weights), &features).iter().zip(expected)
            {
                let apart = crate::segment::vector::distance(found.point, expected.point);
                let is_near = (found.size - expected.size).abs() <= 1e-9 * (1.0 + expected.size)
                    && apart < 1e-8;
                assert!(is_near, "{points:?} {weights:?}: {found:?}, not {expected:?}");
            }
        }
        for shape in
            [Shape::Inflection, Shape::TwoInflections, Shape::Loop, Shape::Cusp, Shape::Fold]
        {
            assert!(seen[shape as usize] > 20, "{shape}");
        }
    }
}
