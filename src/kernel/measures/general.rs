//! Measures at any degree, weights and magnitude, by subdivision.

use super::largest_exponent;
use crate::algebra::Bezier;
use crate::algebra::primitive::ratio;
use crate::exact::IBig;
use crate::exact::dyadic::{bit_length, power_of_two};
use crate::kernel::numbers::twofold::Twofold;
use crate::segment::net::project;
use crate::segment::{Feature, MeasuredFeature, Net, Point, vector};

/// A search stops once no part can pass its best by this share of it.
const TOLERANCE: f64 = power_of_two(-36);
/// A part must also pass the best by this share of the piece's control polygon, which is rounding
/// noise.
const NOISE: f64 = power_of_two(-50);
/// A search stops in any case after this many halvings, which is enough to reach any parameter that
/// f64 holds.
const MOST_HALVINGS: usize = 4096;

/// Does what [`super::measure`] does, for any segment.
pub(super) fn measure(
    points: &[Point],
    weights: Option<&[f64]>,
    features: &[Feature],
) -> Vec<MeasuredFeature> {
    let local = match weights {
        Some(weights) if !weights.iter().all(|&weight| weight > 0.0) => {
            Local::reduced(points, weights)
        }
        _ => Some(Local::plain(points, weights)),
    };
    let Some(Local { curve, origin, exponent }) = local else {
        let unknown = |&feature| MeasuredFeature { feature, point: [f64::NAN; 2], size: f64::NAN };
        return features.iter().map(unknown).collect();
    };
    // This gives the pieces before and after t, as far as the next feature that ends them.
    let sides = |t: f64, inflections_end: bool| {
        let stops = features.iter().filter_map(|feature| match *feature {
            Feature::Inflection(stop) => inflections_end.then_some(stop),
            Feature::Reversal(stop) => Some(stop),
            Feature::Crossing(..) => None,
        });
        let from = stops.clone().filter(|&stop| stop < t).fold(0.0, f64::max);
        let to = stops.clone().filter(|&stop| stop > t).fold(1.0, f64::min);
        // Two features may round to one parameter, with nothing between them.
        let to = if stops.filter(|&stop| stop == t).count() > 1 { t } else { to };
        [cut_out(&curve, from, t).reversed(), cut_out(&curve, t, to)]
    };
    let shorter = |[before, after]: [f64; 2]| before.min(after);
    let measure_one = |feature: &Feature| {
        let (t, size) = match *feature {
            Feature::Inflection(t) => (t, shorter(sides(t, true).map(depth))),
            Feature::Reversal(t) => (t, shorter(sides(t, false).map(reach))),
            Feature::Crossing(t, u) => (t, reach(cut_out(&curve, t, u))),
        };
        let offset = curve.at(t);
        let [x, y] = [0, 1].map(|i| {
            // The offset alone may overflow where the sum does not.
            let halved = || (origin[i] / 2.0 + libm::scalbn(offset[i], exponent - 1)) * 2.0;
            let sums = [origin[i] + libm::scalbn(offset[i], exponent), halved()];
            sums.into_iter().find(|sum| sum.is_finite()).unwrap_or(f64::NAN)
        });
        MeasuredFeature {
            feature: *feature,
            point: [x, y],
            size: libm::scalbn(size, exponent).min(f64::MAX),
        }
    };
    features.iter().map(measure_one).collect()
}

/// A segment as `origin` + 2^`exponent` · `curve`, where the curve's numbers are at most about 1.
struct Local {
    curve: Net,
    origin: Point,
    exponent: i32,
}

impl Local {
    /// Moves and scales a segment whose weights are positive.
    fn plain(points: &[Point], weights: Option<&[f64]>) -> Self {
        let origin = points[0];
        let halvings = i32::from(points.as_flattened().iter().any(|v| v.abs() > f64::MAX / 2.0));
        let factor = power_of_two(-halvings);
        let offsets = points.iter().map(|p| [0, 1].map(|i| p[i] * factor - origin[i] * factor));
        let exponent = largest_exponent(offsets.clone().flatten());
        let weight_exponent = largest_exponent(weights.into_iter().flatten().copied());
        let homogeneous = offsets.enumerate().map(|(i, offset)| {
            let w = weights.map_or(1.0, |weights| libm::scalbn(weights[i], -weight_exponent));
            let w = w.max(f64::MIN_POSITIVE);
            let [x, y] = offset.map(|value| libm::scalbn(value, -exponent) * w);
            [x, y, w]
        });
        Self { curve: Net(homogeneous.collect()), origin, exponent: exponent + halvings }
    }

