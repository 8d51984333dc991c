//! The real points of an equation of any degree, as far as a picture needs them.

use crate::exact::dyadic::{approximate, bit_length, to_integers};
use crate::exact::matrix::polynomial_determinant;
use crate::exact::{Bivariate, IBig, Poly};
use crate::segment::Point;

/// Turning points are sought while degree⁴ · (coefficient bits + 32) stays below this.
const TURNING_WORK: usize = 400_000;
/// Isolated points are sought from this many starts along each axis, with this many steps.
const STARTS: u8 = 15;
const STEPS: usize = 80;
/// What is smaller than this share of the window is a dot.
const DOT: f64 = 0.004;

/// f with y as its outer variable, and with x.
#[derive(Debug)]
pub(super) struct Locus([Bivariate; 2]);

fn real_roots(poly: &Poly) -> Vec<f64> {
    let roots = poly.real_roots().into_iter().map(|(mut root, _)| root.approximate());
    roots.filter(|root| root.is_finite()).collect()
}

impl Locus {
    pub fn new(f: &Bivariate) -> Self {
        Self([f.clone(), Bivariate::from_terms(f.terms().map(|([i, j], c)| ([j, i], c.clone())))])
    }

    /// The other coordinate of each point at which that of `axis` has this value.
    pub fn crossings(&self, axis: usize, value: f64) -> Vec<f64> {
        if !value.is_finite() {
            return Vec::new();
        }
        let [numerator, unit] = to_integers([value, 1.0]);
        let (f, bits) = (&self.0[axis], bit_length(&unit) - 1);
        let degree = f.degree();
        let at = |row: &Poly| row.at_dyadic(&numerator, bits) << (bits * (degree - row.degree()));
        real_roots(&Poly::new(f.rows().iter().map(at).collect()))
    }

    /// Values on an axis at which the curve turns back, is singular or has an asymptote: the real
    /// roots of the discriminant, or for a repeated factor of the first subresultant that is not
    /// zero. Empty if that would take long.
    pub fn turning_values(&self, axis: usize) -> Vec<f64> {
        let f = &self.0[axis];
        let (degree, n) = (f.degree(), f.rows().len() - 1);
        let height = f.terms().map(|(_, c)| bit_length(c)).max().unwrap_or(0);
        if n == 0 {
            return real_roots(f.row(0));
        }
        if degree.pow(4) * (height + 32) > TURNING_WORK {
            return Vec::new();
        }
        let slope: Vec<Poly> = (1..=n).map(|j| f.row(j) * &IBig::from(j)).collect();
        let subresultant = |k: usize| {
            let shifted = |rows: &[Poly], by: usize| {
                let entry = |column: usize| rows.get(column.checked_sub(by)?).cloned();
                (k..2 * n - 1 - k).map(|column| entry(column).unwrap_or_default()).collect()
            };
            let upper = (0..n - 1 - k).map(|by| shifted(f.rows(), by));
            let matrix: Vec<_> = upper.chain((0..n - k).map(|by| shifted(&slope, by))).collect();
            polynomial_determinant(&matrix, degree * degree)
        };
        real_roots(&(0..n).map(subresultant).find(|poly| !poly.is_zero()).unwrap_or_default())
    }

    /// Points and ovals too small to trace. The search is numerical, and each find is checked.
    pub fn dots(&self, [low, high]: [Point; 2]) -> Vec<Point> {
        let centre = [0, 1].map(|i| f64::midpoint(low[i], high[i]));
        let half = (high[0] - low[0]) / 2.0;
        if ![centre[0], centre[1], half].iter().all(|value| value.is_finite()) {
            return Vec::new();
        }
        let local = Locus::new(&self.around(centre, half));
        let height = local.0[0].terms().map(|(_, c)| bit_length(c)).max().unwrap_or(0) as i64;
        let terms = local.0[0].terms().map(|(powers, c)| (powers, approximate(c, -height)));
        let terms: Vec<_> = terms.collect();

        let along = || (0..STARTS).map(|i| (2.0 * f64::from(i) + 0.9) / f64::from(STARTS) - 1.0);
        let starts = along().flat_map(|x| along().map(move |y| [x, y]));
        let mut tried: Vec<Point> = Vec::new();
        for point in starts.filter_map(|start| low_point(&terms, start)) {
            if tried.iter().all(|other| (0..2).any(|i| (other[i] - point[i]).abs() > DOT)) {
                tried.push(point);
            }
        }
        let dots = tried.into_iter().filter(|&point| local.is_dot(point));
        dots.map(|point| [0, 1].map(|i| centre[i] + half * point[i])).collect()
    }

