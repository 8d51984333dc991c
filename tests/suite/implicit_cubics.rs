//! `explain --implicit`

use cuspid::explain::ExactCurve;
use serde_json::{Value, json};

use crate::common::projective_points;
use crate::support::{cuspid, fixture_json};

#[test]
fn the_vectors_pass() {
    let vectors = fixture_json("implicit-cubics.json");
    assert_eq!(vectors.len(), 25);
    for wanted in vectors {
        let run =
            cuspid(&["explain", "--json", "--implicit", wanted["equation"].as_str().unwrap()]);
        let found = &serde_json::from_slice::<Value>(&run.stdout).unwrap()["implicit"];
        for key in ["equation", "kind", "S", "J"] {
            assert_eq!(found[key], wanted[key], "{wanted}");
        }
        for key in ["singular_point", "real_inflections"] {
            let [a, b] = [found, &wanted].map(|member| projective_points(&member[key]).concat());
            let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-14 * b.abs();
            assert!(a.len() == b.len() && a.iter().zip(&b).all(is_close), "{found}\n{wanted}");
        }
    }
}

#[test]
fn other_degrees_are_named_and_not_analysed() {
    for (equation, name) in [
        ("x = 2y", "line"),
        ("x^2 + y^2 = 2x", "circle"),
        ("x^2 + xy + y^2 = 1", "ellipse"),
        ("x^2 + y^2 = -1", "ellipse with no real point"),
        ("xy = 1", "hyperbola"),
        ("y = x^2", "parabola"),
        ("(x - y)^2 = 1", "two parallel lines"),
        ("(x - y + 1)^2", "double line"),
        ("x^4 + y^4 = 1", "curve of degree 4"),
    ] {
        let explanation = ExactCurve::implicit(equation, None).unwrap().explain().unwrap();
        let account = explanation.to_string();
        assert!(account.contains(&format!("  {name}\n")), "{account}");
        assert!(account.contains("cuspid algebra singular"));
        let json: Value = serde_json::from_str(&explanation.to_json()).unwrap();
        assert_eq!(json["implicit"]["kind"], json!(null));
    }
}

#[test]
fn plots_show_repeated_lines_and_isolated_points() {
    let shown = |equation| {
        let svg = ExactCurve::implicit(equation, None).unwrap().explain().unwrap().to_svg();
        [">curve<", ">isolated point<"].map(|key| svg.contains(key))
    };
    assert_eq!(shown("(x - 2y)^2"), [true, false]);
    assert_eq!(shown("(x - 5)^2 + y^4"), [false, true]);
    assert_eq!(shown("y^2 = x^3 - x^2"), [true, true]);
    assert_eq!(shown("y^2 = x^3"), [true, false]);
    assert_eq!(shown("x^2 + y^2 + 1"), [false, false]);
}

#[test]
fn a_region_needs_four_numbers() {
    cuspid(&["explain", "--implicit", "y = x^3", "--region", "0,0,1"])
        .assert_fails_with("4 numbers");
}
