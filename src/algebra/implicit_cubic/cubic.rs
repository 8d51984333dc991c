//! The facts about a cubic that need only integer arithmetic.

use std::cmp::Ordering;

use super::CubicKind;
use super::form::{Form, cross, dot, span};
use crate::exact::{Bivariate, IBig, Poly};

pub(super) struct Cubic {
    pub f: Form<IBig>,
    pub hessian: Form<IBig>,
    pub s: IBig,
    pub j: IBig,
    /// J² − 64S³
    pub discriminant: IBig,
    pub kind: CubicKind,
    /// Only an irreducible cubic has this.
    pub singular_point: Option<[IBig; 3]>,
}

impl Cubic {
    pub fn new(polynomial: &Bivariate) -> Self {
        let f = Form::of(polynomial);
        let hessian = f.hessian();
        let [s, j] = f.invariants(&hessian);
        let discriminant = &j * &j - s.pow(3) * 64;
        let (kind, singular_point) = match (discriminant == IBig::ZERO, s.is_zero()) {
            (false, _) => (CubicKind::Nonsingular, None),
            (true, true) => singularity(&hessian, &j),
            (true, false) => singularity(&f.pencil(&-&j, &hessian, &(&s * 24)), &j),
        };
        Self { f, hessian, s, j, discriminant, kind, singular_point }
    }

    /// How many real inflections lie on a line. f and H meet only there and at the singular point.
    pub fn inflections_on(&self, line: &[IBig; 3]) -> usize {
        let [p, q] = span(line, line.iter().position(|c| !c.is_zero()).unwrap_or(0));
        let [f, h] = [&self.f, &self.hessian].map(|form| {
            let [a, b, c, d] = form.along(&p, &q);
            Poly::new(vec![d, c * 3, b * 3, a])
        });
        let at_p = f.degree() < 3 && h.degree() < 3;
        let singular = self.singular_point.as_ref().is_some_and(|point| dot(point, line).is_zero());
        f.gcd(&h).real_roots().len() + usize::from(at_p) - usize::from(singular)
    }
}

/// `g` is αf + 6H at the multiple root α of the characteristic polynomial. It is zero for three
/// lines, a triple line for a line and a conic, and otherwise lines through the singular point. So
/// the rank of its second derivatives, as linear forms, tells these apart.
fn singularity(g: &Form<IBig>, j: &IBig) -> (CubicKind, Option<[IBig; 3]>) {
    let is_not_zero = |vector: &[IBig; 3]| !vector.iter().all(IBig::is_zero);
    let mut lines = (0..3).flat_map(|i| (i..3).map(move |k| g.linear(i, k)));
    let Some(first) = lines.find(is_not_zero) else { return (CubicKind::ThreeLines, None) };
    let point = lines.map(|line| cross(&first, &line)).find(is_not_zero);
    let kind = match (&point, j.cmp(&IBig::ZERO)) {
        (None, _) => CubicKind::LineAndConic,
        (_, Ordering::Greater) => CubicKind::Crunode,
        (_, Ordering::Equal) => CubicKind::Cusp,
        (_, Ordering::Less) => CubicKind::Acnode,
    };
    (kind, point)
}
