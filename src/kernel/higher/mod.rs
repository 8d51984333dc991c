//! The classes of segments of degree 4 and up. Tests in f64 with certified error bounds come first,
//! and the exact algebra decides what they leave.
//!
//! Throughout, `None` means undecided.

mod aligned;
mod bernstein;
mod crossings;
mod degree;
mod inflections;
#[cfg(test)]
mod tests;

use crate::algebra::Bezier;
use crate::error::Result;
use crate::exact::dyadic::power_of_two;
use crate::segment::{Class, Curve, Feature, Point, Shape};
use aligned::AlignedSegment;

/// The certified route's parameters are this near the truth.
const ACCURACY: f64 = power_of_two(-32);

/// Returns the class and every feature, ascending. It fails only past the limit on exact work.
pub(super) fn analyse(points: &[Point], weights: Option<&[f64]>) -> Result<(Class, Vec<Feature>)> {
    certified(points, weights).map_or_else(|| exact(points, weights), Ok)
}

fn exact(points: &[Point], weights: Option<&[f64]>) -> Result<(Class, Vec<Feature>)> {
    Bezier::from_floats(points, weights)
        .map_or(Ok((Class::INVALID, Vec::new())), |bezier| bezier.classify_with_features())
}

/// Does the same in f64, if every step can be proved.
fn certified(points: &[Point], weights: Option<&[f64]>) -> Option<(Class, Vec<Feature>)> {
    let in_range = |value: f64| (power_of_two(-200)..power_of_two(200)).contains(&value);
    let is_plain = |value: f64| value == 0.0 || in_range(value);
    if !points.as_flattened().iter().all(|&value| is_plain(value.abs()))
        || !weights.unwrap_or_default().iter().all(|&weight| is_plain(weight))
    {
        return None;
    }
    let moved = weights
        .filter(|weights| weights.contains(&0.0))
        .map(|weights| with_idle_points_moved(points, weights));
    let points = match &moved {
        Some(moved) => moved.as_deref()?,
        None => points,
    };
    if points.iter().all(|point| *point == points[0]) {
        return Some((Class::with(Curve::Point, Shape::Point, &[]), Vec::new()));
    }
    let segment = AlignedSegment::of(points, weights);
    if segment.is_straight() {
        // With no negative weight, the tangent is a positive combination of the legs.
        let is_monotone = points.is_sorted() || points.iter().rev().is_sorted();
        return is_monotone.then(|| (Class::with(Curve::Line, Shape::Line, &[]), Vec::new()));
    }
    let curve = match degree::exceeds_three(points, weights) {
        true => Curve::Higher,
        false => cubic_between_idle_ends(points, weights?)?,
    };
    let mut features: Vec<_> =
        inflections::find(&segment)?.into_iter().map(Feature::Inflection).collect();
    features.extend(crossings::find(&segment)?.into_iter().map(|[t, u]| Feature::Crossing(t, u)));
    if points.first() == points.last() {
        features.push(Feature::Crossing(0.0, 1.0));
    }

    let start = |feature: &Feature| feature.parameters().0;
    features.sort_by(|a, b| start(a).total_cmp(&start(b)));
    let order_is_sure = features.is_sorted_by(|a, b| start(b) - start(a) > 4.0 * ACCURACY);
    order_is_sure.then(|| (Class::from_features(curve, &features), features))
}

/// Each weight of zero at an end lowers the degree. If that leaves a cubic, this returns its curve.
fn cubic_between_idle_ends(points: &[Point], weights: &[f64]) -> Option<Curve> {
    let first = weights.iter().position(|&weight| weight > 0.0)?;
    if weights.iter().rposition(|&weight| weight > 0.0)? != first + 3 {
        return None;
    }
    let mut numbers = [0.0; 12];
    numbers[..8].copy_from_slice(points[first..first + 4].as_flattened());
    // The span's binomials give way to the cubic's, which are 1, 3, 3 and 1.
    let factors = bernstein::binomials(points.len() - 1).skip(first).zip([3.0, 1.0, 1.0, 3.0]);
    for (i, (binomial, factor)) in factors.enumerate() {
        numbers[8 + i] = weights[first + i] * (f64::from(binomial) * factor);
    }
    super::rational::nodal_curve(&numbers)
}

/// A point of weight zero has no say in the curve, so it is put on a neighbour that has. `None` if none has.
fn with_idle_points_moved(points: &[Point], weights: &[f64]) -> Option<Vec<Point>> {
    let mut latest = points[weights.iter().position(|&weight| weight > 0.0)?];
    let moved = points.iter().zip(weights).map(|(&point, &weight)| {
        latest = if weight > 0.0 { point } else { latest };
        latest
    });
    Some(moved.collect())
}
