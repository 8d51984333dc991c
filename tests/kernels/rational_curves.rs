//! Rational curves of any degree.

use cuspid::algebra::RationalCurve;

fn curve([a, b, c]: [&str; 3]) -> RationalCurve {
    RationalCurve::parse(a, b, c).unwrap()
}

#[test]
fn the_implicit_equation_is_that_of_the_true_curve() {
    for (given, wanted) in [
        (["3t", "3t^2", "1 + t^3"], "x^3 + y^3 - 3*x*y"),
        (["(1-t^2)(t-5)", "2t(t-5)", "(1+t^2)(t-5)"], "x^2 + y^2 - 1"),
        (["(t+1/t)^2", "(t+1/t)^3", "1"], "x^3 - y^2"),
        (["t^2(t-1)^5", "t^7", "(t-1)^7"], "x^7 - y^2"),
        (["1-t^4", "2t-2t^3", "(1+t^2)^2"], "x^4 - x^2 + y^2"),
        (["t^3 - t", "2t^3 - 2t + 1", "1"], "2*x - y + 1"),
        (["0", "t^2", "1 + t"], "x"),
        (["t", "3", "2"], "2*y - 3"),
    ] {
        assert_eq!(curve(given).implicitize().unwrap().to_string(), wanted);
    }
    assert!(curve(["t", "2t", "3t"]).implicitize().unwrap_err().reason().contains("a point"));
}

/// Sparse, so that many are degenerate. `T` stands for the parameter.
fn random_curve(rng: &mut fastrand::Rng) -> [String; 3] {
    let degree = rng.usize(3..=6);
    [0, 0, 1].map(|start| {
        let terms =
            (1..=degree).map(|i| format!("+({})T^{i}", [0, 0, 0, 1, -1, 2][rng.usize(..6)]));
        format!("({start}{})", terms.collect::<String>())
    })
}

#[test]
fn answers_follow_projective_maps_and_reparametrisation() {
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 0..60 {
        let [a, b, c] = random_curve(&mut rng);
        let at = |polys: [&str; 3], t: &str| {
            curve(polys.map(|p| p.replace('T', t)).each_ref().map(|p| &**p))
        };
        let first = at([&a, &b, &c], "t");
        let n = first.proper().degree;
        if n < 2 {
            continue;
        }
        let inner = ["((2t+1)/(t+3))", "((t^2+1)/(t-2))"][round % 2];
        let second = at([&format!("{a}+2{b}"), &format!("{b}-{c}"), &format!("{a}+3{c}")], inner);
        assert_eq!(second.proper().index, first.proper().index * (1 + round % 2));
        let [one, two] = [&first, &second].map(|curve| curve.singular_points().unwrap());
        assert_eq!(
            (one.real_points.len(), one.non_real_points),
            (two.real_points.len(), two.non_real_points),
            "{a} {b} {c}"
        );
        for p in &one.real_points {
            let [x, y, w] = p.point;
            let moved = [x + 2.0 * y, y - w, x + 3.0 * w];
            let size = |p: [f64; 3]| p.iter().map(|v| v.abs()).sum::<f64>();
            let same = |q: [f64; 3]| {
                let minor = |i: usize| moved[i] * q[(i + 1) % 3] - moved[(i + 1) % 3] * q[i];
                size([0, 1, 2].map(minor)) < 1e-12 * size(moved) * size(q)
            };
            let q = two.real_points.iter().find(|q| same(q.point)).unwrap();
            assert_eq!(
                (p.multiplicity, p.delta, p.ordinary, p.real_parameters.len()),
                (q.multiplicity, q.delta, q.ordinary, q.real_parameters.len())
            );
        }
        let delta: usize = one.real_points.iter().map(|p| p.delta).sum();
        assert_eq!(delta + one.non_real_delta, (n - 1) * (n - 2) / 2);
        assert_eq!(first.inflections().unwrap().len(), second.inflections().unwrap().len());
    }
}

#[test]
fn the_implicit_equation_vanishes_on_the_curve() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..20 {
        let [a, b, c] = random_curve(&mut rng).map(|poly| poly.replace('T', "t"));
        let equation = curve([&a, &b, &c]).implicitize().unwrap().to_string();
        let on_curve =
            equation.replace('x', &format!("({a}/{c})")).replace('y', &format!("({b}/{c})"));
        for t in ["(5)", "(-7/3)"] {
            assert_eq!(curve([&on_curve.replace('t', t), "t", "1"]).polynomials()[0], "0");
        }
    }
}
