//! Rational curves of any degree, after Chen, Wang and Liu, "Computing singular points of plane
//! rational curves".

mod basis;
mod forms;
mod proper;
mod work;

use self::basis::Basis;
use self::proper::Proper;
use super::{ImplicitCurve, RationalCurve};
use crate::error::Error;

impl RationalCurve {
    /// The curve's irreducible equation, with coprime integer coefficients.
    ///
    /// ```
    /// let folium = cuspid::algebra::RationalCurve::parse("3t", "3t^2", "1 + t^3")?;
    /// assert_eq!(folium.implicitize()?.to_string(), "x^3 + y^3 - 3*x*y");
    /// # Ok::<(), cuspid::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the curve is one point, or past the limit on work.
    pub fn implicitize(&self) -> Result<ImplicitCurve, Error> {
        Ok(ImplicitCurve::new(Basis::of(&Proper::of(&self.polynomials).curve)?.implicit_equation()))
    }
}
