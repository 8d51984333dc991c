//! Implicit cubics.

use cuspid::Shape;
use cuspid::algebra::{CubicKind, ImplicitCubic, ImplicitCurve, Primitive, RationalCurve};

use crate::common::{fixture_json, projective_points};

type Point = [f64; 3];

fn cubic(equation: &str) -> ImplicitCubic {
    equation.parse::<ImplicitCurve>().unwrap().cubic().unwrap()
}

fn cubic_in(equation: &str, region: &str) -> ImplicitCubic {
    equation.parse::<ImplicitCurve>().unwrap().cubic_in(&region.parse().unwrap()).unwrap()
}

fn dot(p: Point, q: Point) -> f64 {
    (0..3).map(|i| p[i] * q[i]).sum()
}

/// As sets of projective points.
fn are_same(found: &[Point], wanted: &[Point], tolerance: f64) -> bool {
    let is_same = |p: Point, q: Point| {
        let cross = [(0, 1), (1, 2), (2, 0)].map(|(i, j)| p[i] * q[j] - p[j] * q[i]);
        dot(cross, cross) <= tolerance * tolerance * dot(p, p) * dot(q, q)
    };
    found.len() == wanted.len() && wanted.iter().all(|&q| found.iter().any(|&p| is_same(p, q)))
}

/// The terms of a polynomial as the library prints it: a coefficient and the powers of x and y.
fn terms(polynomial: &str) -> Vec<(f64, [i32; 2])> {
    let term = |text: &str| {
        let mut term = (if text.starts_with('-') { -1.0 } else { 1.0 }, [0; 2]);
        for factor in text.trim_start_matches('-').split('*') {
            let (base, power) = factor.split_once('^').unwrap_or((factor, "1"));
            match "xy".find(base) {
                Some(axis) => term.1[axis] = power.parse().unwrap(),
                None => term.0 *= base.parse::<f64>().unwrap(),
            }
        }
        term
    };
    polynomial.replace(" - ", " + -").split(" + ").map(term).collect()
}

/// A cubic with x, y and w replaced.
fn substituted(polynomial: &str, [x, y, w]: &[String; 3]) -> String {
    let terms = terms(polynomial).into_iter();
    let terms = terms.map(|(c, [i, j])| format!("({c})*({x})^{i}*({y})^{j}*({w})^{}", 3 - i - j));
    terms.collect::<Vec<_>>().join(" + ")
}

#[test]
fn kinds_invariants_and_points_follow_projective_maps() {
    let mut rng = fastrand::Rng::with_seed(1);
    for wanted in fixture_json("implicit-cubics.json").iter().cycle().take(400) {
        let reach = [1, 3, 20][rng.usize(0..3)];
        let m = [[(); 3]; 3].map(|row| row.map(|()| f64::from(rng.i32(-reach..=reach))));
        let det =
            dot(m[0], [(1, 2), (2, 0), (0, 1)].map(|(i, j)| m[1][i] * m[2][j] - m[1][j] * m[2][i]));
        let equation = wanted["equation"].as_str().unwrap();
        let mapped = substituted(equation, &m.map(|[a, b, c]| format!("({a})x + ({b})y + ({c})")));
        // A reducible cubic may lose a line to infinity.
        let found = mapped.parse().ok().as_ref().and_then(ImplicitCurve::cubic);
        let Some(found) = found.filter(|_| det != 0.0) else { continue };

        assert_eq!(found.kind.name(), wanted["kind"], "{mapped}");
        for (value, key, weight) in [(&found.s, "S", 4), (&found.j, "J", 6)] {
            let before: i128 = wanted[key].as_str().unwrap().parse().unwrap();
            assert_eq!(*value, (before * (det as i128).pow(weight)).to_string(), "{mapped}");
        }
        assert_eq!(found.real_components, cubic(equation).real_components);
        let singular = Vec::from_iter(found.singular_point);
        for (list, key) in
            [(singular, "singular_point"), (found.real_inflections, "real_inflections")]
        {
            let back: Vec<_> = list.iter().map(|&point| m.map(|row| dot(row, point))).collect();
            assert!(are_same(&back, &projective_points(&wanted[key]), 1e-10), "{mapped}: {list:?}");
        }
    }
}

#[test]
fn inflections_lie_on_the_curve_its_hessian_and_the_real_line() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..400 {
        let (reach, spread) = ([2, 100, 1 << 53][rng.usize(0..3)], [0, 0, 20][rng.usize(0..3)]);
        let monomials = ["x^2y", "xy^2", "y^3", "x^2", "xy", "y^2", "x", "y", "1"].iter();
        let equation = monomials.fold("x^3".to_owned(), |sum, monomial| {
            format!("{sum} + ({}*10^{})*{monomial}", rng.i64(-reach..reach), rng.u8(0..=spread))
        });
        let curve: ImplicitCurve = equation.parse().unwrap();
        let found = curve.cubic().unwrap();
        assert!(found.kind != CubicKind::Nonsingular || found.real_inflections.len() == 3);
        for &[x, y, w] in &found.real_inflections {
            let values = |polynomial: &str| -> Vec<f64> {
                let terms = terms(polynomial).into_iter();
                terms.map(|(c, [i, j])| c * x.powi(i) * y.powi(j) * w.powi(3 - i - j)).collect()
            };
            let [a, b, c] = found.real_line.unwrap();
            for parts in
                [values(&curve.to_string()), values(&found.hessian), vec![a * x, b * y, c * w]]
            {
                let size: f64 = parts.iter().map(|part| part.abs()).sum();
                assert!(parts.iter().sum::<f64>().abs() <= 3e-15 * size, "{equation}");
            }
        }
    }
}

