//! The rule `crossing`.

use serde_json::Value;

use crate::support::{Scratch, cuspid};

fn audit(file: &str, least: f64) -> Vec<Value> {
    let least = format!("--threshold=crossing.size={least}");
    let run = cuspid(&["audit", file, "--select=crossing", "--format=json", &least]);
    let report: Value = serde_json::from_slice(&run.stdout).expect(&run.stderr);
    report["findings"].as_array().unwrap().clone()
}

/// The findings for paths in a drawing 1000 wide, so that a unit is 1.
fn findings(paths: &[impl AsRef<str>], least: f64) -> Vec<Vec<Value>> {
    let element = |(i, d): (usize, &str)| format!("<path id='p{i}.' d='{d}'/>");
    let body: String = paths.iter().map(AsRef::as_ref).enumerate().map(element).collect();
    let scratch = Scratch::new();
    let svg =
        format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1000 1000'>{body}</svg>");
    let all = audit(&scratch.write("a.svg", svg), least);
    let of = |i| {
        let id = format!("p{i}.");
        let own = |f: &&Value| f["item"].as_str().unwrap().contains(&id);
        all.iter().filter(own).cloned().collect()
    };
    (0..paths.len()).map(of).collect()
}

fn is_at(finding: &Value, [x, y]: [f64; 2]) -> bool {
    (finding["x"].as_f64().unwrap() - x).hypot(finding["y"].as_f64().unwrap() - y) < 0.02
}

#[test]
fn touches_are_not_crossings() {
    let paths = [
        "M0 0H200V100L100 0L0 100Z",
        "M0 0L100 50L200 0V100L100 50L0 100Z",
        "M100 50L200 0V100L100 50L0 100V0Z",
        "M0 0H300V100Q150 -100 0 100Z",
        "M0 0H300V100L200 0H100L0 100Z",
        "M0 0H100V50H200H100V100H0Z",
        "M0 0C50 80 150 80 200 0C150 80 50 80 0 0Z",
        "M0 0L90 -10L90 10L0 0L10 90L-10 90L0 0L-90 10L-90 -10Z",
        "M0 0H100V100H50V0",
        "M0 0H300V50H200A50 50 0 0 0 100 50H0Z",
        "M0 0H100H100V100Z",
    ];
    for (path, found) in paths.iter().zip(findings(&paths, 0.0)) {
        assert!(found.is_empty(), "{path}: {found:?}");
    }
}

#[test]
fn a_crossing_counts_once_at_its_place() {
    let cases = [
        ("M0 0L100 100V0L0 100Z", [50.0, 50.0]),
        ("M0 0L50 50L100 100V0L0 100Z", [50.0, 50.0]),
        ("M50 50L100 100V0L50 50L0 100V0Z", [50.0, 50.0]),
        ("M0 0H200Q100 100 100 -100", [1000.0 / 9.0, 0.0]),
        ("M60 200V0H100A100 100 0 0 1 0 100", [60.0, 80.0]),
    ];
    for ((path, place), found) in cases.iter().zip(findings(&cases.map(|case| case.0), 0.0)) {
        assert!(found.len() == 1 && is_at(&found[0], *place), "{path}: {found:?}");
    }
    assert_eq!(findings(&["M0 0L100 50H200L300 100V0L200 50H100L0 100Z"], 0.0)[0].len(), 1);
}

#[test]
fn the_size_is_how_deep_it_pokes_through() {
    let paths = ["M0 0H400V100L300 0L200 -2L100 0L0 100Z"];
    let found = &findings(&paths, 1.9)[0];
    assert_eq!(found.len(), 2);
    assert!(found.iter().all(|f| (f["size"].as_f64().unwrap() - 2.0).abs() < 0.01));
    assert!(findings(&paths, 2.1)[0].is_empty());
}

#[test]
fn random_curves_agree_with_dense_polygons() {
    use kurbo::{CubicBez, Line, ParamCurve, Point};
    let mut rng = fastrand::Rng::with_seed(7);
    let (mut paths, mut expected) = (Vec::new(), Vec::new());
    for _ in 0..60 {
        let p: Vec<_> = (0..7).map(|_| Point::new(rng.f64() * 900.0, rng.f64() * 900.0)).collect();
        let curves = [0, 3].map(|i| CubicBez::new(p[i], p[i + 1], p[i + 2], p[i + 3]));
        let [a, b] = curves.map(|curve| {
            let at = |i: i32| curve.eval(f64::from(i) / 150.0);
            (0..150).map(|i| Line::new(at(i), at(i + 1))).collect::<Vec<_>>()
        });
        let side = |l: &Line, p: Point| (l.p1 - l.p0).cross(p - l.p0);
        let cuts = |l: &Line, m: &Line| side(l, m.p0) * side(l, m.p1) < 0.0;
        let count = |l| b.iter().filter(|m| cuts(l, m) && cuts(m, l)).count();
        expected.push(a.iter().map(count).sum::<usize>());
        let rest: Vec<_> = p[1..].iter().map(|p| format!("{} {}", p.x, p.y)).collect();
        paths.push(format!("M{} {}C{}", p[0].x, p[0].y, rest.join(" ")));
    }
    assert!(expected.iter().sum::<usize>() > 30);
    assert_eq!(findings(&paths, 0.0).iter().map(Vec::len).collect::<Vec<_>>(), expected);
}

#[test]
fn work_and_findings_are_bounded() {
    let retraced = format!("M0 0{}", "C50 80 150 80 200 0C150 80 50 80 0 0".repeat(300));
    let teeth: String = (1..400).map(|i| format!("L{i} {}", i % 2 * 100)).collect();
    let found = findings(&[retraced, format!("M0 0{teeth}V50H-5")], 0.0);
    assert!(found[0].len() == 1 && found[0][0]["message"].as_str().unwrap().contains("tangled"));
    assert_eq!(found[1].len(), 16);
}

#[test]
fn spans_of_a_rational_spline_cross() {
    // A straight span along y = 0, then one of degree 4 whose y has the sign of
    // 6 * 50 t²(1-t)² - w * 100 t⁴, which is zero at t = 1/2 for w = 3.
    let points = [0, 50, 100, 150, 200].map(|x| (x, 0, 1));
    let points = [&points[..], &[(200, 0, 1), (100, 50, 1), (100, 0, 1), (100, -100, 3)]].concat();
    let knots = [[0; 5].as_slice(), &[1; 4], &[2; 5]].concat();
    let mut dxf = "0\nSECTION\n2\nENTITIES\n0\nSPLINE\n70\n12\n71\n4\n72\n14\n73\n9\n".to_owned();
    dxf.extend(knots.iter().map(|knot| format!("40\n{knot}\n")));
    dxf.extend(points.iter().map(|(x, y, w)| format!("10\n{x}\n20\n{y}\n30\n0\n41\n{w}\n")));
    let scratch = Scratch::new();
    let found = audit(&scratch.write("a.dxf", dxf + "0\nENDSEC\n0\nEOF\n"), 1.0);
    assert!(found.len() == 1 && is_at(&found[0], [2300.0 / 18.0, 0.0]), "{found:?}");
}
