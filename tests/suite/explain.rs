//! `cuspid explain`: its numbers, its refusals and its plots.

use cuspid::explain::{ExactCurve, Explanation};
use serde_json::{Value, json};

use crate::support::{Scratch, cuspid, fixture_json};

const LOOP: &str = "0,0 150,100 -50,100 100,0";

fn explain(points: &str, weights: Option<&str>) -> Explanation {
    ExactCurve::bezier(points, weights).unwrap().explain().unwrap()
}

fn members(points: &str, weights: Option<&str>) -> Value {
    serde_json::from_str(&explain(points, weights).to_json()).unwrap()
}

fn command_json(arguments: &[&str]) -> Value {
    let run = cuspid(&[&["explain", "--json"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.stderr);
    serde_json::from_slice(&run.stdout).unwrap()
}

fn is_close(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Number(a), Value::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            (a - b).abs() <= 1e-13 * b.abs().max(1.0)
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_close(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| is_close(a, b))
        }
        _ => found == wanted,
    }
}

#[test]
fn the_conic_vectors_pass() {
    let vectors = fixture_json("conics.json");
    assert!(vectors.len() > 20);
    for mut wanted in vectors {
        let keys = wanted.as_object_mut().unwrap();
        let control = keys.remove("control").unwrap().to_string();
        keys.retain(|key, _| key != "name" && key != "source");
        let found = &command_json(&["--homogeneous", &control])["conic"];
        assert!(is_close(found, &wanted), "{control}\n{found}\n{wanted}");
    }
}

#[test]
fn a_loop_has_its_columns_and_a_primitive() {
    // By symmetry x = 50 at the crossing, which gives t² − t + 1/7 = 0 and y = 300/7.
    let found = command_json(&["--bezier", LOOP]);
    let (half, size) = ((3.0f64 / 28.0).sqrt(), &found["segment"]["size"]);
    let wanted = json!({
        "degree": 3, "rational": false, "curve": "crunode", "shape": "loop",
        "t0": 0.5 - half, "t1": 0.5 + half, "x": 50, "y": 300.0 / 7.0, "size": size,
    "features": [{"kind": "crossing", "t": 0.5 - half, "u": 0.5 + half, "x": 50, "y": 300.0 / 7.0}],
    });
    assert!(is_close(&found["segment"], &wanted), "{found}");
    assert!((75.0 - 300.0 / 7.0 - 1e-9..50.0).contains(&size.as_f64().unwrap()), "{size}");
    let primitive = &found["primitive"];
    assert!(is_close(&json!([primitive["m31"], primitive["m32"]]), &json!([50, 300.0 / 7.0])));
    assert!(found.get("conic").is_none());
}

#[test]
fn decimals_are_taken_as_written() {
    let nearest = [[0.1, 0.1], [0.4, 0.2], [0.1, 0.2], [0.4, 0.1]].map(|[x, y]| [x + y, y]);
    assert_ne!(cuspid::classify_cubic(nearest).shape, cuspid::Shape::Cusp);
    let shape = |points| members(points, None)["segment"]["shape"].clone();
    assert_eq!(shape("0.2,0.1 0.6,0.2 0.3,0.2 0.5,0.1"), "cusp");
    assert_eq!(shape("0,0 1/3,1/7 0,1/7 1/3,0"), "cusp");
    assert_eq!(shape("0,0 1,1 -1e-300,1 1,0"), "loop");
    assert_eq!(shape("0,0 1,1 1e-300,1 1,0"), "two_inflections");
}

#[test]
fn points_may_be_typed_in_many_ways() {
    let wanted = command_json(&["--bezier", "-1,0 0.5,2 3,-4", "--weights", "-1,-2,-1"]);
    assert_eq!(wanted["conic"]["kind"], "hyperbola");
    for points in [
        "(−1, 0), (1/2, 2), (3, −4)",
        "(-1,0)(.5,2)(3,-4)",
        " [[-1, 0], [5e-1, 2], [3, -4]] ",
        "-1 0, 0.5 2, 3 -4",
        "[-1, 0, 0.5, 2, 3, -4]",
        "-1,0,0.5,2,3,-4",
        "-1,0;\n0.5,+2;\n3,-4;",
    ] {
        assert_eq!(members(points, Some("[1 2 1]")), wanted, "{points}");
    }
}

#[test]
fn a_segment_through_infinity_still_has_its_conic() {
    let found = members("0,0 1,1 2,0", Some("1,-2,1"));
    assert_eq!(found["segment"]["curve"], "invalid");
    assert_eq!(found["segment"]["t0"], Value::Null);
    assert!(is_close(&found["conic"], &members("0,0 1,1 2,0", Some("1,2,1"))["conic"]));
}

#[test]
fn the_account_names_what_lies_off_the_segment() {
    // y = x³ − 3x for x from 1 to 4.
    let explicit = explain("1,-2 2,-2 3,7 4,52", None).to_string();
    assert!(
        explicit.contains("at infinity: a cusp") && explicit.contains("(0, 0): t = -0.333333"),
        "{explicit}"
    );
    // (t² + 1, t³ + t) moved by (5, 7), at another pace: inflections where t² = 1/3.
    let acnode = explain("6,7 6,22/3 19/3,23/3 7,9", Some("1,2,4,8")).to_string();
    for line in ["(5, 7): an acnode", "(6.33333, 7.7698)", "(6.33333, 6.2302)"] {
        assert!(acnode.contains(line), "{acnode}");
    }
}

