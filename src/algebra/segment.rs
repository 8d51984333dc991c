//! The exact class of a rational segment, for any weights.

use std::cmp::Ordering;

use super::bezier::{Bezier, determinant};
use crate::exact::{IBig, Poly, Ring, sign_changes};
use crate::segment::{Class, Curve, Shape};

/// Returns the Hessian of a cubic's inflection polynomial, whose roots are the parameters of the
/// double point (Chen, Wang and Liu, section 5.1). Both are in the basis tⁱ(1−t)ⁿ⁻ⁱ.
#[inline(always)]
pub(crate) fn hessian<R: Ring>([k0, k1, k2, k3]: &[R; 4]) -> [R; 3] {
    [
        k1.product(k1) - k0.product(k2).times(3),
        k1.product(k2) - k0.product(k3).times(9),
        k2.product(k2) - k1.product(k3).times(3),
    ]
}

#[inline(always)]
pub(crate) fn discriminant<R: Ring>([a, b, c]: &[R; 3]) -> R {
    b.product(b) - a.product(c).times(4)
}

impl Bezier {
    /// Classifies a segment of degree 3 or less; [`Self::classify_with_features`] takes any.
    pub(crate) fn classify(&self) -> Class {
        let flat = match &self.points[..] {
            [p0, p1, p2, p3] => {
                let k = [[p0, p1, p2], [p0, p1, p3], [p0, p2, p3], [p1, p2, p3]]
                    .map(|[p, q, r]| determinant(p, q, r));
                let double_point = hessian(&k);
                if !double_point.iter().all(IBig::is_zero) {
                    return self.true_cubic(&k, &double_point);
                }
                k.iter().all(IBig::is_zero)
            }
            [p0, p1, p2] => determinant(p0, p1, p2).is_zero(),
            _ => true,
        };
        let [x, y, w] = self.reduced();
        if w.vanishes_on_unit() {
            return Class::INVALID;
        }
        if flat { straight(&x, &y, &w) } else { Class::with(conic_kind(&w), Shape::Arch, &[]) }
    }

    /// Classifies a cubic whose Hessian is not zero, which rules out a common factor.
    fn true_cubic(&self, k: &[IBig; 4], double_point: &[IBig; 3]) -> Class {
        let weights = || self.points.iter().map(|point| &point[2]);
        let one_sign = sign_changes(weights()) == 0 && !weights().any(IBig::is_zero);
        if !one_sign && self.polynomials()[2].vanishes_on_unit() {
            return Class::INVALID;
        }

        let [h0, _, h2] = double_point;
        let denominator = std::array::from_fn(|i| &self.points[i][2] * [1, 3, 3, 1][i]);
        let curve = cubic_kind(double_point, &denominator);
        let singular = match curve {
            Curve::Acnode => None,
            Curve::Crunode => {
                // Each root at an end stands in for a change of sign.
                let within = sign_changes(double_point)
                    + usize::from(h0.is_zero())
                    + usize::from(h2.is_zero());
                (within == 2).then(|| {
                    let (start, end) = (h0.is_zero().then_some(0.0), h2.is_zero().then_some(1.0));
                    let inside = Poly::from_scaled_bernstein(double_point).crossings_inside();
                    (Shape::Loop, start.into_iter().chain(inside).chain(end).collect())
                })
            }
            _ => {
                let [s, t] = cusp_parameter(double_point);
                let inside = Poly::from_scaled_bernstein(&[-t, s]).crossings_inside();
                (!inside.is_empty()).then_some((Shape::Cusp, inside))
            }
        };
        let inflections = if sign_changes(k) == 0 {
            Vec::new()
        } else {
            Poly::from_scaled_bernstein(k).crossings_inside()
        };
        let (shape, parameters) = match (singular, inflections.len()) {
            (None, 0) => (Shape::Arch, inflections),
            (None, 1) => (Shape::Inflection, inflections),
            (None, 2) => (Shape::TwoInflections, inflections),
            (Some(feature), 0) => feature,
            _ => (Shape::Multiple, Vec::new()),
        };
        Class::with(curve, shape, &parameters)
    }
}

/// Returns the double root (1−t) : t of a Hessian, which is −h1 : 2 h0, or t = 0.
fn cusp_parameter([h0, h1, _]: &[IBig; 3]) -> [IBig; 2] {
    if h0.is_zero() { [IBig::ONE, IBig::ZERO] } else { [-h1, 2 * h0] }
}

/// Returns a true cubic's kind from its Hessian and denominator, both in the basis tⁱ(1−t)ⁿ⁻ⁱ or
/// both in powers.
pub(crate) fn cubic_kind(double_point: &[IBig; 3], denominator: &[IBig; 4]) -> Curve {
    match discriminant(double_point).cmp(&IBig::ZERO) {
        Ordering::Less => Curve::Acnode,
        Ordering::Greater => Curve::Crunode,
        Ordering::Equal => {
            let [s, t] = cusp_parameter(double_point);
            let w: IBig = (0..4).map(|i| &denominator[i] * s.pow(3 - i) * t.pow(i)).sum();
            if w.is_zero() { Curve::Explicit } else { Curve::Cusp }
        }
    }
}

/// Returns a conic's kind, by how often the denominator of a conic's reduced parametrisation
/// vanishes, t = ∞ included.
pub(crate) fn conic_kind(w: &Poly) -> Curve {
    match discriminant(&[0, 1, 2].map(|power| w.coefficient(power).clone())).cmp(&IBig::ZERO) {
        Ordering::Less => Curve::Ellipse,
        Ordering::Equal => Curve::Parabola,
        Ordering::Greater => Curve::Hyperbola,
    }
}

/// Classifies a segment on a line. It turns back where its velocity changes sign.
fn straight(x: &Poly, y: &Poly, w: &Poly) -> Class {
    let mut velocities =
        [x, y].into_iter().map(|axis| &(&axis.derivative() * w) - &(axis * &w.derivative()));
    let Some(velocity) = velocities.find(|velocity| !velocity.is_zero()) else {
        return Class::with(Curve::Point, Shape::Point, &[]);
    };
    match velocity.crossings_inside() {
        turns if turns.is_empty() => Class::with(Curve::Line, Shape::Line, &[]),
        turns if turns.len() <= 2 => Class::with(Curve::Line, Shape::Fold, &turns),
        _ => Class::with(Curve::Line, Shape::Multiple, &[]),
    }
}
