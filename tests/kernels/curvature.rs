//! Lengths and least radii, against closed forms, kurbo, and plain sampling.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use std::sync::Arc;

use cuspid::arrow::array::{ArrayRef, AsArray, Float64Array, RecordBatch};
use cuspid::arrow::datatypes::Float64Type;
use cuspid::{Group, Options, Simd};
use fastrand::Rng;
use kurbo::ParamCurveArclen;

use crate::common::blend;
use crate::same_bits::{assert_same, classified};

/// Each control point's x, y, z and weight.
type Net = Vec<[f64; 4]>;

pub fn table(nets: &[Net]) -> RecordBatch {
    let column = |point: usize, axis: usize| {
        let values = Float64Array::from_iter_values(nets.iter().map(|net| net[point][axis]));
        (format!("{}{point}", ["x", "y", "z", "w"][axis]), Arc::new(values) as ArrayRef)
    };
    let columns = (0..nets[0].len()).flat_map(|point| (0..4).map(move |axis| column(point, axis)));
    RecordBatch::try_from_iter(columns).unwrap()
}

/// Each row's length, least radius and its parameter.
fn measured(nets: &[Net]) -> Vec<[Option<f64>; 3]> {
    let mut options = Options::default();
    options.columns = vec![Group::Curvature];
    let output = cuspid::classify_batch(&table(nets), &options).unwrap();
    let columns = [0, 1, 2].map(|i| Vec::from_iter(output.column(i).as_primitive::<Float64Type>()));
    (0..nets.len()).map(|row| columns.each_ref().map(|column| column[row])).collect()
}

fn plain(points: &[[f64; 3]]) -> Net {
    points.iter().map(|&[x, y, z]| [x, y, z, 1.0]).collect()
}

pub fn random(rng: &mut Rng, degree: usize, in_space: bool, is_rational: bool) -> Net {
    let mut point = |_| {
        [
            rng.f64(),
            rng.f64(),
            rng.f64() * f64::from(in_space),
            if is_rational { 0.3 + 2.0 * rng.f64() } else { 1.0 },
        ]
    };
    (0..=degree).map(&mut point).collect()
}

/// The speed and the radius, by de Casteljau's algorithm and the quotient rule.
fn motion(net: &Net) -> impl Fn(f64) -> (f64, f64) {
    let derive = |net: &Net| -> Net {
        net.windows(2)
            .map(|it| [0, 1, 2, 3].map(|i| (it[1][i] - it[0][i]) * (net.len() - 1) as f64))
            .collect()
    };
    let lifted: Net = net.iter().map(|&[x, y, z, w]| [x * w, y * w, z * w, w]).collect();
    let nets = [derive(&derive(&lifted)), derive(&lifted), lifted];
    move |t| {
        let [a2, a1, a] = nets.each_ref().map(|net| blend(net, t));
        let v = [0, 1, 2].map(|i| (a1[i] - a1[3] * a[i] / a[3]) / a[3]);
        let u = [0, 1, 2].map(|i| (a2[i] - 2.0 * a1[3] * v[i] - a2[3] * a[i] / a[3]) / a[3]);
        let norm = |[x, y, z]: [f64; 3]| x.hypot(y).hypot(z);
        let cross = [1, 2, 0].map(|i| v[i] * u[(i + 1) % 3] - v[(i + 1) % 3] * u[i]);
        (norm(v), norm(v).powi(3) / norm(cross))
    }
}

/// Simpson's rule, on halves until they agree.
fn integral(f: &impl Fn(f64) -> f64, [a, b]: [f64; 2], depth: u8) -> f64 {
    let rule = |a: f64, b: f64| (b - a) * (f(a) + 4.0 * f(a.midpoint(b)) + f(b)) / 6.0;
    let (middle, whole) = (a.midpoint(b), rule(a, b));
    let halves = rule(a, middle) + rule(middle, b);
    match depth > 3 && (halves - whole).abs() < 1e-11 {
        true => halves + (halves - whole) / 15.0,
        false => integral(f, [a, middle], depth + 1) + integral(f, [middle, b], depth + 1),
    }
}

#[track_caller]
fn assert_near(found: Option<f64>, expected: f64, share: f64) {
    assert!((found.unwrap() - expected).abs() <= share * expected, "{found:?} is not {expected}");
}

