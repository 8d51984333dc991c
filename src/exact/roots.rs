//! Real roots of integer polynomials, isolated by Descartes' rule of signs.

use std::sync::Arc;

use super::dyadic::{approximate, bit_length};
use super::{IBig, Poly};

/// One simple root of a polynomial. It is `low` / 2^bits if `exact`, and otherwise the only one
/// strictly between that and (`low` + 1) / 2^bits.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    poly: Arc<Poly>,
    low: IBig,
    bits: usize,
    exact: bool,
    /// This says whether the polynomial is negative just before the root.
    rising: bool,
}

/// Counts the changes of sign, skipping zeros.
pub(crate) fn sign_changes<'a>(values: impl IntoIterator<Item = &'a IBig>) -> usize {
    let signs: Vec<_> =
        values.into_iter().filter(|value| !value.is_zero()).map(IBig::sign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Turns the coefficients of p(t) into those of p(t + 1).
fn shift_by_one(coefficients: &mut [IBig]) {
    for start in 0..coefficients.len() {
        for i in (start + 1..coefficients.len()).rev() {
            let (lower, upper) = coefficients.split_at_mut(i);
            lower[i - 1] += &upper[0];
        }
    }
}

/// Returns an upper bound on the number of roots in (0, 1), which has the same parity as that
/// number.
fn descartes_bound(coefficients: &[IBig]) -> usize {
    let mut mapped: Vec<IBig> = coefficients.iter().rev().cloned().collect();
    shift_by_one(&mut mapped);
    sign_changes(&mapped)
}

impl Poly {
    /// Returns the distinct roots in (0, 1) with their multiplicities, in no order. The zero
    /// polynomial has none.
    pub fn roots_inside(&self) -> Vec<(Root, usize)> {
        let factors = match descartes_bound(self.coefficients()) {
            0 => Vec::new(),
            1 => vec![(self.clone(), 1)],
            _ => self.square_free_factors(),
        };
        let roots = |(factor, multiplicity)| {
            isolate(factor).into_iter().map(move |root| (root, multiplicity))
        };
        factors.into_iter().flat_map(roots).collect()
    }

    /// Returns every distinct real root with its multiplicity, ascending. The zero polynomial has
    /// none.
    pub fn real_roots(&self) -> Vec<(Root, usize)> {
        let roots = |(factor, multiplicity)| {
            isolate_all(factor).into_iter().map(move |root| (root, multiplicity))
        };
        let mut roots: Vec<_> = self.square_free_factors().into_iter().flat_map(roots).collect();
        // Intervals of different factors may overlap until they are narrow enough.
        for bits in (0..).map(|round| 1 << round) {
            roots.iter_mut().for_each(|(root, _)| root.refine(bits));
            let finest = roots.iter().map(|(root, _)| root.bits).max().unwrap_or(0);
            let ends = |root: &Root| {
                [0, u8::from(!root.exact)].map(|step| (&root.low + step) << (finest - root.bits))
            };
            roots.sort_by_cached_key(|(root, _)| ends(root));
            if roots.windows(2).all(|pair| ends(&pair[0].0)[1] <= ends(&pair[1].0)[0]) {
                break;
            }
        }
        roots
    }

    /// Returns the roots in (0, 1) at which the polynomial changes sign, in ascending order.
    pub fn crossings_inside(&self) -> Vec<f64> {
        let odd = self.roots_inside().into_iter().filter(|(_, multiplicity)| multiplicity % 2 == 1);
        let mut roots: Vec<f64> = odd.map(|(mut root, _)| root.approximate()).collect();
        roots.sort_by(f64::total_cmp);
        roots
    }

    /// Returns whether the polynomial is zero anywhere in [0, 1].
    pub fn vanishes_on_unit(&self) -> bool {
        self.coefficient(0).is_zero()
            || self.at_dyadic(&IBig::ONE, 0).is_zero()
            || !self.roots_inside().is_empty()
    }
}

/// Isolates the real roots, which must be simple.
fn isolate_all(poly: Poly) -> Vec<Root> {
    // By Fujiwara's bound, every root is below 2^scale in size.
    let (degree, top) = (poly.degree(), bit_length(poly.leading()));
    let reach = |power: usize| {
        (bit_length(poly.coefficient(power)) + 1).saturating_sub(top).div_ceil(degree - power)
    };
    let scale = (0..degree).map(reach).max().unwrap_or(0) + 1;

    let poly = Arc::new(poly);
    let zero = Root { poly: poly.clone(), low: IBig::ZERO, bits: 0, exact: true, rising: false };
    let mut roots = Vec::from_iter(poly.coefficient(0).is_zero().then_some(zero));
    for negative in [false, true] {
        let stretch = |(power, c): (usize, &IBig)| if negative && power % 2 == 1 { -c } else { c.clone() } << (power * scale);
        for mut root in
            isolate(Poly::new(poly.coefficients().iter().enumerate().map(stretch).collect()))
        {
            root.refine(scale);
            let low = root.low << scale.saturating_sub(root.bits);
            roots.push(Root {
                poly: poly.clone(),
                low: if negative { -low - u8::from(!root.exact) } else { low },
                bits: root.bits.saturating_sub(scale),
                exact: root.exact,
                rising: root.rising != negative,
            });
        }
    }
    roots
}

/// Isolates the roots in (0, 1), which must be simple.
fn isolate(poly: Poly) -> Vec<Root> {
    let poly = Arc::new(poly);
    let mut roots = Vec::new();
    // Each interval comes with the polynomial stretched so that the interval is (0, 1).
    let mut pending = vec![(IBig::ZERO, 0, poly.coefficients().to_vec())];
    while let Some((low, bits, local)) = pending.pop() {
        match descartes_bound(&local) {
            0 => {}
            1 => {
                let rising = local.iter().find(|c| !c.is_zero()).is_some_and(|c| *c < IBig::ZERO);
                roots.push(Root { poly: poly.clone(), low, bits, exact: false, rising });
            }
            _ => {
                let degree = local.len() - 1;
                let left: Vec<IBig> =
                    local.into_iter().enumerate().map(|(i, c)| c << (degree - i)).collect();
                let mut right = left.clone();
                shift_by_one(&mut right);
                let middle: IBig = (&low << 1) + 1;
                if right[0].is_zero() {
                    let low = middle.clone();
                    roots.push(Root {
                        poly: poly.clone(),
                        low,
                        bits: bits + 1,
                        exact: true,
                        rising: false,
                    });
                }
                pending.push((middle, bits + 1, right));
                pending.push((low << 1, bits + 1, left));
            }
        }
    }
    roots
}

impl Root {
    /// Returns the interval as `low`, `bits` and `exact`, which [`Root`] explains.
    pub fn interval(&self) -> (&IBig, usize, bool) {
        (&self.low, self.bits, self.exact)
    }

    /// Returns a polynomial of which this is a simple root.
    pub fn polynomial(&self) -> &Poly {
        &self.poly
    }

    /// Returns the root, within an ulp or two unless it underflows.
    pub fn approximate(&mut self) -> f64 {
        while !self.exact && bit_length(&self.low) < 56 && self.bits < 1100 {
            self.refine(self.bits + 60 - bit_length(&self.low));
        }
        approximate(&self.low, -(self.bits as i64))
    }

    /// Narrows the interval to 2^−bits or less, after Abbott, "Quadratic interval refinement for
    /// real roots" (2006). The secant picks one of 2^step cells, and `step` doubles for as long as
    /// it picks well.
    pub fn refine(&mut self, bits: usize) {
        let mut step = 2;
        while !self.exact && self.bits < bits {
            step = step.min(bits - self.bits);
            if self.try_secant(step) {
                step *= 2;
            } else {
                step = step.div_ceil(2);
                self.bisect();
            }
        }
    }

    fn try_secant(&mut self, step: usize) -> bool {
        let start = self.poly.at_dyadic(&self.low, self.bits);
        let end = self.poly.at_dyadic(&(&self.low + 1), self.bits);
        if start.is_zero() || end.is_zero() {
            return false;
        }
        let (low, bits) =
            ((&self.low << step) + (&start << step) / (&start - &end), self.bits + step);
        let [left, right] = [&low, &(&low + 1)].map(|at| self.poly.at_dyadic(at, bits));
        if left.is_zero() || right.is_zero() {
            (self.low, self.bits, self.exact) = (low + u8::from(right.is_zero()), bits, true);
            return true;
        }
        let brackets = left.sign() != right.sign();
        if brackets {
            (self.low, self.bits) = (low, bits);
        }
        brackets
    }

    fn bisect(&mut self) {
        let middle: IBig = (&self.low << 1) + 1;
        self.bits += 1;
        let value = self.poly.at_dyadic(&middle, self.bits);
        self.exact = value.is_zero();
        let before_root = (value < IBig::ZERO) == self.rising;
        self.low = if self.exact || before_root { middle } else { middle - 1 };
    }
}

#[cfg(test)]
mod tests {
    use crate::exact::poly::tests::{poly, product};

    #[test]
    fn finds_planted_roots_and_skips_even_ones_and_the_ends() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..300 {
            let scale = [8, 21, 1 << 40][rng.usize(0..3)];
            let planted: Vec<i64> =
                (0..6).map(|_| [0, scale / 2, scale][rng.usize(0..3)] + rng.i64(-3..=3)).collect();
            let factors: Vec<_> = planted.iter().map(|&root| poly(&[-root, scale])).collect();
            let found = product(&factors.iter().collect::<Vec<_>>()).crossings_inside();

            let mut odd: Vec<i64> =
                planted.iter().copied().filter(|root| (1..scale).contains(root)).collect();
            odd.retain(|root| planted.iter().filter(|other| *other == root).count() % 2 == 1);
            odd.sort_unstable();
            odd.dedup();
            assert_eq!(found.len(), odd.len(), "{planted:?}");
            for (t, root) in found.iter().zip(odd) {
                assert!(
                    (t * scale as f64 / root as f64 - 1.0).abs() < 1e-15,
                    "{planted:?}: {found:?}"
                );
            }
        }
    }
}
