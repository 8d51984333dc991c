//! Every polynomial cubic is an affine image of part of one of four primitive cubics (Saito, Yamada
//! and Yoshida, "Shape Analysis of Cubic Bézier Curves", 2014).

mod moving_lines;

pub use moving_lines::MovingLines;

use super::Bezier;
use crate::exact::IBig;
use crate::exact::dyadic::{approximate, bit_length, sign};
use crate::segment::Curve;

/// The output gives these names to the matrix, row by row, and to the interval.
#[cfg(any(feature = "arrow", feature = "explain"))]
pub(crate) const COLUMNS: [&str; 8] = ["m11", "m12", "m21", "m22", "m31", "m32", "u0", "u1"];

pub(crate) const SQRT_3: f64 = 1.732_050_807_568_877_2;

/// A polynomial cubic segment as `[X(u) Y(u) 1]·matrix`, for `u` over `interval`.
///
/// | `curve` | X | Y |
/// |---|---|---|
/// | `Crunode` | u² − 1 | (u³ − u)/√3 |
/// | `Cusp` | u² | u³/√3 |
/// | `Acnode` | u² + 1 | (u³ + u)/√3 |
/// | `Explicit` | u | u³ |
///
/// ```
/// let points = [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]];
/// let primitive = cuspid::algebra::Primitive::of_cubic(points).unwrap();
/// assert_eq!(primitive.curve, cuspid::Curve::Cusp);
/// assert_eq!((primitive.matrix[2], primitive.interval), ([0.5, 0.75], [-0.5, 0.5]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Primitive {
    /// Which of the four primitive cubics.
    pub curve: Curve,
    /// By rows. The last is the double point, or the inflection of an explicit cubic.
    pub matrix: [[f64; 2]; 3],
    /// `u` at t = 0 and at t = 1.
    pub interval: [f64; 2],
}

impl Primitive {
    /// Each number is within a few roundings of its exact value. `None` for a parabola, a line or
    /// a point, for input that is not finite, and where a result is too large for `f64`.
    pub fn of_cubic(points: [[f64; 2]; 4]) -> Option<Self> {
        Bezier::from_floats(&points, None)?.primitive()
    }
}

impl Bezier {
    /// `None` unless the weights are equal, the true degree is 3 and every result fits in f64.
    pub(crate) fn primitive(&self) -> Option<Primitive> {
        let primitive = PowerCubic::of(self)?.primitive();
        let mut numbers = primitive.matrix.as_flattened().iter().chain(&primitive.interval);
        numbers.all(|number| number.is_finite()).then_some(primitive)
    }
}

/// P(t) = (a t³ + b t² + c t + d) / w, not straight, with a ≠ 0.
struct PowerCubic {
    /// [d, c, b, a] for x, and for y.
    axes: [[IBig; 4]; 2],
    w: IBig,
    curve: Curve,
    /// The paper's tE, or tI for an explicit cubic, as n / m.
    center: [IBig; 2],
    /// Has the sign of Δ. The parameter's scale h is √|δ| / |m|, unless δ is zero.
    delta: IBig,
}

impl PowerCubic {
    /// Curvature has the sign of 3αt² + 3βt + γ, where α = b×a, β = c×a and γ = c×b.
    fn of(bezier: &Bezier) -> Option<Self> {
        let [x, y, w] = bezier.polynomials();
        if w.is_zero() || w.degree() != 0 || x.degree().max(y.degree()) != 3 {
            return None;
        }
        let axes = [x, y].map(|axis| [0, 1, 2, 3].map(|power| axis.coefficient(power).clone()));
        let cross = |i: usize, j: usize| &axes[0][i] * &axes[1][j] - &axes[1][i] * &axes[0][j];
        let (alpha, beta, gamma) = (cross(2, 3), cross(1, 3), cross(1, 2));
        let delta: IBig = 3 * &beta * &beta - 4 * &alpha * &gamma;
        let (curve, center) = match (alpha.is_zero(), delta.is_zero()) {
            (true, true) => return None,
            (true, false) => (Curve::Explicit, [-gamma, 3 * beta]),
            (false, true) => (Curve::Cusp, [-beta, 2 * alpha]),
            (false, false) if delta < IBig::ZERO => (Curve::Crunode, [-beta, 2 * alpha]),
            (false, false) => (Curve::Acnode, [-beta, 2 * alpha]),
        };
        Some(Self { axes, w: w.coefficient(0).clone(), curve, center, delta })
    }

    fn primitive(&self) -> Primitive {
        let Self { axes, w, curve, center: [n, m], delta } = self;
        let (m2, m3w) = (m * m, m.pow(3) * w);
        // h² = spread / m²
        let spread = match curve {
            Curve::Acnode => delta.clone(),
            Curve::Crunode => -delta,
            _ => m2.clone(),
        };
        let [x, y] = axes.each_ref().map(|[d, c, b, a]| {
            let at_center = ((a * n + b * m) * n + c * &m2) * n + d * &m2 * m;
            if *curve == Curve::Explicit {
                let velocity = (3 * a * n + 2 * b * m) * n + c * &m2;
                return [ratio(&velocity, &(&m2 * w)), ratio(a, w), ratio(&at_center, &m3w)];
            }
            let q: IBig = b * m + 3 * a * n;
            [
                ratio(&(&spread * &q), &m3w),
                sign(a) * sign(w) * root_of_ratio(&(3 * spread.pow(3) * a * a), &m3w.pow(2)),
                ratio(&(at_center - delta * q), &m3w),
            ]
        });
        let interval = [-n, m - n].map(|end| match curve {
            Curve::Acnode | Curve::Crunode => {
                sign(&end) * sign(m) * root_of_ratio(&end.pow(2), &spread) + 0.0
            }
            _ => ratio(&end, m) + 0.0,
        });
        // Adding zero turns −0 into 0.
        let matrix = [0, 1, 2].map(|row| [x[row] + 0.0, y[row] + 0.0]);
        Primitive { curve: *curve, matrix, interval }
    }
}

/// `(q, e)` with n / d ≈ q · 2^e, where q is near 1 and e is even.
fn split_ratio(n: &IBig, d: &IBig) -> (f64, i64) {
    let [n_bits, d_bits] = [n, d].map(|value| bit_length(value) as i64 & !1);
    (approximate(n, -n_bits) / approximate(d, -d_bits), n_bits - d_bits)
}

/// n / d within a few roundings; zero or infinite beyond the range of f64.
pub(crate) fn ratio(n: &IBig, d: &IBig) -> f64 {
    let (quotient, exponent) = split_ratio(n, d);
    libm::scalbn(quotient, exponent as i32)
}

fn root_of_ratio(n: &IBig, d: &IBig) -> f64 {
    let (quotient, exponent) = split_ratio(n, d);
    libm::scalbn(quotient.sqrt(), (exponent / 2) as i32)
}