#[test]
fn invariants_belong_to_the_equation_as_written() {
    // For y² − x³ − x, H = 24xy² + 24x² − 8 and S = −1728.
    let found = cubic("y^2/4 = (x^3 + x)/4");
    assert_eq!((&*found.s, &*found.j), ("-27/4", "0"));
    assert_eq!(found.hessian, "(3*x*y^2 + 3*x^2 - 1)/8");
    assert_eq!(found.real_components, Some(1));
    assert_eq!(cubic("y^2 = x^3 - x").real_components, Some(2));
}

#[test]
fn points_keep_their_digits_near_a_cusp_and_far_away() {
    // The inflections of y² = x³ + k², exactly, are (0, ±k) and one at infinity.
    let near = cubic("y^2 = (x - 1)^3 + 1e-300").real_inflections;
    assert_eq!(near, [[0.0, 1.0, 0.0], [1.0, -1e-150, 1.0], [1.0, 1e-150, 1.0]]);
    let far = cubic("(y - 3)^2 = (x - 1e100)^3 + 9").real_inflections;
    assert_eq!(far, [[0.0, 1.0, 0.0], [1e100, 0.0, 1.0], [1e100, 6.0, 1.0]]);
    let finite = |equation| cubic(equation).real_inflections.iter().filter(|p| p[2] == 1.0).count();
    assert_eq!((finite("x^2y + xy^2 = 1"), finite("x^2y + xy^2 + 1e-90(x^2 + 3y^2) = 1")), (0, 3));
}

#[test]
fn a_region_is_closed_and_exact() {
    // Its finite inflections are (1/3, ±√2).
    let count = |region: &str| cubic_in("y^2 = (x - 1/3)^3 + 2", region).real_inflections.len();
    let third = format!("0.{}", "3".repeat(150));
    assert_eq!(["1/3,-2,1,2", "1/3,2,0,0", "1/3,-2,1/3,2"].map(count), [2, 1, 2]);
    assert_eq!([count(&format!("0,-2,{third},2")), count(&format!("1,-2,{third},2"))], [0, 2]);
    let root = "0,0,1,1.41421356237309504880168872420969807856967187537694";
    assert_eq!([count(&format!("{root}8")), count(&format!("{root}9"))], [0, 1]);

    // The node at (0.1, 0) shares an edge with the inflection at infinity.
    let node = |region| cubic_in("y^2 = (x - 0.1)^2 (x + 1)", region);
    assert_eq!(node("0.1,0,0.1,0").singular_point, Some([0.1, 0.0, 1.0]));
    assert!(node("0.1,-1e300,1,1e300").real_inflections.is_empty());
    let outside = node("0.1,1e-300,1,1");
    assert_eq!((outside.kind, outside.singular_point), (CubicKind::Crunode, None));
}

#[test]
fn an_implicitized_bezier_agrees_with_the_kernel() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..500 {
        let reach = [1, 2, 1000][rng.usize(0..3)];
        let control = [[(); 2]; 4].map(|p| p.map(|()| f64::from(rng.i32(-reach..=reach))));
        let [[x0, x1, x2, x3], [y0, y1, y2, y3]] = [0, 1].map(|axis| {
            let [a, b, c, d] = control.map(|point| point[axis]);
            [a, 3.0 * (b - a), 3.0 * (a - 2.0 * b + c), d - a + 3.0 * (b - c)]
        });
        let Some(primitive) = Primitive::of_cubic(control) else { continue };
        let [x, y] = [[x0, x1, x2, x3], [y0, y1, y2, y3]]
            .map(|[a, b, c, d]| format!("({a}) + ({b})t + ({c})t^2 + ({d})t^3"));
        let found =
            RationalCurve::parse(&x, &y, "1").unwrap().implicitize().unwrap().cubic().unwrap();

        let class = cuspid::classify_cubic(control);
        let singular = found.singular_point.unwrap();
        let name = if singular[2] == 0.0 { "explicit" } else { found.kind.name() };
        assert_eq!(name, class.curve.name(), "{control:?}");
        seen.insert(name);
        let finite: Vec<_> =
            found.real_inflections.iter().copied().filter(|p| p[2] == 1.0).collect();
        let origin = if name == "explicit" { finite[0] } else { singular };
        let [m31, m32] = primitive.matrix[2];
        assert!(are_same(&[origin], &[[m31, m32, 1.0]], 1e-13), "{control:?}");

        // The inflections are the simple roots of x′y″ − y′x″, of which the kernel has those in (0, 1).
        let at =
            |t: f64| [x0 + t * (x1 + t * (x2 + t * x3)), y0 + t * (y1 + t * (y2 + t * y3)), 1.0];
        let [a, b, c] = [3.0 * (x2 * y3 - x3 * y2), 3.0 * (x1 * y3 - x3 * y1), x1 * y2 - x2 * y1];
        let square = b * b - 4.0 * a * c;
        let q = -(b + square.sqrt().copysign(b)) / 2.0;
        let roots = [q / a, c / q].into_iter().filter(|t| square > 0.0 && t.is_finite());
        assert!(are_same(&finite, &roots.map(at).collect::<Vec<_>>(), 1e-11), "{control:?}");
        if matches!(class.shape, Shape::Inflection | Shape::TwoInflections) {
            for t in [class.t0, class.t1].into_iter().flatten() {
                assert!(finite.iter().any(|&p| are_same(&[p], &[at(t)], 1e-8)), "{control:?}");
            }
        }
    }
    assert_eq!(seen.len(), 4);
}