    /// Does the same for other weights. They may hide a factor common to X, Y and W, near whose
    /// roots f64 gives 0/0, so it is divided out exactly.
    fn reduced(points: &[Point], weights: &[f64]) -> Option<Self> {
        let [x, y, w] = Bezier::from_floats(points, Some(weights))?.reduced();
        let w0 = w.coefficient(0);
        let origin = [&x, &y].map(|axis| ratio(axis.coefficient(0), w0));
        let [x, y] = [&x, &y].map(|axis| &(axis * w0) - &(&w * axis.coefficient(0)));
        let w = &w * w0;
        let degree = x.degree().max(y.degree()).max(w.degree());
        // Control point i is the sum of the coefficients of tᵏ, each times C(i, k) / C(degree, k).
        let factorial = |n: usize| (1..=n).map(IBig::from).product::<IBig>();
        let [x, y, w] = [x, y, w].map(|poly| {
            let term = |k: usize| poly.coefficient(k) * factorial(k) * factorial(degree - k);
            let mut values: Vec<IBig> = (0..=degree).map(term).collect();
            for pass in 1..=degree {
                for i in (pass..=degree).rev() {
                    values[i] = &values[i] + &values[i - 1];
                }
            }
            values
        });
        let bits = |values: &[IBig]| values.iter().map(bit_length).max().unwrap_or(0);
        let (point_bits, weight_bits) = (bits(&x).max(bits(&y)), bits(&w));
        let (point_unit, weight_unit) = (IBig::ONE << point_bits, IBig::ONE << weight_bits);
        let homogeneous = (0..=degree).map(|i| {
            [ratio(&x[i], &point_unit), ratio(&y[i], &point_unit), ratio(&w[i], &weight_unit)]
        });
        let exponent = point_bits as i32 - weight_bits as i32;
        Some(Self { curve: Net(homogeneous.collect()), origin, exponent })
    }
}

/// Returns the piece between two parameters, moved to start at the origin. It is cut out in twice
/// the precision, since its chord may be far shorter than the rounding of the entire segment.
fn cut_out(curve: &Net, from: f64, to: f64) -> Net {
    let precise = Net(curve.0.iter().map(|point| point.map(Twofold::of)).collect());
    let Net(piece) = precise.between(from, to);
    let [x0, y0] = project(piece[0].map(|value| value.high)).map(Twofold::of);
    Net(piece.iter().map(|&[x, y, w]| [(x - x0 * w).high, (y - y0 * w).high, w.high]).collect())
}

/// Returns a piece's greatest distance from its start.
fn reach(piece: Net) -> f64 {
    let start = piece.start();
    greatest(piece, |point| vector::distance(start, point))
}

/// Returns a piece's greatest distance from the line through its ends, or its reach if they meet.
fn depth(piece: Net) -> f64 {
    let ([x0, y0], [x1, y1]) = (piece.start(), piece.end());
    let length = libm::hypot(x1 - x0, y1 - y0);
    if length == 0.0 {
        return reach(piece);
    }
    let (cos, sin) = ((x1 - x0) / length, (y1 - y0) / length);
    greatest(piece, |[x, y]| ((x - x0) * sin - (y - y0) * cos).abs())
}

/// Returns the maximum of a convex `distance` on a piece whose denominator is positive throughout.
/// Where a part's weights are positive, its control points bound the distance. The part with the
/// highest bound is halved first.
fn greatest(piece: Net, distance: impl Fn(Point) -> f64) -> f64 {
    let bounded = |part: Net| {
        let bound = |&point: &[f64; 3]| match point[2] > 0.0 {
            true => distance(project(point)),
            false => f64::INFINITY,
        };
        (part.0.iter().map(bound).fold(0.0, f64::max), part)
    };
    let mut best = distance(piece.end()).max(0.0);
    let extent = piece.0.iter().flat_map(|&point| project(point)).map(f64::abs);
    // A control point at infinity says nothing of the rounding.
    let noise = NOISE * extent.fold(0.0, f64::max).min(1.0);
    let mut parts = vec![bounded(piece)];
    for _ in 0..MOST_HALVINGS {
        parts.retain(|(bound, _)| *bound > best + best * TOLERANCE + noise);
        let highest = (0..parts.len()).max_by(|&i, &j| parts[i].0.total_cmp(&parts[j].0));
        let Some(highest) = highest else { break };
        let halves = parts.swap_remove(highest).1.split(0.5);
        best = best.max(distance(halves[0].end()));
        parts.extend(halves.map(&bounded));
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quartic_is_measured_between_its_turns() {
        // x = 3·T₄(2t − 1) runs from 3 to −3, back, forth and back again.
        let points = [3.0, -21.0, 35.0, -21.0, 3.0].map(|x| [x, 7.0]);
        let turns = [0.5, 0.5 - 0.125f64.sqrt(), 0.5 + 0.125f64.sqrt()].map(Feature::Reversal);
        let expected = [[3.0, 7.0, 6.0], [-3.0, 7.0, 6.0], [-3.0, 7.0, 6.0]];
        let found: Vec<_> = measure(&points, None, &turns)
            .iter()
            .map(|m| [m.point[0], m.point[1], m.size])
            .collect();
        assert_eq!(found.len(), 3);
        for (found, expected) in found.as_flattened().iter().zip(expected.as_flattened()) {
            assert!((found - expected).abs() < 1e-9, "{found} for {expected}");
        }
    }
}
