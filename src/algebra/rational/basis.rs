//! The μ-basis, and the matrices made from it (Chen, Wang and Liu, section 2).

use std::ops::{Add, Mul, Sub};

use super::budget::check_size;
use super::forms::{columns, degree, linear, power, reversed};
use crate::error::{Error, Result};
use crate::exact::matrix::{determinant, null_space};
use crate::exact::{Bivariate, IBig, Poly};

/// Two moving lines of degrees μ ≤ n − μ that meet in the curve's point at every t.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    pub curve: [Poly; 3],
    pub lines: [[Poly; 3]; 2],
    /// μ and n − μ.
    pub degrees: [usize; 2],
}

impl Basis {
    /// The curve must have no common factor.
    pub fn of(curve: &[Poly; 3]) -> Result<Self> {
        let n = degree(curve);
        if n == 0 {
            return Err(Error::usage("it never moves, so it is a point and no curve"));
        }
        check_size(curve)?;
        let mut lines = moving_lines(curve, n.div_ceil(2));
        let mu = degree(&lines[0]);
        if n - mu > n.div_ceil(2) {
            lines = moving_lines(curve, n - mu);
        }
        // The multiples of p all have their last leading term on the same axis.
        let axis = |line: &[Poly; 3]| {
            line.iter().rposition(|poly| !poly.coefficient(degree(line)).is_zero())
        };
        let q = lines.iter().find(|line| axis(line) != axis(&lines[0]));
        let q = q.expect("a moving line of degree n − μ is no multiple of p").clone();
        Ok(Self { curve: curve.clone(), lines: [lines.swap_remove(0), q], degrees: [mu, n - mu] })
    }

    pub fn degree(&self) -> usize {
        self.degrees[0] + self.degrees[1]
    }

    /// The coefficients of t⁰, t¹, … in p and q, each a line that `on` turns into a value.
    fn coefficients<T>(&self, on: impl Fn([&IBig; 3]) -> T) -> [Vec<T>; 2] {
        [0, 1].map(|k| {
            let line = |i| on(self.lines[k].each_ref().map(|poly| poly.coefficient(i)));
            (0..=self.degrees[k]).map(line).collect()
        })
    }

    /// The same curve at 1/t.
    pub(super) fn reversed(&self) -> Self {
        let turn = |polys: &[Poly; 3], degree| polys.each_ref().map(|poly| reversed(poly, degree));
        let lines = [0, 1].map(|k| turn(&self.lines[k], self.degrees[k]));
        Self { curve: turn(&self.curve, self.degree()), lines, degrees: self.degrees }
    }

    /// The paper's matrix (4), at w = 1.
    pub fn implicitization_matrix(&self) -> Vec<Vec<Bivariate>> {
        bezout(&self.coefficients(|line| {
            Bivariate::from_terms([[1, 0], [0, 1], [0, 0]].into_iter().zip(line.map(IBig::clone)))
        }))
    }

    /// p(s)·P(t) / (s − t) and q(s)·P(t) / (s − t), by powers of s. Their common roots are the
    /// other parameters of the point P(t). For n ≥ 2.
    pub(super) fn partners(&self) -> [Vec<Poly>; 2] {
        let [a, b, c] = &self.curve;
        self.coefficients(|[x, y, w]| &(&(a * x) + &(b * y)) + &(c * w)).map(|mut form| {
            for i in (1..form.len() - 1).rev() {
                form[i] = &form[i] + &(&linear(0, 1) * &form[i + 1]);
            }
            form.split_off(1)
        })
    }

    /// Δ, whose roots are the parameters of the singular points. As a form it has degree
    /// (n − 1)(n − 2). For n ≥ 2.
    pub(super) fn conductor(&self) -> Poly {
        let (n, forms) = (self.degree(), self.partners());
        let value = |t: &IBig| {
            determinant(bezout(&forms.each_ref().map(|f| f.iter().map(|c| c.at(t)).collect())))
        };
        Poly::interpolate((n - 1) * (n - 2), value).primitive()
    }

    /// The determinant of the implicitization matrix, primitive.
    pub fn implicit_equation(&self) -> Bivariate {
        let n = self.degree();
        let mut sections: Vec<(IBig, Poly)> = Vec::new();
        let mut section = |y: &IBig, power: usize| {
            let known = sections.iter().position(|(at, _)| at == y).unwrap_or_else(|| {
                let value = |x: &IBig| {
                    determinant(bezout(&self.coefficients(|[a, b, c]| a * x + b * y + c)))
                };
                sections.push((y.clone(), Poly::interpolate(n, value)));
                sections.len() - 1
            });
            sections[known].1.coefficient(power).clone()
        };
        let mut terms = Vec::new();
        for i in 0..=n {
            let in_y = Poly::interpolate(n - i, |y| section(y, i));
            terms.extend(in_y.coefficients().iter().enumerate().map(|(j, c)| ([i, j], c.clone())));
        }
        Bivariate::from_terms(terms).primitive()
    }
}

/// A basis of the moving lines up to this degree that follow the curve, the lowest first.
fn moving_lines(curve: &[Poly; 3], most: usize) -> Vec<[Poly; 3]> {
    let shifted = |i| curve.each_ref().map(|poly| poly * &power(&linear(0, 1), i));
    let products: Vec<Poly> = (0..=most).flat_map(shifted).collect();
    let line = |vector: Vec<IBig>| {
        [0, 1, 2].map(|axis| Poly::new(vector.iter().skip(axis).step_by(3).cloned().collect()))
    };
    null_space(columns(&products), products.len()).into_iter().map(line).collect()
}

/// The hybrid Bézout matrix of two forms, the shorter first, with columns by descending powers.
/// Its determinant is their resultant, and its nullity the degree of their gcd.
pub(super) fn bezout<T: Clone + Default>([f, g]: &[Vec<T>; 2]) -> Vec<Vec<T>>
where
    for<'a> &'a T: Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let (size, gap) = (g.len() - 1, g.len() - f.len());
    let mut rows = vec![vec![T::default(); size]; size];
    for shift in 0..gap {
        rows[shift][shift..shift + f.len()].clone_from_slice(f);
    }
    // From the top down, each row is t times the one before, plus g·fⱼ − t^gap·f·gⱼ.
    let mut row = vec![T::default(); size + 1];
    for j in (1..f.len()).rev() {
        row.rotate_right(1);
        for (i, entry) in row.iter_mut().enumerate() {
            *entry = &*entry + &(&g[i] * &f[j]);
            if i >= gap {
                *entry = &*entry - &(&f[i - gap] * &g[j + gap]);
            }
        }
        rows[size - j].clone_from_slice(&row[..size]);
    }
    rows[..gap].reverse();
    rows.iter_mut().for_each(|row| row.reverse());
    rows
}
