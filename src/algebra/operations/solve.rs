//! The common points of two curves, in groups that exact arithmetic can handle together.

use crate::exact::{Bivariate, IBig, Poly, Root};

/// One point for each root, real or not, of a square-free polynomial.
#[derive(Clone)]
pub(super) struct Cluster {
    pub roots: Poly,
    /// The point's homogeneous coordinates, as polynomials in the root.
    pub point: [Poly; 3],
    /// The curves' intersection multiplicity at each.
    pub multiplicity: usize,
    /// How often the vertical line through each meets both curves there, in the chart that was used.
    pub contact: usize,
}

/// New coordinates, in which the old (x, y, w) is (X, y, 1 + a·X + b·y), with X = x + shear·y
/// and `tilt` = [a, b].
#[derive(Clone, Copy)]
pub(super) struct Chart {
    pub shear: i32,
    pub tilt: [i32; 2],
}

/// 0, 1, −1, 2, …. A choice that must be generic fails for only finitely many.
pub(super) fn small_integers() -> impl Iterator<Item = i32> + Clone {
    (1..).map(|i| if i % 2 == 0 { i / 2 } else { -(i / 2) })
}

impl Chart {
    fn to_old(self, [x, y, w]: [Bivariate; 3]) -> [Bivariate; 3] {
        let times = |poly: &Bivariate, factor: i32| poly * &Bivariate::constant(factor);
        let x = &x + &times(&y, self.shear);
        let w = &w + &(&times(&x, self.tilt[0]) + &times(&y, self.tilt[1]));
        [x, y, w]
    }

    pub fn to_new(self, [x, y, w]: &[Poly; 3]) -> [Poly; 3] {
        let times = |poly: &Poly, factor: i32| poly * &IBig::from(factor);
        [
            x - &times(y, self.shear),
            y.clone(),
            w - &(&times(x, self.tilt[0]) + &times(y, self.tilt[1])),
        ]
    }

    /// The same curve in the new coordinates.
    pub fn carry(self, f: &Bivariate) -> Bivariate {
        let variables =
            [[1, 0], [0, 1], [0, 0]].map(|powers| Bivariate::from_terms([(powers, IBig::ONE)]));
        f.substitute(&self.to_old(variables), f.degree())
    }

    /// The finite common points of coprime `f` and `g`, which are in the new coordinates. `None`
    /// unless the chart is generic: no vertical asymptote, and no two points on one vertical line.
    pub fn solve(self, f: &Bivariate, g: &Bivariate) -> Option<Vec<Cluster>> {
        [f, g].iter().all(|poly| poly.degree() == poly.degree_in_y()).then_some(())?;
        let (resultant, chain) = f.eliminate_y(g);
        let mut clusters = Vec::new();
        for (mut left, multiplicity) in resultant.square_free_factors() {
            for gcd in chain.iter().rev() {
                let deeper = left.gcd(gcd.leading_in_y());
                let roots = std::mem::replace(&mut left, deeper).without(&left);
                if roots.degree() == 0 {
                    continue;
                }
                // One point means that the gcd is a power of y − β, which ties its coefficients.
                let k = gcd.degree_in_y();
                let (y, w) = (-gcd.row(k - 1), gcd.row(k) * &IBig::from(k));
                let tie = |i: usize| {
                    &(&(gcd.row(i) * &w) * &IBig::from(k - i))
                        + &(&(gcd.row(i + 1) * &y) * &IBig::from(i + 1))
                };
                (0..k - 1).all(|i| tie(i).try_divide(&roots).is_some()).then_some(())?;
                let x = &w * &Poly::new(vec![IBig::ZERO, IBig::ONE]);
                let point =
                    self.to_old([x, y, w].map(Bivariate::from)).map(|poly| poly.row(0).clone());
                clusters.push(Cluster { roots, point, multiplicity, contact: k });
            }
        }
        Some(clusters)
    }
}

impl Cluster {
    /// wⁿ f at the points, as a polynomial in the root.
    pub fn value_of(&self, f: &Bivariate, n: usize) -> Poly {
        f.substitute(&self.point.clone().map(Bivariate::from), n).row(0).clone()
    }

    /// Returns the point at one root, with w = 1, or at infinity with its largest coordinate 1.
    pub fn point_at(&self, root: &mut Root) -> [f64; 3] {
        let [x, y, w] = &self.point;
        if let (Some(x), Some(y)) = (root.ratio(x, w), root.ratio(y, w)) {
            return [x, y, 1.0];
        }
        match root.sign_of(&(&(x * x) - &(y * y))).is_ge() {
            true => [1.0, root.ratio(y, x).unwrap_or(0.0), 0.0],
            false => [root.ratio(x, y).unwrap_or(0.0), 1.0, 0.0],
        }
    }
}

pub(super) fn in_order(p: &[f64], q: &[f64]) -> std::cmp::Ordering {
    p.partial_cmp(q).unwrap_or(std::cmp::Ordering::Equal)
}
