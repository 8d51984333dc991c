//! The curve through given points, as the null space of their conditions.

use crate::algebra::ImplicitCurve;
use crate::algebra::primitive::ratio;
use crate::error::{Error, Result};
use crate::exact::dyadic::bit_length;
use crate::exact::matrix::null_space;
use crate::exact::{Bivariate, IBig};
use crate::limits::{DEGREE, FIT_SIZE};
use crate::parse;

/// The curves of one kind through some points.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// How many independent equations hold at all the points.
    pub nullity: usize,
    /// The curve, if there is just one.
    pub curve: Option<ImplicitCurve>,
    /// A circle's centre.
    pub center: Option<[f64; 2]>,
    /// A circle's radius.
    pub radius: Option<f64>,
}

/// The curve of a degree through points such as `0,0 2,0 3,2 1,3 -1,1`. Without a `degree`, it is
/// the lowest that has a curve through any so many points.
///
/// # Errors
/// If the text is malformed or past a limit.
pub fn fit_curve(points: &str, degree: Option<usize>) -> Result<Fit, Error> {
    let points = parse::homogeneous_points(points)?;
    let degree = degree.or_else(|| (1..).find(|n| n * (n + 3) / 2 >= points.len())).unwrap_or(1);
    if !(1..=DEGREE).contains(&degree) {
        return Err(Error::usage(format!("the degree must be from 1 to {DEGREE}")));
    }
    let powers = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| [i, j]));
    fit(&points, &powers.map(|powers| monomials(&[powers])).collect::<Vec<_>>(), degree)
}

/// The circle through points such as `1,1 2,4 5,3`. Collinear points have none.
///
/// # Errors
/// If the text is malformed or past a limit.
pub fn fit_circle(points: &str) -> Result<Fit, Error> {
    let basis = [
        monomials(&[[2, 0], [0, 2]]),
        monomials(&[[1, 0]]),
        monomials(&[[0, 1]]),
        monomials(&[[0, 0]]),
    ];
    let mut found = fit(&parse::homogeneous_points(points)?, &basis, 2)?;
    found.curve = found.curve.filter(|curve| curve.degree() == 2);
    if let Some(curve) = &found.curve {
        let [a, b, c, d] =
            [[2, 0], [1, 0], [0, 1], [0, 0]].map(|[i, j]| curve.polynomial.row(j).coefficient(i));
        found.center = Some([b, c].map(|slope| ratio(&-slope, &(2 * a)) + 0.0));
        let square: IBig = (b * b + c * c - a * d * 4u8) << 128usize;
        found.radius = Some(ratio(&dashu_int::ops::SquareRoot::sqrt(&square).into(), &(a << 65)));
    }
    Ok(found)
}

fn monomials(powers: &[[usize; 2]]) -> Bivariate {
    Bivariate::from_terms(powers.iter().map(|&powers| (powers, IBig::ONE)))
}

fn fit(points: &[[IBig; 3]], basis: &[Bivariate], degree: usize) -> Result<Fit> {
    let bits = degree * points.iter().flatten().map(bit_length).max().unwrap_or(0).max(1);
    if (points.len() as u64).saturating_mul(basis.len().pow(3) as u64).saturating_mul(bits as u64)
        > FIT_SIZE
    {
        return Err(Error::input(format!(
            "{} points this long at degree {degree} are past the limit on fitting",
            points.len()
        )));
    }
    let condition = |[x, y, w]: &[IBig; 3]| {
        let value = |term: &Bivariate| {
            term.terms().map(|([i, j], _)| x.pow(i) * y.pow(j) * w.pow(degree - i - j)).sum()
        };
        basis.iter().map(value).collect()
    };
    let solutions = null_space(points.iter().map(condition).collect(), basis.len());
    let curve = (solutions.len() == 1).then(|| {
        let terms = basis
            .iter()
            .zip(&solutions[0])
            .flat_map(|(term, c)| term.terms().map(move |(powers, _)| (powers, c.clone())));
        ImplicitCurve::new(Bivariate::from_terms(terms).primitive())
    });
    Ok(Fit { nullity: solutions.len(), curve, center: None, radius: None })
}
