//! The polynomials whose signs decide a polynomial cubic's class, over any ring.
//!
//! With legs d0, d1, d2 and cross products a = d0×d1, b = d0×d2, c = d1×d2, curvature has the sign of
//!
//! ```text
//! I(t) = a (1−t)² + b (1−t) t + c t²  =  A t² + B t + a
//! ```

use crate::exact::Ring;

/// The coefficients of a quadratic in the basis (1−t)², (1−t) t, t².
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Quadratic<R> {
    pub a: R,
    pub b: R,
    pub c: R,
}

#[inline(always)]
pub(in crate::kernel) fn cross<R: Ring>(x0: &R, y0: &R, x1: &R, y1: &R) -> R {
    x0.product(y1) - y0.product(x1)
}

impl<R: Ring> Quadratic<R> {
    /// Returns I(t), from the legs dx0, dy0, dx1, dy1, dx2, dy2.
    #[inline(always)]
    pub fn curvature([x0, y0, x1, y1, x2, y2]: &[R; 6]) -> Self {
        Self { a: cross(x0, y0, x1, y1), b: cross(x0, y0, x2, y2), c: cross(x1, y1, x2, y2) }
    }

    /// Returns the velocity along one axis, from the legs on that axis. A straight cubic turns back
    /// at its simple roots just as a bent one inflects at those of I(t), so one rule serves both.
    #[inline(always)]
    pub fn velocity(first: R, middle: R, last: R) -> Self {
        Self { a: first, b: middle.times(2), c: last }
    }

    /// Returns A, the coefficient of t².
    #[inline(always)]
    pub fn leading(&self) -> R {
        self.a.minus(&self.b) + self.c.clone()
    }

    /// Returns Δ = b² − 4ac, which is also B² − 4Aa.
    #[inline(always)]
    pub fn discriminant(&self) -> R {
        self.b.product(&self.b) - self.a.product(&self.c).times(4)
    }

    /// Returns the values at 0 and 1 of the *crossing polynomial* A²t² + ABt + B² − 3Aa, whose
    /// roots are the double point's parameters.
    #[inline(always)]
    pub fn crossing_at_ends(&self) -> [R; 2] {
        let Self { a, b, c } = self;
        let shared = b.product(b) - a.product(c).times(3);
        [shared.clone() + a.product(&a.minus(b)), shared + c.product(&c.minus(b))]
    }
}
