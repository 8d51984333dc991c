//! The operations of the chapter "Planar Algebraic Curves".

mod discriminant;
mod fit;
mod genus;
mod intersect;
mod parametrize;
mod rational_point;
mod singular;
mod solve;

pub use discriminant::{Discriminant, discriminant_of};
pub use fit::{Fit, fit_circle, fit_curve};
pub use genus::Genus;
pub use intersect::{Intersection, IntersectionPoint};
pub use parametrize::Parametrization;
pub use singular::{ImplicitSingularPoint, ImplicitSingularities, SingularityKind};

use crate::error::{Error, Result};
use crate::exact::Bivariate;
use crate::exact::dyadic::bit_length;
use crate::limits::ELIMINATION_SIZE;

/// Refuses to eliminate between polynomials when it would take minutes.
fn check_size(f: &Bivariate, g: &Bivariate) -> Result<()> {
    let (m, n) = (f.degree() as u64, g.degree() as u64);
    // Moving into general position adds about a bit for each degree.
    let height = |poly: &Bivariate| {
        poly.terms().map(|(_, c)| bit_length(c) + poly.degree()).max().unwrap_or(0) as u64
    };
    if (m * n).pow(2) * (n * height(f) + m * height(g)) > ELIMINATION_SIZE {
        return Err(Error::input(format!(
            "degrees {m} and {n} with coefficients this long are past the limit on elimination"
        )));
    }
    Ok(())
}

fn beyond_the_method(why: &str) -> Error {
    Error::usage(format!("beyond the method: {why}"))
}