    /// A positive multiple of f(centre + unit · (x, y)).
    fn around(&self, [x, y]: Point, unit: f64) -> Bivariate {
        let [x, y, unit, one] = to_integers([x, y, unit, 1.0]);
        let (f, x) = (&self.0[0], Poly::new(vec![x, unit.clone()]));
        let y = Bivariate::from_terms([([0, 0], y), ([0, 1], unit)]);
        let degree = f.degree();
        f.rows().iter().enumerate().rev().fold(Bivariate::default(), |sum, (j, row)| {
            let terms = row.coefficients().iter().enumerate().rev();
            let row = terms.fold(Poly::ZERO, |sum, (i, c)| {
                &(&sum * &x) + &Poly::constant(c * one.pow(degree - i - j))
            });
            &(&sum * &y) + &row.into()
        })
    }

    /// Whether no branch enters a small square round `point`, and f is, beside its values at the
    /// square's corners, next to nothing there or of the other sign.
    fn is_dot(&self, point: Point) -> bool {
        let [x, y, step, one] = to_integers([point[0], point[1], DOT, 1.0]);
        let degree = self.0[0].degree();
        let value = |x: IBig, y: IBig| -> IBig {
            let term =
                |([i, j], c): ([usize; 2], _)| c * x.pow(i) * y.pow(j) * one.pow(degree - i - j);
            self.0[0].terms().map(term).sum()
        };
        let middle = value(x.clone(), y.clone()) * 1000;
        let is_clear = |axis: usize, side: i8| {
            let crossings = self.crossings(axis, point[axis] + f64::from(side) * DOT);
            crossings.iter().all(|crossing| (crossing - point[1 - axis]).abs() > DOT)
        };
        [(0, -1), (0, 1), (1, -1), (1, 1)].into_iter().all(|(axis, side)| {
            let corner = value(&x + &step * side, &y + &step * [-1, 1][axis]);
            (&corner - &middle) * &corner > IBig::ZERO && is_clear(axis, side)
        })
    }
}

/// Where Newton's method on the gradient leads, if it stays near the unit square.
fn low_point(terms: &[([usize; 2], f64)], start: Point) -> Option<Point> {
    let degree = terms.iter().map(|([i, j], _)| i + j).max()?;
    let mut point = start;
    for _ in 0..STEPS {
        let powers = point.map(|value| {
            let powers = std::iter::successors(Some(1.0), |power| Some(power * value));
            powers.take(degree + 1).collect::<Vec<f64>>()
        });
        let factor = |axis: usize, power: usize, order: usize| match power.checked_sub(order) {
            Some(rest) => (rest + 1..=power).product::<usize>() as f64 * powers[axis][rest],
            None => 0.0,
        };
        let [fx, fy, fxx, fxy, fyy] = [(1, 0), (0, 1), (2, 0), (1, 1), (0, 2)].map(|(m, n)| {
            terms.iter().map(|&([i, j], c)| c * factor(0, i, m) * factor(1, j, n)).sum::<f64>()
        });
        let step = [fx * fyy - fy * fxy, fy * fxx - fx * fxy].map(|v| v / (fxx * fyy - fxy * fxy));
        if !step.iter().all(|v| v.is_finite()) || step.iter().all(|v| v.abs() < 1e-12) {
            break;
        }
        point = [point[0] - step[0], point[1] - step[1]];
        point.iter().all(|v| v.abs() < 2.0).then_some(())?;
    }
    (point != start).then_some(point)
}
