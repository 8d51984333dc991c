//! The Smith form of the implicitization matrix along the curve (section 3), one factor of its
//! determinant at a time.

use super::basis::{Basis, bezout};
use super::budget::Budget;
use super::forms::{degree, gcd, height, linear, power, remove_content, tangent, zeros_at_start};
use crate::error::Result;
use crate::exact::{IBig, Poly};

/// Parameters of singular points that are alike in every count.
#[derive(Clone, Debug)]
pub(super) struct Branches {
    /// Square-free, with the parameters as roots. `None` for t = ∞.
    pub factor: Option<Poly>,
    /// The power of `factor` in the singularity factor dᵣ, at index r. The last is not zero.
    pub exponents: Vec<usize>,
    /// The power of `factor` in its points' inversion formulas.
    pub multiplicity: usize,
}

impl Branches {
    pub fn order(&self) -> usize {
        self.exponents.len() - 1
    }

    /// The power of `factor` in Δ.
    pub fn conductor(&self) -> usize {
        self.exponents.iter().skip(1).enumerate().map(|(weight, power)| weight * power).sum()
    }

    /// The parameters, counted with multiplicity.
    pub fn weight(&self) -> usize {
        self.factor.as_ref().map_or(1, Poly::degree) * self.multiplicity
    }
}

/// Every singular parameter of a proper curve with n ≥ 3, whose Δ is `conductor`.
pub(super) fn branches(
    basis: &Basis,
    conductor: &Poly,
    budget: &mut Budget,
) -> Result<Vec<Branches>> {
    let stops = gcd(&tangent(&basis.curve)).square_free_factors();
    let mut found = Vec::new();
    for (square_free, total) in conductor.square_free_factors() {
        for (mut rest, exponents) in exponents(basis, square_free, total, budget)? {
            let mut add = |factor: Poly, multiplicity| {
                if factor.degree() > 0 {
                    let (factor, exponents) = (Some(factor), exponents.clone());
                    found.push(Branches { factor, exponents, multiplicity });
                }
            };
            for (stop, times) in &stops {
                let common = rest.gcd(stop);
                rest = rest.without(&common);
                add(common, times + 1);
            }
            add(rest, 1);
        }
    }
    let n = basis.degree();
    let total = (n - 1) * (n - 2) - conductor.degree();
    if total > 0 {
        let basis = basis.reversed();
        let multiplicity = 1 + zeros_at_start(&gcd(&tangent(&basis.curve)));
        for (_, exponents) in exponents(&basis, linear(0, 1), total, budget)? {
            found.push(Branches { factor: None, exponents, multiplicity });
        }
    }
    Ok(found)
}

/// The parts of `factor`, whose power in Δ is `total`, each with its powers in the dᵣ.
fn exponents(
    basis: &Basis,
    factor: Poly,
    total: usize,
    budget: &mut Budget,
) -> Result<Vec<(Poly, Vec<usize>)>> {
    // With μ = 1 the only singular point has order n − 1, and a simple root is a node's.
    if basis.degrees[0] == 1 || total == 1 {
        let order = if total == 1 { 2 } else { basis.degree() - 1 };
        let mut exponents = vec![0; order];
        exponents.push(total / (order - 1));
        return Ok(vec![(factor, exponents)]);
    }
    let matrix = bezout(&basis.partners());
    let (mut pending, mut found) = (vec![(factor, 1)], Vec::new());
    while let Some((factor, precision)) = pending.pop() {
        match eliminate(matrix.clone(), &factor, precision, total, budget)? {
            Outcome::Exponents(exponents) => found.push((factor, exponents)),
            Outcome::TooCoarse => pending.push((factor, 2 * precision)),
            Outcome::Splits(part) => {
                pending.extend([(factor.without(&part), precision), (part, precision)]);
            }
        }
    }
    Ok(found)
}

enum Outcome {
    Exponents(Vec<usize>),
    TooCoarse,
    /// The roots of this part behave unlike the others.
    Splits(Poly),
}

/// Gaussian elimination modulo `factor`^`precision`. What divides all of the last r − 1 rows is in dᵣ.
fn eliminate(
    mut rows: Vec<Vec<Poly>>,
    factor: &Poly,
    precision: usize,
    mut total: usize,
    budget: &mut Budget,
) -> Result<Outcome> {
    let mut exponents = vec![0; rows.len() + 2];
    let mut modulus = power(factor, precision);
    rows.iter_mut().for_each(|row| reduce(row, &modulus));
    while rows.len() > 1 && total > 1 {
        let mut entries = rows.iter().flatten();
        let Some(index) = entries.position(|entry| entry.try_divide(factor).is_none()) else {
            if modulus.degree() == 0 || rows.iter().flatten().all(Poly::is_zero) {
                return Ok(Outcome::TooCoarse);
            }
            rows.iter_mut().flatten().for_each(|entry| *entry = entry.without(factor));
            modulus = modulus.without(factor);
            exponents[rows.len() + 1] += 1;
            total -= rows.len();
            continue;
        };
        let (size, column) = (rows.len(), index % rows.len());
        let pivot_row = rows.swap_remove(index / size);
        let common = pivot_row[column].gcd(factor);
        if common.degree() > 0 {
            return Ok(Outcome::Splits(common));
        }
        if size == 2 {
            break;
        }
        // With a constant pivot, no common factor builds up in the rows.
        let inverse = inverse(&pivot_row[column], &modulus, budget)?;
        let mut pivot_row: Vec<Poly> = pivot_row.iter().map(|entry| entry * &inverse).collect();
        reduce(&mut pivot_row, &modulus);
        let pivot = pivot_row.remove(column);
        for row in &mut rows {
            let bits = height(row) + height(&pivot_row);
            budget.spend(size * modulus.degree().pow(2), [bits / 2; 2])?;
            let lead = row.remove(column);
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                *entry = &(&*entry * &pivot) - &(&lead * above);
            }
            reduce(row, &modulus);
        }
    }
    exponents[2] += total;
    while exponents.last() == Some(&0) {
        exponents.pop();
    }
    Ok(Outcome::Exponents(exponents))
}

/// c·tᵏ.
fn term(c: &IBig, k: usize) -> Poly {
    Poly::new(std::iter::repeat_n(IBig::ZERO, k).chain([c.clone()]).collect())
}

/// Replaces the entries by their remainders, all multiplied by one number.
fn reduce(row: &mut [Poly], modulus: &Poly) {
    for top in (modulus.degree()..=degree(row)).rev() {
        for entry in &mut *row {
            let multiple = &term(entry.coefficient(top), top - modulus.degree()) * modulus;
            *entry = &(&*entry * modulus.leading()) - &multiple;
        }
    }
    remove_content(row);
}

/// Returns a polynomial whose product with `unit` is a constant, modulo `modulus` (Euclid).
fn inverse(unit: &Poly, modulus: &Poly, budget: &mut Budget) -> Result<Poly> {
    let (mut high, mut low) = ([modulus.clone(), Poly::ZERO], [unit.clone(), Poly::constant(1)]);
    while low[0].degree() > 0 {
        while high[0].degree() >= low[0].degree() {
            budget.spend(4 * modulus.degree(), [height(&high), height(&low)])?;
            let quotient = term(high[0].leading(), high[0].degree() - low[0].degree());
            high = [0, 1].map(|i| &(&high[i] * low[0].leading()) - &(&quotient * &low[i]));
        }
        remove_content(&mut high);
        std::mem::swap(&mut high, &mut low);
    }
    Ok(std::mem::take(&mut low[1]))
}
