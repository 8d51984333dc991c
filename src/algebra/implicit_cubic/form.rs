//! Cubic forms in x, y and w.

use std::array::from_fn;

use crate::exact::{Bivariate, IBig, Ring};

/// The powers of x and y in each term.
const POWERS: [[usize; 2]; 10] =
    [[3, 0], [2, 1], [2, 0], [1, 2], [1, 1], [1, 0], [0, 3], [0, 2], [0, 1], [0, 0]];
/// A term's third derivative over its coefficient.
const FACTORIALS: [u8; 10] = [6, 2, 2, 2, 1, 2, 6, 2, 2, 6];

/// The term that is the product of three variables.
fn term(variables: [usize; 3]) -> usize {
    let count = |least: usize| variables.iter().filter(|&&v| v >= least).count();
    count(1) * (count(1) + 1) / 2 + count(2)
}

pub(super) fn dot<R: Ring>(a: &[R; 3], b: &[R; 3]) -> R {
    a[0].product(&b[0]) + a[1].product(&b[1]) + a[2].product(&b[2])
}

pub(super) fn cross<R: Ring>(a: &[R; 3], b: &[R; 3]) -> [R; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].product(&b[j]) - a[j].product(&b[i]))
}

/// Points that lie on no one cubic: along (1, k, k⁴) the ten terms are distinct powers of k.
pub(super) fn probes() -> impl Iterator<Item = [IBig; 3]> {
    (0..13).map(|k: i32| [1, k, k.pow(4)].map(IBig::from))
}

/// Two points that span a line, whose coefficient `pivot` is not zero.
pub(super) fn span<R: Ring + Default>(line: &[R; 3], pivot: usize) -> [[R; 3]; 2] {
    [(pivot + 1) % 3, (pivot + 2) % 3].map(|axis| {
        let mut point: [R; 3] = Default::default();
        point[axis] = line[pivot].clone();
        point[pivot] = line[axis].clone().times(-1);
        point
    })
}

/// A form by its ten third derivatives.
#[derive(Clone, Debug)]
pub(super) struct Form<R>(pub [R; 10]);

impl<R: Ring> Form<R> {
    /// Returns a · self + b · other, a member of the pencil that the two forms span.
    pub fn pencil(&self, a: &R, other: &Self, b: &R) -> Self {
        Self(from_fn(|n| self.0[n].product(a) + other.0[n].product(b)))
    }

    /// The matrix of second derivatives at a point.
    fn second_derivatives(&self, point: &[R; 3]) -> [[R; 3]; 3] {
        let [xx, xy, xw, yy, yw, ww] =
            [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)].map(|(i, j)| {
                let [x, y, w] = from_fn(|k| self.0[term([i, j, k])].product(&point[k]));
                x + y + w
            });
        [[xx, xy.clone(), xw.clone()], [xy, yy, yw.clone()], [xw, yw, ww]]
    }

    /// Twice the gradient. Its product with the point is six times the value.
    pub fn polar(&self, point: &[R; 3]) -> [R; 3] {
        self.second_derivatives(point).map(|row| dot(&row, point))
    }

    /// `[a, b, c, d]` with 6 f(uP + Q) = au³ + 3bu² + 3cu + d.
    pub fn along(&self, p: &[R; 3], q: &[R; 3]) -> [R; 4] {
        let (at_p, at_q) = (self.polar(p), self.polar(q));
        [dot(&at_p, p), dot(&at_p, q), dot(&at_q, p), dot(&at_q, q)]
    }
}

impl Form<IBig> {
    pub fn of(cubic: &Bivariate) -> Self {
        Self(from_fn(|n| cubic.row(POWERS[n][1]).coefficient(POWERS[n][0]) * FACTORIALS[n]))
    }

    /// Returns the form at w = 1, as a polynomial in x and y.
    pub fn affine(&self) -> Bivariate {
        Bivariate::from_terms((0..10).map(|n| (POWERS[n], &self.0[n] / FACTORIALS[n])))
    }

    /// The second derivative by variables `i` and `j`, which is a linear form.
    pub fn linear(&self, i: usize, j: usize) -> [IBig; 3] {
        from_fn(|k| self.0[term([i, j, k])].clone())
    }

    /// The determinant of the second derivatives.
    pub fn hessian(&self) -> Self {
        let rows: [[_; 3]; 3] = from_fn(|i| from_fn(|variable| self.linear(i, variable)));
        let mut sums: [IBig; 10] = Default::default();
        for (j, k) in (0..9).map(|n| (n / 3, n % 3)) {
            let minors = cross(&rows[1][j], &rows[2][k]);
            for (i, row) in rows[0].iter().enumerate() {
                sums[term([i, j, k])] += dot(row, &minors);
            }
        }
        Self(from_fn(|n| &sums[n] * FACTORIALS[n]))
    }

    /// S and J. With A and B the second derivatives of f and H,
    /// 3 tr(adj(A) B) = S f and 36 tr(adj(B) A) + 12 S H = J f at every point.
    pub fn invariants(&self, hessian: &Self) -> [IBig; 2] {
        let value = |form: &Self, point: &[IBig; 3]| dot(&form.polar(point), point) / 6;
        let mut values = probes().map(|point| (value(self, &point), point));
        let (f, point): (IBig, _) = values.find(|(f, _)| *f != IBig::ZERO).expect("f is not zero");
        let (a, b) = (self.second_derivatives(&point), hessian.second_derivatives(&point));
        let trace = |m: &[[IBig; 3]; 3], n: &[[IBig; 3]; 3]| -> IBig {
            (0..3).map(|i| dot(&cross(&m[(i + 1) % 3], &m[(i + 2) % 3]), &n[i])).sum()
        };
        let s = trace(&a, &b) * 3 / &f;
        let j = (trace(&b, &a) * 36 + &s * value(hessian, &point) * 12) / &f;
        [s, j]
    }
}