#[test]
fn known_curves_have_their_radii() {
    let parabola = plain(&[[-1.0, 2.0, 0.0], [0.5, -4.0, 0.0], [2.0, 8.0, 0.0]]);
    let circle = vec![[3.0, 0.0, 0.0, 1.0], [3.0, 3.0, 0.0, FRAC_1_SQRT_2], [0.0, 3.0, 0.0, 1.0]];
    // Half axes of 10 and 1, from 60° below the tip to 60° above it, in a tilted plane.
    let sine = 0.75f64.sqrt();
    let ellipse = vec![
        [5.0, -0.6 * sine, -0.8 * sine, 1.0],
        [20.0, 0.0, 0.0, 0.5],
        [5.0, 0.6 * sine, 0.8 * sine, 1.0],
    ];
    let twisted =
        plain(&[[-3.0, 3.0, -3.0], [-1.0, -1.0, 3.0], [1.0, -1.0, -3.0], [3.0, 3.0, 3.0]]);
    for (net, radius, t) in [(parabola, 0.25, 1.0 / 3.0), (ellipse, 0.1, 0.5), (twisted, 1.5, 0.5)]
    {
        let [_, found, place] = measured(&[net])[0];
        assert_near(found, radius, 1e-13);
        assert_near(place, t, 1e-12);
    }
    let [length, radius, _] = measured(&[circle])[0];
    assert_near(length, 3.0 * FRAC_PI_2, 1e-12);
    assert_near(radius, 3.0, 1e-13);
}

#[test]
fn a_cusp_has_no_radius_left_and_a_straight_segment_has_none_at_all() {
    let cusp = plain(&[[0.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]);
    let tilted: Net = cusp.iter().map(|&[x, y, _, w]| [x, 0.6 * y, 0.8 * y, w]).collect();
    // (s², s³, s⁴) from s = −1 to 1, times 3.
    let quartic = plain(&[
        [3.0, -3.0, 3.0],
        [0.0, 1.5, -3.0],
        [-1.0, 0.0, 3.0],
        [0.0, -1.5, -3.0],
        [3.0, 3.0, 3.0],
    ]);
    for net in [cusp.clone(), tilted, quartic] {
        let [_, radius, t] = measured(&[net])[0];
        assert_eq!(radius, Some(0.0));
        assert_near(t, 0.5, 1e-9);
    }
    assert_near(measured(&[cusp])[0][0], 8f64.sqrt() - 1.0, 1e-10);
    let retracted = plain(&[[0.0, 0.0, 0.0], [5.0, 0.0, 0.0], [9.0, 3.0, 0.0], [9.0, 3.0, 0.0]]);
    assert_eq!(measured(&[retracted])[0][1..], [Some(0.0), Some(1.0)]);

    for ([x, y, z], unit) in [([3.0, 4.0, 0.0], 5.0), ([2.0, 3.0, 6.0], 7.0)] {
        for (steps, length) in
            [([0.0, 0.0, 1.0, 7.0], 7.0), ([0.0, 4.0, 4.0, 0.0], 6.0), ([1.0; 4], 0.0)]
        {
            let found = measured(&[plain(&steps.map(|s| [s * x, s * y, s * z]))])[0];
            assert_near(found[0], length * unit, 1e-10);
            assert_eq!(found[1..], [None; 2]);
        }
    }
    for z in [0.0, 1.0] {
        let pole = vec![[0.0, 0.0, 0.0, 1.0], [1.0, 1.0, z, -2.0], [2.0, 0.0, 0.0, 1.0]];
        assert_eq!(measured(&[pole]), [[None; 3]]);
    }
}

#[test]
fn no_sampled_radius_is_smaller_and_the_length_is_the_integral() {
    let rng = &mut Rng::with_seed(1);
    for (degree, count) in [(2, 40), (3, 150), (4, 20), (7, 8), (12, 3), (25, 1)] {
        for (in_space, is_rational) in [(false, false), (true, false), (false, true), (true, true)]
        {
            let nets: Vec<_> =
                (0..count).map(|_| random(rng, degree, in_space, is_rational)).collect();
            for (net, [length, radius, t]) in nets.iter().zip(measured(&nets)) {
                let at = motion(net);
                let sampled =
                    (0..=500).map(|i| at(f64::from(i) / 500.0).1).fold(f64::MAX, f64::min);
                assert!(
                    radius.unwrap() <= sampled * (1.0 + 1e-9),
                    "{net:?}: {radius:?} > {sampled}"
                );
                assert_near(radius, at(t.unwrap()).1, 1e-9);
                assert_near(length, integral(&|t| at(t).0, [0.0, 1.0], 0), 1e-9);
            }
        }
    }
}

/// The velocity of this cubic is (ε − s², s) for s from −a to 1, so its least radius is ε² but for a
/// share of ε. No sampling finds so narrow a peak.
#[test]
fn a_near_cusp_is_found_however_narrow() {
    let rng = &mut Rng::with_seed(2);
    for power in 2..12 {
        let (gap, a) = (0.1f64.powi(power), 0.1 + rng.f64());
        let point = |[p, q, r]: [f64; 3]| {
            [gap * (p + q + r) / 3.0 - p * q * r / 3.0, (p * q + q * r + r * p) / 6.0]
        };
        let points = [[-a; 3], [-a, -a, 1.0], [-a, 1.0, 1.0], [1.0; 3]].map(point);
        let flat = plain(&points.map(|[x, y]| [x, y, 0.0]));
        let tilted = plain(&points.map(|[x, y]| [0.6 * x, y, 0.8 * x]));
        let [p0, p1, p2, p3] = points.map(|[x, y]| (x, y));
        for [length, radius, t] in measured(&[flat, tilted]) {
            assert_near(radius, gap * gap, 3.0 * gap + 1e-14 / gap);
            assert_near(t, a / (1.0 + a), 1e-9 + 10.0 * gap * gap);
            let speed = |s: f64| (gap - s * s).hypot(s);
            assert_near(
                length,
                integral(&speed, [-a, 0.0], 0) + integral(&speed, [0.0, 1.0], 0),
                1e-9,
            );
            assert_near(length, kurbo::CubicBez::new(p0, p1, p2, p3).arclen(1e-12), 1e-6);
        }
    }
}

#[test]
fn uneven_weights_give_the_right_values_or_none() {
    let weighted = |points: &[[f64; 2]], weights: &[f64]| -> Net {
        points.iter().zip(weights).map(|(&[x, y], &w)| [x, y, 0.0, w]).collect()
    };
    let (arch, tip) =
        ([[0.0, 0.0], [1.0, 2.0], [3.0, 2.0], [4.0, 0.0]], [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]]);
    // These are an ellipse with half axes 4 and √12.
    for weights in [[0.0, 1.0, 1.0, 1.0], [1.0, 1.0, 1.0, 0.0]] {
        assert_near(measured(&[weighted(&arch, &weights)])[0][1], 3.0, 1e-12);
    }
    assert_eq!(measured(&[weighted(&arch, &[0.0, 1.0, 5.0, 0.0])]), [[Some(2.0), None, None]]);
    // Powers of one number change only the parameter.
    for ratio in [1e-8, 1e-3, 10.0, 1e3, 1e8] {
        let [length, radius, t] = measured(&[weighted(&tip, &[1.0, ratio, ratio * ratio])])[0];
        assert_near(length, 2f64.sqrt() + 1f64.asinh(), 1e-10);
        assert_near(radius, 1.0, 1e-12);
        assert_near(t, 1.0 / (1.0 + ratio), 1e-9);
    }
    // With the middle weight w, the radius at the vertex is 1 / |w|.
    for (middle, is_measured) in
        [(-0.9, true), (-0.997, true), (9e4, true), (-0.999_999, false), (1e20, false)]
    {
        let [length, radius, _] = measured(&[weighted(&tip, &[1.0, middle, 1.0])])[0];
        assert_eq!([length.is_some(), radius.is_some()], [is_measured; 2]);
        radius.into_iter().for_each(|_| assert_near(radius, 1.0 / f64::abs(middle), 1e-7));
    }
}

