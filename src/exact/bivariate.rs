//! Polynomials in x and y over the integers.

use std::ops::{Add, Mul, Neg, Sub};

use super::{IBig, Poly};

/// A polynomial, as its coefficients of y⁰, y¹, …, each a polynomial in x. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bivariate(Vec<Poly>);

impl Bivariate {
    pub fn new(mut rows: Vec<Poly>) -> Self {
        while rows.last().is_some_and(Poly::is_zero) {
            rows.pop();
        }
        Self(rows)
    }

    pub fn constant(value: impl Into<IBig>) -> Self {
        Self::new(vec![Poly::constant(value)])
    }

    /// Returns the sum of c xⁱ yʲ over the terms `([i, j], c)`.
    pub fn from_terms(terms: impl IntoIterator<Item = ([usize; 2], IBig)>) -> Self {
        let mut rows: Vec<Vec<IBig>> = Vec::new();
        for ([i, j], coefficient) in terms {
            rows.resize(rows.len().max(j + 1), Vec::new());
            let row = &mut rows[j];
            row.resize(row.len().max(i + 1), IBig::ZERO);
            row[i] += coefficient;
        }
        Self::new(rows.into_iter().map(Poly::new).collect())
    }

    /// Returns the terms that are not zero, as [`Self::from_terms`] takes them.
    pub fn terms(&self) -> impl Iterator<Item = ([usize; 2], &IBig)> {
        let rows = self.0.iter().enumerate();
        let terms = rows.flat_map(|(j, row)| {
            row.coefficients().iter().enumerate().map(move |(i, c)| ([i, j], c))
        });
        terms.filter(|(_, coefficient)| !coefficient.is_zero())
    }

    /// Returns the coefficients of y⁰, y¹, ….
    pub fn rows(&self) -> &[Poly] {
        &self.0
    }

    /// Returns the coefficient of y^power, which is zero beyond the degree.
    pub fn row(&self, power: usize) -> &Poly {
        static ZERO: Poly = Poly::ZERO;
        self.0.get(power).unwrap_or(&ZERO)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns the total degree, which is 0 for every constant.
    pub fn degree(&self) -> usize {
        self.terms().map(|([i, j], _)| i + j).max().unwrap_or(0)
    }

    /// Divides by the gcd of the coefficients, and makes the term that is printed first positive.
    pub fn primitive(&self) -> Self {
        let (powers, coefficients): (Vec<_>, Vec<_>) =
            self.printed_terms().into_iter().rev().map(|(p, c)| (p, c.clone())).unzip();
        Self::from_terms(
            powers
                .into_iter()
                .zip(Poly::new(coefficients).primitive().coefficients().iter().cloned()),
        )
    }

    fn printed_terms(&self) -> Vec<([usize; 2], &IBig)> {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_key(|&([i, j], _)| std::cmp::Reverse((i + j, i)));
        terms
    }

    fn zip_with(&self, other: &Self, combine: fn(&Poly, &Poly) -> Poly) -> Self {
        Self::new(
            (0..self.0.len().max(other.0.len()))
                .map(|j| combine(self.row(j), other.row(j)))
                .collect(),
        )
    }
}

impl From<Poly> for Bivariate {
    /// Takes `poly` as a polynomial in x.
    fn from(poly: Poly) -> Self {
        Self::new(vec![poly])
    }
}

impl Add for &Bivariate {
    type Output = Bivariate;

    fn add(self, other: Self) -> Bivariate {
        self.zip_with(other, |a, b| a + b)
    }
}

impl Sub for &Bivariate {
    type Output = Bivariate;

    fn sub(self, other: Self) -> Bivariate {
        self.zip_with(other, |a, b| a - b)
    }
}

impl Neg for &Bivariate {
    type Output = Bivariate;

    fn neg(self) -> Bivariate {
        Bivariate(self.0.iter().map(|row| -row).collect())
    }
}

impl Mul for &Bivariate {
    type Output = Bivariate;

    fn mul(self, other: Self) -> Bivariate {
        let mut product = vec![Poly::ZERO; self.0.len() + other.0.len()];
        for (j, a) in self.0.iter().enumerate() {
            for (row, b) in product[j..].iter_mut().zip(&other.0) {
                *row = &*row + &(a * b);
            }
        }
        Bivariate::new(product)
    }
}
