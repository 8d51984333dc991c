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
    assert!(curve(["t", "2t", "3t"]).implicitize().unwrap_err().cause().contains("a point"));
}
