//! A Bézier segment in exact numbers.

use crate::exact::dyadic::{common_exponent, to_integer};
use crate::exact::{IBig, Poly};
use crate::segment::Point;

/// Homogeneous control points (wx, wy, w), scaled together to integers.
#[derive(Clone, Debug)]
pub(crate) struct Bezier {
    pub points: Vec<[IBig; 3]>,
}

impl Bezier {
    /// Returns `None` if a number is NaN or infinite. Without `weights`, the segment is polynomial.
    pub fn from_floats(points: &[Point], weights: Option<&[f64]>) -> Option<Self> {
        let weight = |i: usize| weights.map_or(1.0, |weights| weights[i]);
        let (coordinates, all_weights) = (points.as_flattened(), (0..points.len()).map(weight));
        if !coordinates.iter().copied().chain(all_weights.clone()).all(f64::is_finite) {
            return None;
        }
        let exponent = common_exponent(coordinates.iter().copied()).min(0);
        let weight_exponent = common_exponent(all_weights);
        let homogeneous = |(i, &[x, y]): (usize, &Point)| {
            let w = to_integer(weight(i), weight_exponent);
            [to_integer(x, exponent) * &w, to_integer(y, exponent) * &w, w << -exponent as usize]
        };
        Some(Self { points: points.iter().enumerate().map(homogeneous).collect() })
    }

    /// Returns the degree as stored. The curve's own may be lower.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// Returns X(t), Y(t) and W(t).
    pub fn polynomials(&self) -> [Poly; 3] {
        std::array::from_fn(|axis| {
            let mut binomial = IBig::ONE;
            let terms = self.points.iter().enumerate().map(|(i, point)| {
                let term = &point[axis] * &binomial;
                binomial = &binomial * (self.degree() - i) / (i + 1);
                term
            });
            Poly::from_scaled_bernstein(&terms.collect::<Vec<_>>())
        })
    }

    /// Returns X(t), Y(t) and W(t) without their common factor. Its roots are only 0/0, not poles.
    pub fn reduced(&self) -> [Poly; 3] {
        let [x, y, w] = self.polynomials();
        let common = w.gcd(&x).gcd(&y);
        match common.degree() {
            0 => [x, y, w],
            _ => [x, y, w].map(|poly| poly.without(&common)),
        }
    }
}

pub(crate) fn determinant(p: &[IBig; 3], q: &[IBig; 3], r: &[IBig; 3]) -> IBig {
    let minor = |i: usize, j: usize| &q[i] * &r[j] - &q[j] * &r[i];
    &p[0] * minor(1, 2) + &p[1] * minor(2, 0) + &p[2] * minor(0, 1)
}
