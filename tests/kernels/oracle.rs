//! A slow reference for polynomial segments that shares no rule with the kernels: it works in the
//! power basis, finds every root to thousands of bits, and looks where they fall.

use cuspid::{Class, Curve, Shape};
use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, SquareRoot, UnsignedAbs};

#[derive(Debug)]
pub struct Expected {
    pub curve: Curve,
    pub shape: Shape,
    pub parameters: Vec<f64>,
}

impl Expected {
    pub fn matches(&self, class: Class) -> bool {
        let found: Vec<f64> = [class.t0, class.t1].into_iter().flatten().collect();
        (class.curve, class.shape, found.len()) == (self.curve, self.shape, self.parameters.len())
            && found.iter().zip(&self.parameters).all(|(a, b)| (a - b).abs() <= 1e-9)
            && found.iter().all(|t| (0.0..=1.0).contains(t))
            && found.is_sorted()
    }
}

/// The values times one power of two.
pub fn integers(values: &[f64]) -> Vec<IBig> {
    let scaled = values.iter().map(|value| {
        let (exponent, fraction) =
            (value.to_bits() >> 52 & 0x7ff, value.to_bits() & ((1 << 52) - 1));
        let size =
            IBig::from(fraction | u64::from(exponent > 0) << 52) << (exponent.max(1) - 1) as usize;
        if *value < 0.0 { -size } else { size }
    });
    let scaled: Vec<IBig> = scaled.collect();
    let spare = scaled.iter().filter_map(IBig::trailing_zeros).min().unwrap_or(0);
    scaled.into_iter().map(|value| value >> spare).collect()
}

/// Six or eight coordinates.
pub fn classify(coordinates: &[f64]) -> Expected {
    let answer = |curve, shape, parameters| Expected { curve, shape, parameters };
    if !coordinates.iter().all(|value| value.is_finite()) {
        return answer(Curve::Invalid, Shape::Invalid, vec![]);
    }
    let whole = integers(coordinates);
    // The velocity is v[0] + v[1] t + v[2] t², up to a factor.
    let [x, y] = [0, 1].map(|axis| -> [IBig; 3] {
        match whole.iter().skip(axis).step_by(2).collect::<Vec<_>>()[..] {
            [p0, p1, p2] => [p1 - p0, p2 - 2 * p1 + p0, IBig::ZERO],
            [p0, p1, p2, p3] => [p1 - p0, 2 * (p2 - 2 * p1 + p0), p3 - 3 * p2 + 3 * p1 - p0],
            _ => unreachable!(),
        }
    });
    let cross = |i: usize, j: usize| -> IBig { &x[i] * &y[j] - &y[i] * &x[j] };
    let (a, b, c): (IBig, IBig, IBig) = (cross(1, 2), 2 * cross(0, 2), cross(0, 1));

    if a.is_zero() && b.is_zero() && c.is_zero() {
        let Some(v) = [&x, &y].into_iter().find(|v| !v.iter().all(IBig::is_zero)) else {
            return answer(Curve::Point, Shape::Point, vec![]);
        };
        let turns = inside(simple_roots(&v[2], &v[1], &v[0]));
        return answer(
            Curve::Line,
            if turns.is_empty() { Shape::Line } else { Shape::Fold },
            turns,
        );
    }
    if a.is_zero() && b.is_zero() {
        return answer(Curve::Parabola, Shape::Arch, vec![]);
    }
    let discriminant: IBig = &b * &b - 4 * &a * &c;
    if discriminant.is_zero() {
        let cusp = inside(simple_roots(&IBig::ZERO, &(2 * a), &b));
        return answer(Curve::Cusp, if cusp.is_empty() { Shape::Arch } else { Shape::Cusp }, cusp);
    }
    if discriminant < IBig::ZERO {
        let crossing = simple_roots(&(&a * &a), &(&a * &b), &(&b * &b - 3 * &a * &c));
        if crossing.iter().all(|(n, d)| IBig::ZERO <= *n && n <= d) {
            return answer(Curve::Crunode, Shape::Loop, crossing.iter().map(to_f64).collect());
        }
        return answer(Curve::Crunode, Shape::Arch, vec![]);
    }
    let found = inside(simple_roots(&a, &b, &c));
    let shape = [Shape::Arch, Shape::Inflection, Shape::TwoInflections][found.len()];
    answer(if a.is_zero() { Curve::Explicit } else { Curve::Acnode }, shape, found)
}

/// Numerator and positive denominator.
type Fraction = (IBig, IBig);

/// Of a t² + b t + c, ascending.
fn simple_roots(a: &IBig, b: &IBig, c: &IBig) -> Vec<Fraction> {
    let discriminant: IBig = b * b - 4 * a * c;
    if discriminant <= IBig::ZERO {
        return vec![];
    }
    if a.is_zero() {
        return vec![(-c * b.signum(), b.abs())];
    }
    let bits = 128 + 2 * [a, b, c].map(|v| v.unsigned_abs().bit_len()).into_iter().max().unwrap();
    let root = IBig::from((discriminant << (2 * bits)).unsigned_abs().sqrt());
    let (middle, denominator): Fraction = ((-b * a.signum()) << bits, a.abs() << (bits + 1));
    vec![(&middle - &root, denominator.clone()), (middle + root, denominator)]
}

fn inside(roots: Vec<Fraction>) -> Vec<f64> {
    roots.iter().filter(|(n, d)| IBig::ZERO < *n && n < d).map(to_f64).collect()
}

fn to_f64((numerator, denominator): &Fraction) -> f64 {
    ((numerator << 60) / denominator).to_f64().value() / (1u64 << 60) as f64
}
