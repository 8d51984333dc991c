//! The whole curve of a true cubic: its double point and its inflections, on the segment or off it.

use dashu_ratio::RBig;

use super::Analysis;
use super::control::{ExactPoint, float, point_at, project};
use super::frame::PlotFrame;
use super::report::{TextReport, number};
use crate::algebra::segment::cubic_kind;
use crate::algebra::{Bezier, determinant, hessian};
use crate::exact::{IBig, Poly};
use crate::plot::{Bounds, Canvas, Marker, Symbol, colour};
use crate::segment::Curve;
use crate::words::decimal;

pub(super) const INFLECTION: Marker =
    Marker { name: "inflection", colour: colour::GREEN, symbol: Symbol::Diamond };
const DOUBLE_POINT: Marker =
    Marker { name: "double point", colour: colour::RED, symbol: Symbol::Ring };

#[derive(Debug)]
pub(super) struct Cubic {
    frame: PlotFrame,
    kind: Curve,
    /// `None` at infinity.
    double_point: Option<ExactPoint>,
    /// Those not at infinity, by ascending parameter.
    inflections: Vec<(f64, ExactPoint)>,
}

impl Cubic {
    pub fn of(bezier: &Bezier, frame: &PlotFrame) -> Option<Self> {
        let [p0, p1, p2, p3] = &bezier.points[..] else { return None };
        let k = [[p0, p1, p2], [p0, p1, p3], [p0, p2, p3], [p1, p2, p3]]
            .map(|[p, q, r]| determinant(p, q, r));
        let h = hessian(&k);
        let double_point = project(&double_point(bezier, &h)?.map(RBig::from));
        let kind = cubic_kind(&h, &std::array::from_fn(|i| &bezier.points[i][2] * [1, 3, 3, 1][i]));
        Some(Self {
            frame: frame.clone(),
            kind,
            double_point,
            inflections: inflections(bezier, &k),
        })
    }
}

/// The double point's parameters are the roots of `h`, so every sum of the curve's homogeneous
/// points at the two is that point, or zero. Such sums are Σ C(3, i) mᵢ Pᵢ with
/// h₀ mᵢ + h₁ mᵢ₊₁ + h₂ mᵢ₊₂ = 0. `None` if `h` is zero: the curve is no true cubic.
fn double_point(bezier: &Bezier, [a, b, c]: &[IBig; 3]) -> Option<[IBig; 3]> {
    let solutions = [
        [b * b - a * c, -(a * b), a * a, IBig::ZERO],
        [IBig::ZERO, c * c, -(b * c), b * b - a * c],
        [c * c, IBig::ZERO, -(a * c), a * b],
        [b * c, -(a * c), IBig::ZERO, a * a],
    ];
    let sum = |m: &[IBig; 4]| {
        [0, 1, 2].map(|axis| {
            (0..4).map(|i| &m[i] * &bezier.points[i][axis] * [1, 3, 3, 1][i]).sum::<IBig>()
        })
    };
    solutions.iter().map(sum).find(|point| !point.iter().all(IBig::is_zero))
}

/// The simple roots of Σ kᵢ tⁱ (1−t)³⁻ⁱ; a double one is a cusp.
fn inflections(bezier: &Bezier, k: &[IBig; 4]) -> Vec<(f64, ExactPoint)> {
    let curve = bezier.polynomials();
    let ends = [(0.0, &k[0], &k[1]), (1.0, &k[3], &k[2])].into_iter();
    let ends = ends.filter(|(_, value, slope)| value.is_zero() && !slope.is_zero());
    let mut found: Vec<_> = ends.filter_map(|(t, ..)| Some((t, point_at(&curve, t)?))).collect();
    found.extend(crossings(&curve, k));

    // With every other sign changed, s from 0 to 1 covers the rest: t = s / (2s − 1).
    let alternate = |i: usize, value: &IBig| value * [1, -1][i % 2];
    let points = bezier.points.iter().enumerate();
    let rest =
        Bezier { points: points.map(|(i, p)| p.each_ref().map(|v| alternate(i, v))).collect() };
    let beyond = crossings(&rest.polynomials(), &std::array::from_fn(|i| alternate(i, &k[i])));
    found.extend(beyond.into_iter().map(|(s, point)| (s / (2.0 * s - 1.0), point)));
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

/// Where `k` changes sign in (0, 1), poles aside.
fn crossings(curve: &[Poly; 3], k: &[IBig; 4]) -> Vec<(f64, ExactPoint)> {
    let simple = Poly::from_scaled_bernstein(k)
        .square_free_factors()
        .into_iter()
        .filter(|factor| factor.1 == 1);
    let roots =
        simple.flat_map(|(factor, _)| factor.without(&factor.gcd(&curve[2])).crossings_inside());
    roots.filter_map(|t| Some((t, point_at(curve, t)?))).collect()
}

pub(super) fn parameter(t: f64, show: impl Fn(f64) -> String) -> String {
    format!("t = {}", if t.is_finite() { show(t) } else { "∞".to_owned() })
}

impl Analysis for Cubic {
    fn headline(&self) -> Option<String> {
        let name = match self.kind {
            Curve::Explicit => "explicit cubic",
            Curve::Acnode => "acnodal cubic",
            Curve::Crunode => "crunodal cubic",
            _ => "cuspidal cubic",
        };
        Some(name.to_owned())
    }

    fn tell(&self, report: &mut TextReport<'_>) {
        report.section("Whole cubic");
        let kind = match self.kind {
            Curve::Crunode => "a crunode, where the curve crosses itself",
            Curve::Acnode => "an acnode, apart from the rest of the curve",
            _ => "a cusp",
        };
        let coordinates =
            self.double_point.as_ref().map(|point| report.coordinates(point.each_ref().map(float)));
        report.row(
            "double point",
            format!("{}: {kind}", coordinates.as_deref().unwrap_or("at infinity")),
        );
        for (t, point) in &self.inflections {
            let coordinates = report.coordinates(point.each_ref().map(float));
            report.row("inflection", format!("{coordinates}: {}", parameter(*t, number)));
        }
    }

    fn widen(&self, bounds: &mut Bounds) {
        bounds.include_if_near(self.double_point.iter().map(|point| self.frame.local(point)), 1.8);
        for (_, point) in &self.inflections {
            bounds.include_if_near([self.frame.local(point)], 1.25);
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        for (t, point) in &self.inflections {
            canvas.mark(self.frame.local(point), INFLECTION, &parameter(*t, |t| decimal(t, 3)));
        }
        if let Some(point) = &self.double_point {
            canvas.mark(self.frame.local(point), DOUBLE_POINT, self.kind.name());
        }
    }
}
