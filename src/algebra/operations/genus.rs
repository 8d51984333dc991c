//! Irreducibility over ℂ, and the genus.

use super::beyond_the_method;
use super::singular::{Family, families};
use crate::algebra::ImplicitCurve;
use crate::error::{Error, Result};
use crate::exact::matrix::null_space;
use crate::exact::{Bivariate, IBig};

/// Whether a curve is in one piece, and how far from rational it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Genus {
    /// Whether it has no factor, even with complex coefficients.
    pub irreducible: bool,
    /// (n−1)(n−2)/2 less every singular point's delta invariant; `None` for a reducible curve.
    pub genus: Option<usize>,
}

impl ImplicitCurve {
    /// The geometric genus.
    ///
    /// # Errors
    /// If a singular point is too intricate for the method, or the curve is past the limit on elimination.
    pub fn genus(&self) -> Result<Genus, Error> {
        let genus = families(&self.polynomial)?
            .map(|found| genus(&self.polynomial, &found))
            .transpose()?
            .flatten();
        Ok(Genus { irreducible: genus.is_some(), genus })
    }
}

/// Returns the genus, or `None` if `f`, which has these singular points, is reducible.
pub(super) fn genus(f: &Bivariate, families: &[Family]) -> Result<Option<usize>> {
    let n = f.degree();
    // Two components meet at least n − 1 times, and each meeting adds one or more to Σμ.
    let milnor: usize =
        families.iter().map(|family| family.milnor * family.cluster.roots.degree()).sum();
    if n > 1 && milnor >= n - 1 && components(f) > 1 {
        return Ok(None);
    }
    // Milnor's formula, 2δ = μ + branches − 1, bounds δ at a point of multiplicity m, which has
    // from 1 to m branches. Besides, δ ≥ m(m − 1)/2, and the genus is never negative.
    let smooth = (n - 1) * n.saturating_sub(2) / 2;
    let (mut least, mut most) = (smooth, smooth);
    for Family { cluster, multiplicity: m, milnor, .. } in families {
        let points = cluster.roots.degree();
        least = least.saturating_sub((milnor + m - 1) / 2 * points);
        most -= milnor.div_ceil(2).max(m * (m - 1) / 2) * points;
    }
    if least < most {
        return Err(beyond_the_method(&format!(
            "the genus is from {least} to {most}, as the branches of a multiple point with a \
             repeated tangent cannot be counted"
        )));
    }
    Ok(Some(most))
}

/// Ruppert's criterion: the closed forms (g dx + h dy)/f with g and h of lower degree than a
/// square-free f are the combinations of d log of its factors over ℂ.
fn components(f: &Bivariate) -> usize {
    let monomials =
        |degree: usize| (0..=degree).flat_map(move |i| (0..=degree - i).map(move |j| [i, j]));
    let (n, f_x, f_y) = (f.degree(), f.by_x(), f.by_y());
    let unknowns = monomials(n - 1).map(|powers| Bivariate::from_terms([(powers, IBig::ONE)]));
    let columns: Vec<Bivariate> = unknowns
        .flat_map(|m| [&(f * &m.by_y()) - &(&f_y * &m), &(&f_x * &m) - &(f * &m.by_x())])
        .collect();
    let equation = |[i, j]: [usize; 2]| {
        columns.iter().map(|column| column.row(j).coefficient(i).clone()).collect()
    };
    null_space(monomials(2 * n - 2).map(equation).collect(), columns.len()).len()
}
