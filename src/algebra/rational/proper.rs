//! From any parametrisation to one that passes almost every point once (Lüroth's theorem).

use super::forms::{columns, cross, degree, gcd, linear, power, remove_content, zeros_at_start};
use crate::exact::matrix::null_space;
use crate::exact::{IBig, Poly};

/// The given curve is `common` · `curve`(`inner`), up to a constant.
#[derive(Clone, Debug)]
pub(crate) struct Proper {
    pub curve: [Poly; 3],
    pub common: Poly,
    /// The numerator and denominator of the proper parameter; t and 1 if the given one is proper.
    pub inner: [Poly; 2],
}

impl Proper {
    /// The polynomials must not all be zero.
    pub fn of(given: &[Poly; 3]) -> Self {
        let common = gcd(given);
        let mut curve = given.each_ref().map(|poly| poly.without(&common));
        remove_content(&mut curve);
        let (curve, inner) = decompose(&curve).unwrap_or((curve, [linear(0, 1), linear(1, 0)]));
        Self { curve, common, inner }
    }

    /// Returns the proper curve's degree, which is 0 for a point.
    pub fn degree(&self) -> usize {
        degree(&self.curve)
    }

    /// How many given parameters reach a general point.
    pub fn index(&self) -> usize {
        degree(&self.inner)
    }
}

/// Splits an improper curve into an outer curve and an inner function. Returns `None` for a point
/// or a proper curve.
///
/// The parameters that share a regular point are the roots of one member of the pencil that the
/// inner function's numerator and denominator span. Only finitely many points have more.
fn decompose(curve: &[Poly; 3]) -> Option<([Poly; 3], [Poly; 2])> {
    let n = degree(curve);
    let mut fewest = (n + 1, Poly::ZERO);
    for t in (0..).take_while(|_| n > 1) {
        let minors = cross(curve, &curve.each_ref().map(|poly| Poly::constant(poly.at(&t.into()))));
        let fibre = gcd(&minors);
        let count = fibre.degree() + n - degree(&minors);
        if count == 1 {
            break;
        } else if count < fewest.0 {
            fewest = (count, fibre);
        } else if count == fewest.0 && fibre != fewest.1 && n.is_multiple_of(count) {
            let inner = simplest_pair(std::mem::replace(&mut fewest.1, fibre.clone()), fibre);
            if let Some(outer) = outer(curve, &inner, n / count) {
                return Some((outer, inner));
            }
        }
    }
    None
}

/// Two members of the same pencil, so that a polynomial inner function comes out as one.
fn simplest_pair(first: Poly, second: Poly) -> [Poly; 2] {
    let cancel = |p: &Poly, q: &Poly, i: usize| {
        (&(p * q.coefficient(i)) - &(q * p.coefficient(i))).primitive()
    };
    let (high, low) =
        if first.degree() < second.degree() { (second, first) } else { (first, second) };
    let bottom = cancel(&low, &high, high.degree());
    let lowest = zeros_at_start(&bottom);
    [cancel(&high, &bottom, lowest), bottom]
}

/// The forms of degree `m` that give `curve` at `top` : `bottom`, if there are any.
fn outer(curve: &[Poly; 3], [top, bottom]: &[Poly; 2], m: usize) -> Option<[Poly; 3]> {
    let terms = (0..=m).map(|i| &power(top, i) * &power(bottom, m - i));
    let polys: Vec<Poly> = terms.chain(curve.iter().cloned()).collect();
    let relations: [Vec<IBig>; 3] = null_space(columns(&polys), m + 4).try_into().ok()?;
    let scale: IBig = (0..3).map(|axis| &relations[axis][m + 1 + axis]).product();
    let mut outer = [0, 1, 2].map(|axis| {
        &Poly::new(relations[axis][..=m].to_vec()) * &(&scale / &relations[axis][m + 1 + axis])
    });
    remove_content(&mut outer);
    Some(outer)
}
