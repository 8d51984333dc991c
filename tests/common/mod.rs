//! What the targets `kernels` and `suite` share.

pub mod hard_rows;
#[cfg(feature = "arrow")]
pub mod tables;

use cuspid::algebra::ImplicitCurve;
use serde_json::Value;

/// With x = 4t, y″ is a multiple of (t − ½)² − 1/12.
pub const BUMP: [f64; 10] = [0.0, 0.0, 1.0, 0.0, 2.0, 1.0, 3.0, 0.0, 4.0, 0.0];

pub fn bump_inflections() -> [f64; 2] {
    [-1.0, 1.0].map(|side| 0.5 + side / 12f64.sqrt())
}

pub fn fixture_json(name: &str) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(format!("tests/fixtures/{name}")).unwrap()).unwrap()
}

/// The homogeneous control points of a case in `conics.json`.
pub fn controls(case: &Value) -> [[f64; 3]; 3] {
    serde_json::from_value(case["control"].clone()).unwrap()
}

/// A list of points, one point or null.
pub fn projective_points(value: &Value) -> Vec<[f64; 3]> {
    serde_json::from_value(value.clone()).unwrap_or_else(|_| {
        Vec::from_iter(serde_json::from_value::<Option<[f64; 3]>>(value.clone()).unwrap())
    })
}

pub fn curve(text: &str) -> ImplicitCurve {
    text.parse().unwrap()
}

pub fn same_curve(found: &ImplicitCurve, expected: &str) -> bool {
    [curve(expected), curve(&format!("-({expected})"))]
        .iter()
        .any(|c| c.to_string() == found.to_string())
}

/// De Casteljau's algorithm.
pub fn blend<const N: usize>(controls: &[[f64; N]], t: f64) -> [f64; N] {
    let mut points = controls.to_vec();
    for left in (1..points.len()).rev() {
        for k in 0..left {
            points[k] = std::array::from_fn(|i| points[k][i] * (1.0 - t) + points[k + 1][i] * t);
        }
    }
    points[0]
}

pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}
