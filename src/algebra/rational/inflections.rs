//! The inflections of a whole curve.

use super::budget::check_size;
use super::forms::{gcd, linear, reversed, tangent, wronskian, zeros_at_start};
use super::proper::Proper;
use crate::error::Result;
use crate::exact::{Poly, Root};

/// A regular point of a branch at which it crosses its tangent.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RationalInflection {
    /// Its t, which may be infinite.
    pub parameter: f64,
    /// (x, y, 1), or at infinity (x, y, 0) with the larger coordinate 1.
    pub point: [f64; 3],
}

impl Proper {
    pub fn inflections(&self) -> Result<Vec<RationalInflection>> {
        let curve = &self.curve;
        check_size(curve)?;
        let stops = gcd(&tangent(curve));
        let roots = wronskian(curve).real_roots().into_iter();
        let roots = roots.filter(|(root, times)| times % 2 == 1 && !root.is_root_of(&stops));
        let inflection = |(mut root, _): (Root, usize)| RationalInflection {
            parameter: root.approximate(),
            point: point(curve, &mut root),
        };
        let mut found: Vec<_> = roots.map(inflection).collect();

        let far = curve.each_ref().map(|poly| reversed(poly, self.degree()));
        if zeros_at_start(&wronskian(&far)) % 2 == 1 && zeros_at_start(&gcd(&tangent(&far))) == 0 {
            let point = point(&far, &mut linear(0, 1).real_roots()[0].0);
            found.push(RationalInflection { parameter: f64::INFINITY, point });
        }
        Ok(found)
    }
}

fn point([a, b, c]: &[Poly; 3], root: &mut Root) -> [f64; 3] {
    if let (Some(x), Some(y)) = (root.ratio(a, c), root.ratio(b, c)) {
        return [x, y, 1.0];
    }
    match root.ratio(b, a).filter(|slope| slope.abs() <= 1.0) {
        Some(slope) => [1.0, slope, 0.0],
        None => [root.ratio(a, b).unwrap_or_default(), 1.0, 0.0],
    }
}
