//! Operations on implicit curves of any degree.

use cuspid::algebra::{RationalCurve, SingularityKind, discriminant_of};

use crate::common::{curve, same_curve};

#[test]
fn conics_through_a_planted_rational_point_are_parametrised() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut traced = 0;
    for _ in 0..60 {
        let [a, b, c, d, e, p, q] = [(); 7].map(|()| rng.i32(-9..=9));
        let text = format!("({a})u^2 + ({b})u v + ({c})v^2 + ({d})u + ({e})v")
            .replace('u', &format!("(x - {p}/7)"))
            .replace('v', &format!("(y - {q}/3)"));
        let conic = curve(&text);
        if conic.genus().unwrap().irreducible {
            let found = conic.parametrize(None).unwrap().curve.expect(&text).implicitize().unwrap();
            assert_eq!(
                found.intersect(&conic).unwrap().common_component.unwrap().degree(),
                conic.degree(),
                "{text}"
            );
            traced += 1;
        }
    }
    assert!(traced > 50);
}

#[test]
fn implicitised_curves_have_genus_zero_and_the_same_singular_points() {
    let mut rng = fastrand::Rng::with_seed(2);
    for degree in [3, 3, 3, 4, 4, 4, 4, 4] {
        let [a, b, c] = [(); 3].map(|()| {
            (0..=degree).map(|i| format!("+ {}t^{i}", rng.i32(-2..=3))).collect::<String>()
        });
        let rational = RationalCurve::parse(&a, &b, &c).unwrap();
        let implicit = rational.implicitize().unwrap();
        assert_eq!(implicit.genus().unwrap().genus, Some(0), "{implicit}");
        let (ours, theirs) = (
            implicit.singular_points().unwrap().real_points,
            rational.singular_points().unwrap().real_points,
        );
        assert_eq!(ours.len(), theirs.len(), "{implicit}");
        for point in ours {
            let close = |other: [f64; 3]| {
                (0..3).all(|i| (other[i] - point.point[i]).abs() <= 1e-12 * other[i].abs())
            };
            assert!(
                theirs
                    .iter()
                    .any(|other| close(other.point) && other.multiplicity == point.multiplicity),
                "{implicit}"
            );
        }
    }
}

#[test]
fn a_point_of_multiplicity_one_below_the_degree_makes_a_curve_rational() {
    for text in ["y - x^4", "y^3 - x^4", "y - x^5 + x", "x^3 y + y - 1", "x^2 y - x^4 - y^4"] {
        assert_eq!(curve(text).genus().unwrap().genus, Some(0), "{text}");
        let traced = curve(text).parametrize(None).unwrap().curve.expect(text);
        assert!(same_curve(&traced.implicitize().unwrap(), text), "{text}");
    }
}

#[test]
fn kinds_of_singular_point_follow_an_affine_map() {
    use SingularityKind::{
        Acnode, Cusp, HigherCusp, NonOrdinaryMultiple, OrdinaryMultiple, Tacnode,
    };
    for (text, kind, milnor) in [
        ("u^2 + v^2 + u^3", Acnode, 1),
        ("v^2 - u^3", Cusp, 2),
        ("v^2 - u^4 - v^4", Tacnode, 3),
        ("v^2 - u^5", HigherCusp, 4),
        ("u^3 - 3u v^2 + u^4 + v^4", OrdinaryMultiple, 4),
        ("v^3 - u^4", NonOrdinaryMultiple, 6),
    ] {
        let moved = curve(&text.replace('u', "(x + 2y - 1)").replace('v', "(3x - y + 4)"));
        let found = moved.singular_points().unwrap().real_points;
        let point = found.iter().find(|point| point.point == [-1.0, 1.0, 1.0]).expect(text);
        assert_eq!((point.kind, point.milnor), (kind, milnor), "{text}");
    }
    let tangents = &curve("x^3 + 9x^2 - 12y^2").singular_points().unwrap().real_points[0].tangents;
    assert!(
        tangents.len() == 2
            && tangents.iter().all(|[x, y]| (9.0 * x * x - 12.0 * y * y).abs() < 1e-14)
    );
}

#[test]
fn bezout_counts_and_symbolic_discriminants() {
    let found = curve("x^2 + y^2 = 1").intersect(&curve("(x - 3)^2 + y^2 = 1")).unwrap();
    assert_eq!((found.real_points.len(), found.non_real, found.at_infinity), (0, 2, 2));
    let grid = curve("x(x - 1)").intersect(&curve("y^2(y - 1)")).unwrap().real_points;
    assert_eq!(grid.iter().map(|point| point.multiplicity).collect::<Vec<_>>(), [2, 1, 2, 1]);
    assert_eq!(discriminant_of("t^3 + p t + q", None).unwrap().discriminant, "-4*p^3 - 27*q^2");
    assert_eq!(discriminant_of("z^2/2 + z - 1/3", None).unwrap().discriminant, "5/3");
}
