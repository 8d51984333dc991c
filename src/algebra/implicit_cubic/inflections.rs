//! Steps 3 and 4 of Chen and Wang: the one real line, and the inflections on it.
//!
//! Each step gives `None` when its precision is too low to be sure, and is then run with more.

use std::array::from_fn;

use super::CubicKind;
use super::ball::Ball;
use super::cubic::Cubic;
use super::form::{Form, probes, span};
use crate::exact::{IBig, Ring};

/// Enough for most cubics, and within the two words that an integer holds without allocating.
const FIRST_BITS: usize = 120;

/// Doubles the precision until `attempt` gives an answer.
pub(super) fn with_enough_bits<T>(attempt: impl Fn(usize) -> Option<T>) -> T {
    let mut bits = FIRST_BITS;
    loop {
        match attempt(bits) {
            Some(answer) => return answer,
            None => bits *= 2,
        }
    }
}

fn rounded(form: &Form<IBig>, bits: usize) -> Form<Ball> {
    Form(form.0.each_ref().map(|value| Ball::rounded(value, bits)))
}

impl Cubic {
    /// The lesser real root α of t⁴ − 24St² − 8Jt − 48S², as numerator and denominator.
    fn alpha(&self, bits: usize) -> Option<[Ball; 2]> {
        let [s, j, delta] = [&self.s, &self.j, &self.discriminant].map(|v| Ball::rounded(v, bits));
        match self.kind {
            CubicKind::Cusp => return Some([0, 1].map(Ball::exact)),
            CubicKind::Crunode => return Some([j.times(-1), s.times(4)]),
            CubicKind::Acnode => return Some([j.times(3), s.times(4)]),
            _ => {}
        }
        // With c = ∛Δ − 2S and q = √(c² + 12S²), the roots are J/q ± √(6S − c + 2q).
        let c = Ball::lone_root(&Ball::default(), &delta.times(-1), bits)? - s.clone().times(2);
        let twelve_s2 = s.product(&s).times(12);
        let q = (c.product(&c) + twelve_s2.clone()).sqrt(bits)?;
        let half_gap = (s.times(6).minus(&c) + q.clone().times(2)).sqrt(bits)? * q.clone();
        Some(if self.j > IBig::ZERO {
            // The difference would cancel, but the roots' product is −24S² / (c + q).
            [twelve_s2.product(&q).times(-2), (c + q) * (j + half_gap)]
        } else {
            [j - half_gap, q]
        })
    }

    /// The one simple real line of g = αf + 6H, for an irreducible cubic. It is the tangent of g at
    /// any simple real point.
    pub fn real_line(&self, bits: usize) -> Option<[Ball; 3]> {
        let [above, below] = self.alpha(bits)?;
        let g =
            rounded(&self.f, bits).pencil(&above, &rounded(&self.hessian, bits), &below.times(6));
        // Of two lines through a point off g, at most one meets the singular point of g.
        let [up, origin] = [[0, 1, 0], [0, 0, 1]].map(|point| point.map(Ball::exact));
        let lines = probes().flat_map(|p| [&up, &origin].map(|q| (p.clone().map(Ball::exact), q)));
        let mut points = lines.filter_map(|(p, q)| meet(&g, &p, q, false, bits)?.pop());
        Some(g.polar(&points.next()?))
    }

    /// The simple points of f on the real line.
    pub fn inflections(&self, bits: usize) -> Option<Vec<[Ball; 3]>> {
        let line = self.real_line(bits)?;
        let pivot = (0..3).filter(|&i| line[i].is_not_zero()).max_by_key(|&i| line[i].magnitude());
        let ([p, q], f) = (span(&line, pivot?), rounded(&self.f, bits));
        let three = matches!(self.kind, CubicKind::Nonsingular | CubicKind::Acnode);
        // One of four points of the line is off f.
        (0..4).find_map(|k| {
            meet(&f, &from_fn(|i| p[i].clone() + q[i].clone().times(k)), &q, three, bits)
        })
    }
}

/// Where the line from `p`, which must be off the curve, to `q` meets it: at `three` real points,
/// or at just one that is real and simple.
fn meet(
    form: &Form<Ball>,
    p: &[Ball; 3],
    q: &[Ball; 3],
    three: bool,
    bits: usize,
) -> Option<Vec<[Ball; 3]>> {
    let [a, b, c, d] = form.along(p, q);
    a.is_not_zero().then_some(())?;
    // z = au + b clears the square term.
    let (ac, bb) = (a.product(&c), b.product(&b));
    let linear = ac.minus(&bb).times(3);
    let constant = (bb.times(2) - ac.times(3)).product(&b) + a.product(&a) * d;
    let z = Ball::lone_root(&linear, &constant, bits)?;
    let mut doubled_roots = vec![z.clone().times(2)];
    if three {
        let gap = (z.product(&z).times(-3) - linear.times(4)).sqrt(bits)?;
        doubled_roots.extend([gap.minus(&z), gap.times(-1) - z]);
    }
    let (b, base) = (b.times(2), q.each_ref().map(|value| value.product(&a).times(2)));
    let point = |z: Ball| {
        let u = z.minus(&b);
        from_fn(|i| u.product(&p[i]) + base[i].clone())
    };
    Some(doubled_roots.into_iter().map(point).collect())
}
