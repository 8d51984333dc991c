//! Accounts of rational curves of any degree.

use cuspid::explain::ExactCurve;
use serde_json::{Value, json};

use crate::support::{cuspid, fixture_json};

fn members(curve: Result<ExactCurve, cuspid::Error>) -> Value {
    serde_json::from_str(&curve.unwrap().explain().unwrap().to_json()).unwrap()
}

/// Whether `found` has all that `wanted` has. Decimals in strings agree to 13 digits.
fn holds(found: &Value, wanted: &Value) -> bool {
    let close = |a: f64, b: f64| (a - b).abs() <= 1e-13 * b.abs();
    match (found, wanted) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| holds(a, b))
        }
        (_, Value::Object(b)) => b.iter().all(|(key, b)| holds(&found[key], b)),
        (Value::String(a), Value::String(b)) if b.contains('.') => {
            close(a.parse().unwrap(), b.parse().unwrap())
        }
        (Value::Number(a), Value::Number(b)) => close(a.as_f64().unwrap(), b.as_f64().unwrap()),
        _ => found == wanted,
    }
}

#[test]
fn the_vectors_pass() {
    let vectors = fixture_json("rational-curves.json");
    assert_eq!(vectors.len(), 25);
    for mut wanted in vectors {
        let name = wanted.as_object_mut().unwrap().remove("name").unwrap();
        let [a, b, c] = ["a", "b", "c"].map(|key| {
            let terms = wanted[key].as_array().unwrap().iter().enumerate();
            terms
                .map(|(i, c)| format!("({})t^{i}", c.as_str().unwrap()))
                .collect::<Vec<_>>()
                .join("+")
        });
        let found = &members(ExactCurve::parametric(&a, &b, &c))["rational"];
        for (key, value) in wanted.as_object().unwrap() {
            assert!(holds(&found[key], value), "{name} {key}\n{}\n{value}", found[key]);
        }
    }
}

#[test]
fn degree_raised_cubics_keep_the_kernels_class() {
    let mut rng = fastrand::Rng::with_seed(7);
    for round in 0..400 {
        let points = [(); 4].map(|()| [(); 2].map(|()| f64::from(rng.i8(-2..=2))));
        let weights = [(); 4].map(|()| f64::from(rng.u8(1..=1 + 2 * (round % 2 == 1) as u8)));
        let class = cuspid::classify_rational(&points, &weights).unwrap();
        let term = |i: usize, axis: usize| [points[i][0], points[i][1], 1.0][axis] * weights[i];
        let raised = (0..5).map(|i: usize| {
            let sum =
                |axis| i as f64 * term(i.max(1) - 1, axis) + (4 - i) as f64 * term(i.min(3), axis);
            format!("{},{},{} ", sum(0), sum(1), sum(2))
        });
        let found = &members(ExactCurve::homogeneous(&raised.collect::<String>()))["segment"];
        let wanted = json!({"curve": class.curve.to_string(), "shape": class.shape.to_string()});
        assert!(holds(found, &wanted), "{points:?} {weights:?} {found}");
        for (key, t) in [("t0", class.t0), ("t1", class.t1)] {
            assert!((found[key].as_f64().unwrap_or(-1.0) - t.unwrap_or(-1.0)).abs() < 1e-9);
        }
    }
}

#[test]
fn higher_segments_list_their_features() {
    let crossing = |t: f64, u: f64| json!({"kind": "crossing", "t": t, "u": u});
    for (points, wanted) in [
        // A whole circle.
        (
            "3,0,3 0,3,0 -3,0,1 0,-3,0 3,0,3",
            json!({"curve": "ellipse", "shape": "loop", "t0": 0, "t1": 1}),
        ),
        // (s, s²) for s = (2t − 1)².
        (
            "3,3,3 0,-3,3 -1,3,3 0,-3,3 3,3,3",
            json!({"curve": "parabola", "shape": "cusp", "t0": 0.5}),
        ),
        // (h, t·h) for h = (4t − 1)(2t − 1)(4t − 3).
        (
            "-3,0,1 2.5,-0.75,1 0,13/6,1 -2.5,-3.25,1 3,3,1",
            json!({"curve": "higher", "shape": "multiple", "features": [crossing(0.25, 0.5), crossing(0.25, 0.75), crossing(0.5, 0.75)]}),
        ),
    ] {
        let found = &members(ExactCurve::homogeneous(points))["segment"];
        assert!(holds(found, &wanted), "{points}\n{found}");
    }
}

#[test]
fn a_curve_past_the_limit_on_work_is_refused() {
    cuspid(&["explain", "--parametric", "1e90 t^25 + t", "t^24 + 1", "t^2 + 3"])
        .assert_fails_with("past the limit of");
}