#[test]
fn errors_name_the_character_and_the_cause() {
    let long = format!("0,0 {},1", "9".repeat(100_000));
    for (points, message) in [
        ("−1,0 1,x 2,2", "points, character 8: expected a number: `−1,0 1,▶x 2,2`"),
        ("", "character 1: expected a number"),
        ("0,0 1", "character 6: expected a comma and coordinate 2 of 2"),
        ("0,0 1.2.3,1", "character 8"),
        ("0,0,1 1,1,1", "character 1: expected a point of 2 coordinates"),
        ("(0,0) (1,1", "character 11: expected `)`"),
        ("0,0 1/0,1", "character 7: division by zero"),
        ("0,0 1e,1", "the digits of an exponent"),
        ("0,0 1e99999999999999999999,1", "within ±400"),
        (&long, "at most 200 digits"),
        ("0,0 \x1b[2J", "▶\\u{1b}[2J"),
        ("0,0", "at least 2 points"),
        (&"0,0 ".repeat(27), "degree 26, and explain goes up to degree 25"),
    ] {
        cuspid(&["explain", "--bezier", points]).assert_fails_with(message);
    }
    for (arguments, message) in [
        (&["--homogeneous", "0,0 1,1 2,0"][..], "a point of 3 coordinates"),
        (&["--bezier", LOOP, "--weights", "1,2"], "4 points need 4 weights, not 2"),
        (&["--bezier", LOOP, "--weights", "1,,2"], "weights, character 3"),
        (&["--homogeneous", "0,0,1 1,1,1", "--weights", "1,2"], "cannot be used with"),
        (&["--bezier", LOOP, "--json", "--plot", "-"], "cannot both"),
        (&[], "required"),
    ] {
        cuspid(&[&["explain"], arguments].concat()).assert_fails_with(message);
    }
}

#[test]
fn a_plot_is_saved_or_refused_whole() {
    let scratch = Scratch::new();
    let plot = |name: &str| cuspid(&["explain", "--bezier", LOOP, "--plot", &scratch.path(name)]);
    plot("missing/loop.svg").assert_fails_with(&(scratch.path("missing/loop.svg") + ": "));
    plot("loop.png").assert_fails_with("should end in .svg");
    assert_eq!(std::fs::read_dir(scratch.root()).unwrap().count(), 0);
    let explanation = explain(LOOP, None);
    assert_eq!(plot("loop.svg").text(), explanation.to_string());
    assert_eq!(std::fs::read_to_string(scratch.path("loop.svg")).unwrap(), explanation.to_svg());
}

/// The `d` of each path in a well-formed plot, by the width of its stroke.
fn strokes(svg: &str, width: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let paths = document.descendants().filter(|node| node.attribute("stroke-width") == Some(width));
    paths.filter_map(|node| node.attribute("d").map(str::to_owned)).collect()
}

#[test]
fn a_curve_is_drawn_alike_at_any_size_and_place() {
    let segment = |points: &str| strokes(&explain(points, None).to_svg(), "2.8").remove(0);
    let wanted = segment("0,0 3,2 -1,2 2,0");
    let far = "1000000000000000000000000";
    assert_eq!(segment(&format!("{far}1,0 {far}4,2 {far}0,2 {far}3,0")), wanted);
    assert!(explain("0,0 1.5e400,-1e-400", None).to_string().contains("(1.5e400, -1e-400)"));
    for e in ["e400", "e-400"] {
        assert_eq!(segment(&format!("0,0 3{e},2{e} -1{e},2{e} 2{e},0")), wanted);
    }
}

#[test]
fn odd_curves_give_sound_plots() {
    let mut rng = fastrand::Rng::with_seed(4);
    let numbers = ["0", "0", "0", "1", "1", "1", "-1", "2", "-3", "1/3", "1e40", "-1e-40"];
    for round in 0..90 {
        let mut number = || numbers[rng.usize(..numbers.len() - 2 * (round % 2))];
        let points: Vec<_> =
            (0..2 + round % 3).map(|_| [number(), number(), number()].join(",")).collect();
        let explanation = ExactCurve::homogeneous(&points.join(" ")).unwrap().explain().unwrap();
        let svg = explanation.to_svg();
        assert!(svg.len() < 100_000 && !svg.contains("NaN"), "{points:?}");
        assert!(!explanation.to_string().contains("NaN"), "{points:?}");
        for path in strokes(&svg, "2.8").iter().filter(|path| !path.contains('h')) {
            let mut pixels = path.split(['M', ' ']).skip(1).map(|v| v.parse::<f64>().unwrap());
            assert!(pixels.all(|v| (0.0..=600.0).contains(&v)), "{points:?}");
        }
    }
}

#[test]
fn the_gallery_is_current() {
    let gallery = std::fs::read_to_string("docs/gallery.md").unwrap();
    let commands: Vec<_> =
        gallery.lines().filter_map(|line| line.strip_prefix("    cuspid ")).collect();
    assert!(commands.len() >= 10);
    for command in commands {
        let (curve, name) = command.split_once(" --plot ").unwrap();
        let mut arguments = Vec::new();
        for (i, part) in curve.split('"').enumerate() {
            if i % 2 == 1 {
                arguments.push(part)
            } else {
                arguments.extend(part.split_whitespace())
            }
        }
        let (run, path) =
            (cuspid(&[&arguments[..], &["--plot", "-"]].concat()), format!("docs/images/{name}"));
        if std::env::var_os("CUSPID_REDRAW").is_some() {
            std::fs::write(&path, &run.stdout).unwrap();
        }
        assert!(gallery.contains(&format!("(images/{name})")));
        assert!(
            std::fs::read_to_string(&path).unwrap().lines().eq(run.text().lines()),
            "{path} is stale"
        );
        assert!(!strokes(run.text(), "2.8").is_empty());
    }
}