#[test]
fn size_and_direction_change_nothing_else() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..400 {
        let net = random(rng, 2 + round % 3, round % 2 == 0, round % 5 == 0);
        let factor = 10f64.powi(rng.i32(-250..250));
        let other: Net = net
            .iter()
            .rev()
            .map(|&[x, y, z, w]| [y * factor, -x * factor, z * factor, -w / factor])
            .collect();
        let [ours, theirs] = measured(&[net, other])[..] else { unreachable!() };
        assert_near(theirs[0], ours[0].unwrap() * factor, 1e-9);
        assert_near(theirs[1], ours[1].unwrap() * factor, 1e-9);
    }
}

pub fn spans_in_space(degree: usize) -> RecordBatch {
    let rng = &mut Rng::with_seed(4);
    let mut span = |i: usize| {
        let net = random(rng, degree, !i.is_multiple_of(5), i.is_multiple_of(3));
        // On a small lattice many are straight, flat or stopped.
        net.iter()
            .map(
                |&[x, y, z, w]| {
                    if i < 200 { [x, y, z, w] } else { [x, y, z, w].map(|it| (2.0 * it).ceil()) }
                },
            )
            .collect()
    };
    table(&(0..400).map(&mut span).collect::<Vec<_>>())
}

#[test]
fn rows_in_space_have_the_same_bits_at_any_level_and_alone() {
    for input in [2, 3].map(spans_in_space) {
        let expected = classified(&input, "scalar".parse().unwrap());
        for simd in Simd::available() {
            assert_same(&classified(&input, simd), &expected, &input, simd);
            let few = input.slice(197, 9);
            assert_same(&classified(&few, simd), &expected.slice(197, 9), &few, simd);
        }
    }
}
