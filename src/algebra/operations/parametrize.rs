//! Parametrising a curve by the lines through one point, each of which meets it just once
//! elsewhere.

use super::beyond_the_method;
use super::genus::genus;
use super::rational_point::{self, Points};
use super::singular::families;
use crate::algebra::{ImplicitCurve, RationalCurve};
use crate::error::{Error, Result};
use crate::exact::{Bivariate, IBig, Poly};
use crate::parse;

/// Whether a curve is traced by rational functions of one parameter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parametrization {
    /// Whether it is with real coefficients.
    pub over_reals: bool,
    /// One way with integer coefficients, if there is any.
    pub curve: Option<RationalCurve>,
}

impl ImplicitCurve {
    /// Parametrises a line, a conic, or a curve of degree n with a point of multiplicity n − 1,
    /// such as a singular cubic. A conic may be given a `point` on it to start from, like `0,1/2`.
    ///
    /// # Errors
    /// If the curve is reducible, `point` is not on it, or the case is beyond the method.
    pub fn parametrize(&self, point: Option<&str>) -> Result<Parametrization, Error> {
        let (f, n) = (&self.polynomial, self.degree());
        let given =
            point.map(|text| point_on(f, text).map_err(|error| error.at("point"))).transpose()?;
        let found = families(f)?;
        let genus = found.as_ref().map(|found| genus(f, found)).transpose()?.flatten();
        let genus = genus
            .ok_or_else(|| Error::usage("it is reducible, so no one parametrisation traces it"))?;
        let impossible = |over_reals| Ok(Parametrization { over_reals, curve: None });
        let centre = match (n, given) {
            _ if genus > 0 => return impossible(false),
            // Any point off a line will do.
            (1, _) if f.degree_in_y() == 1 => [0, 1, 0].map(IBig::from),
            (1, _) => [1, 0, 0].map(IBig::from),
            (2, Some(point)) => point,
            (2, None) => match rational_point::find(&conic_matrix(f))? {
                Points::NoneReal => return impossible(false),
                Points::NoneRational => return impossible(true),
                Points::Rational(point) => point,
            },
            _ => {
                // An irreducible curve has room for only one such point, so it is rational.
                let family = found.iter().flatten().find(|family| family.multiplicity == n - 1);
                let family = family.ok_or_else(|| {
                    beyond_the_method(
                        "it has genus 0, but no point of multiplicity one below its degree",
                    )
                })?;
                let (root, degree) = (
                    &family.cluster.roots,
                    family.cluster.point.iter().map(Poly::degree).max().unwrap_or(0),
                );
                let at_root = [-root.coefficient(0), IBig::ZERO, root.coefficient(1).clone()]
                    .map(Bivariate::constant);
                family.cluster.point.clone().map(|poly| {
                    Bivariate::from(poly).substitute(&at_root, degree).row(0).coefficient(0).clone()
                })
            }
        };
        Ok(Parametrization { over_reals: true, curve: Some(by_pencil(f, &centre)) })
    }
}

fn point_on(f: &Bivariate, text: &str) -> Result<[IBig; 3]> {
    let [point] = &parse::homogeneous_points(text)?[..] else {
        return Err(Error::usage("expected one point"));
    };
    match f.substitute(&point.clone().map(Bivariate::constant), f.degree()).is_zero() {
        true => Ok(point.clone()),
        false => Err(Error::usage("it is not on the curve")),
    }
}

/// Returns the symmetric matrix of twice the conic's form.
fn conic_matrix(f: &Bivariate) -> [[IBig; 3]; 3] {
    let entry = |i: usize, j: usize| {
        let power = |axis: usize| usize::from(i == axis) + usize::from(j == axis);
        f.row(power(1)).coefficient(power(0)) * if i == j { 2 } else { 1 }
    };
    [0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j)))
}

/// Along the line from D(t) to the centre P, f(D + sP) = a(t) + s·b(t), which is zero at a·P − b·D.
fn by_pencil(f: &Bivariate, centre: &[IBig; 3]) -> RationalCurve {
    let (zero, one, t) = (Poly::ZERO, Poly::constant(1), Poly::new(vec![IBig::ZERO, IBig::ONE]));
    let far = match centre.each_ref().map(IBig::is_zero) {
        [_, _, false] => [one, t, zero],
        [false, _, _] => [zero, t, one],
        _ => [t, zero, one],
    };
    let line =
        [0, 1, 2].map(|i| Bivariate::new(vec![far[i].clone(), Poly::constant(centre[i].clone())]));
    let along = f.substitute(&line, f.degree());
    // One polynomial in two variables holds all three, so that they lose their common factors together.
    let point = Bivariate::new(
        (0..3).map(|i| &(along.row(0) * &centre[i]) - &(along.row(1) * &far[i])).collect(),
    );
    let point = point.split_content().1;
    let point = if *point.row(2).leading() < IBig::ZERO { -&point } else { point };
    RationalCurve { polynomials: [0, 1, 2].map(|i| point.row(i).clone()) }
}
