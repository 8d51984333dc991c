//! Coordinates in which a curve is near the origin and near unit size. The move into them is exact,
//! so f64 then serves for a curve of any size, anywhere.

use dashu_ratio::RBig;

use super::control::{Control, ExactPoint, float, integral, point_at};
use crate::algebra::Bezier;
use crate::exact::dyadic::{approximate, bit_length};
use crate::exact::{IBig, Poly};
use crate::segment::{Net, Point};

/// Control points lighter than 2^−this beside the heaviest are drawn as if that heavy.
const WEIGHT_BITS: i64 = 200;

/// The default is the curve's own coordinates.
#[derive(Clone, Debug, Default)]
pub(super) struct PlotFrame {
    origin: ExactPoint,
    /// The unit is 2^exponent.
    exponent: isize,
}

impl PlotFrame {
    pub fn around(control: &Control) -> Self {
        Self::along(&control.bezier, control.cartesian.iter().flatten().cloned().collect())
    }

    /// Fits a frame around `points` and a few points of the segment.
    pub fn along(bezier: &Bezier, mut points: Vec<ExactPoint>) -> Self {
        let curve = bezier.reduced();
        let samples = [0.25, 0.5, 0.75].into_iter().filter_map(|t| point_at(&curve, t));
        points.extend(samples);
        let origin = points.first().cloned().unwrap_or_default();
        let offsets = points.iter().flat_map(|[x, y]| [x - &origin[0], y - &origin[1]]);
        let exponents = offsets.filter(|offset| !offset.is_zero()).map(|offset| {
            let (numerator, denominator) = offset.into_parts();
            bit_length(&numerator) as isize - bit_length(&denominator.into()) as isize
        });
        Self { exponent: exponents.max().unwrap_or(0), origin }
    }

    pub fn local(&self, point: &ExactPoint) -> Point {
        [0, 1].map(|axis| float(&((&point[axis] - &self.origin[axis]) / self.unit())))
    }

    pub fn local_bezier(&self, bezier: &Bezier) -> Bezier {
        let moved = |point: &[IBig; 3]| {
            let [x, y, w] = point.clone().map(RBig::from);
            [x - &self.origin[0] * &w, y - &self.origin[1] * &w, w * self.unit()]
        };
        integral(&bezier.points.iter().map(moved).collect::<Vec<_>>())
    }

    /// The same points in the same order, for drawing; the parameter may run at another pace.
    pub fn outline(&self, bezier: &Bezier) -> Net {
        // At the roots of a common factor, rounding would leave only noise.
        let points = bezier_of(&self.local_bezier(bezier).reduced()).points;
        let height = |point: &[IBig; 3]| point.iter().map(bit_length).max().unwrap_or(0) as i64;
        // Multiplying point i by rⁱ keeps the curve, and can make the two ends weigh alike.
        let degree = points.len() - 1;
        let tilt = (height(&points[0]) - height(&points[degree])) / degree.max(1) as i64;
        let tilted = || points.iter().zip(0..).map(|(point, i)| (point, height(point) + tilt * i));
        let heaviest = tilted().filter(|(point, _)| height(point) > 0).map(|(_, bits)| bits).max();
        let scaled = tilted().map(|(point, bits)| {
            let exponent = (bits - heaviest.unwrap_or(0)).max(-WEIGHT_BITS) - height(point);
            point.each_ref().map(|value| approximate(value, exponent))
        });
        Net(scaled.collect())
    }

    pub fn world(&self, local: Point) -> Point {
        [0, 1].map(|axis| float(&self.origin[axis]) + self.length(local[axis]))
    }

    pub fn length(&self, local: f64) -> f64 {
        libm::scalbn(local, self.exponent as i32)
    }

    fn unit(&self) -> RBig {
        let power = RBig::from(IBig::ONE << self.exponent.unsigned_abs());
        if self.exponent < 0 { RBig::ONE / power } else { power }
    }
}

/// The curve from t = 0 to 1, at its own degree.
pub(super) fn bezier_of(curve: &[Poly; 3]) -> Bezier {
    let degree = curve.iter().map(|poly| poly.degree()).max().unwrap_or(0);
    // Point i is Σ C(i, j) / C(n, j) · aⱼ.
    let point = |i: usize| {
        curve.each_ref().map(|poly| {
            (0..i).rev().fold(RBig::from(poly.coefficient(i).clone()), |sum, j| {
                sum * RBig::from_parts((i - j).into(), (degree - j).into()) + poly.coefficient(j)
            })
        })
    };
    integral(&(0..=degree).map(point).collect::<Vec<_>>())
}
