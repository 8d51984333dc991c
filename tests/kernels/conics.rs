//! The exact conic through three control points.

use cuspid::algebra::{Conic, ConicKind};
use serde_json::{Value, json};

use crate::common::{controls, fixture_json};

fn assert_json_close(found: &Value, expected: &Value) {
    match (found, expected) {
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).for_each(|(a, b)| assert_json_close(a, b));
        }
        (Value::Number(a), Value::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            assert!((a - b).abs() <= 1e-14 * b.abs(), "{a} is not {b}");
        }
        _ => assert_eq!(found, expected),
    }
}

#[test]
fn worked_examples_through_the_library() {
    for case in fixture_json("conics.json") {
        let conic = Conic::from_homogeneous(controls(&case)).unwrap();
        let found = json!({
            "kind": conic.kind.name(), "center": conic.center, "semi_major": conic.semi_major,
            "semi_minor": conic.semi_minor, "angle": conic.angle, "axis": conic.axis,
            "eccentricity": conic.eccentricity, "asymptotes": conic.asymptotes,
            "foci": (!conic.foci.is_empty()).then_some(&conic.foci),
            "vertex": conic.vertex, "focal_length": conic.focal_length,
        });
        for (key, value) in found.as_object().unwrap() {
            assert_json_close(value, &case[key]);
        }
    }
    assert_eq!(Conic::from_homogeneous([[0.0; 3]; 3]).unwrap().kind, ConicKind::Point);
    assert!(Conic::from_homogeneous([[f64::NAN; 3]; 3]).is_err());
}
