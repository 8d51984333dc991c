//! The singular points of an implicit curve, in the entire complex projective plane.

use super::check_size;
use super::solve::{Chart, Cluster, in_order, small_integers};
use crate::algebra::ImplicitCurve;
use crate::error::{Error, Result};
use crate::exact::{Bivariate, Poly, Root};
use crate::names::named_enum;

named_enum! {
    /// What a curve looks like at a real singular point.
    pub enum SingularityKind as "kind of singular point" {
        /// Two real branches cross.
        Crunode = "crunode",
        /// Two complex branches cross, so the point is isolated.
        Acnode = "acnode",
        /// Like y² = x³.
        Cusp = "cusp",
        /// Two branches, real or not, touch: like y² = ±x⁴, or closer.
        Tacnode = "tacnode",
        /// Like y² = x⁵, or sharper.
        HigherCusp = "higher_cusp",
        /// Three or more branches with distinct tangents.
        OrdinaryMultiple = "ordinary_multiple",
        /// Multiplicity three or more, with a repeated tangent.
        NonOrdinaryMultiple = "non_ordinary_multiple",
    }
}

/// A real singular point of an implicit curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImplicitSingularPoint {
    /// (x, y, 1), or (x, y, 0) at infinity with the larger coordinate 1.
    pub point: [f64; 3],
    /// What the curve looks like there.
    pub kind: SingularityKind,
    /// How often a general line through it meets the curve there.
    pub multiplicity: usize,
    /// Its Milnor number.
    pub milnor: usize,
    /// The unit directions of the real tangents at a finite double point; otherwise empty.
    pub tangents: Vec<[f64; 2]>,
}

/// All singular points of an implicit curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImplicitSingularities {
    /// The real ones, by x and then y.
    pub real_points: Vec<ImplicitSingularPoint>,
    /// How many are not real.
    pub non_real_points: usize,
}

/// Singular points that are alike.
pub(super) struct Family {
    pub cluster: Cluster,
    pub multiplicity: usize,
    pub milnor: usize,
    /// f_xy² − f_xx f_yy in the chart, at nodes: positive where the tangents are real.
    spread: Poly,
}

/// `None` if `f` has a repeated component, all of whose points are singular.
pub(super) fn families(f: &Bivariate) -> Result<Option<Vec<Family>>> {
    check_size(f, f)?;
    let n = f.degree();
    // If the line at infinity meets the curve in n distinct points, none of them is singular.
    let top =
        |f: &Bivariate| Poly::new((0..=n).map(|j| f.row(j).coefficient(n - j).clone()).collect());
    let is_transversal = |chart: &Chart| {
        let top = top(&chart.carry(f));
        top.degree() + 1 >= n && !top.is_zero() && top.gcd(&top.derivative()).degree() == 0
    };
    let (content, rest) = f.split_content();
    if content.gcd(&content.derivative()).degree() > 0
        || (rest.degree() > 0 && rest.eliminate_y(&rest.by_y()).0.is_zero())
    {
        return Ok(None);
    }
    let squares = (1..).flat_map(|side| {
        small_integers()
            .take(side)
            .flat_map(move |a| small_integers().take(side).map(move |b| [a, b]))
    });
    let mut lines = squares.map(|tilt| Chart { shear: 0, tilt });
    let tilt = lines.find(is_transversal).map_or([0; 2], |chart| chart.tilt);
    let mut charts = small_integers().map(|shear| Chart { shear, tilt });
    let solved = charts.find_map(|chart| {
        let moved = chart.carry(f);
        let slope = Some(moved.by_y()).filter(|slope| !slope.is_zero())?;
        Some((chart, chart.solve(&moved, &slope)?, moved))
    });
    let Some((chart, clusters, moved)) = solved else { return Ok(None) };

    let mut families = Vec::new();
    for cluster in clusters.into_iter().filter(|cluster| cluster.multiplicity > cluster.contact) {
        // Teissier's lemma: f meets f_y μ + (f · vertical line) − 1 times.
        let milnor = cluster.multiplicity - cluster.contact;
        let local = Cluster { point: chart.to_new(&cluster.point), ..cluster.clone() };
        let mut derivatives = vec![moved.by_x(), moved.by_y()];
        let mut left = cluster.roots.clone();
        for multiplicity in 2..=n {
            derivatives = derivatives
                .iter()
                .map(Bivariate::by_x)
                .chain(derivatives.last().map(Bivariate::by_y))
                .collect();
            let at_points = |index: usize| local.value_of(&derivatives[index], n - multiplicity);
            // A point of multiplicity r + 1 has μ ≥ r².
            let higher = match milnor >= multiplicity * multiplicity {
                true => {
                    (0..derivatives.len()).fold(left.clone(), |common, i| common.gcd(&at_points(i)))
                }
                false => Poly::constant(1),
            };
            let roots = std::mem::replace(&mut left, higher).without(&left);
            if roots.degree() > 0 {
                let spread = if milnor == 1 {
                    &at_points(1).power(2) - &(&at_points(0) * &at_points(2))
                } else {
                    Poly::ZERO
                };
                families.push(Family {
                    cluster: Cluster { roots, ..cluster.clone() },
                    multiplicity,
                    milnor,
                    spread,
                });
            }
            if left.degree() == 0 {
                break;
            }
        }
    }
    Ok(Some(families))
}

impl Family {
    fn is_ordinary(&self) -> bool {
        self.milnor == (self.multiplicity - 1).pow(2)
    }

    fn describe(&self, f: &Bivariate, mut root: Root) -> ImplicitSingularPoint {
        let Self { multiplicity, milnor, .. } = *self;
        let kind = match (multiplicity, milnor) {
            (2, 1) if root.sign_of(&self.spread).is_gt() => SingularityKind::Crunode,
            (2, 1) => SingularityKind::Acnode,
            (2, 2) => SingularityKind::Cusp,
            (2, _) if milnor % 2 == 1 => SingularityKind::Tacnode,
            (2, _) => SingularityKind::HigherCusp,
            _ if self.is_ordinary() => SingularityKind::OrdinaryMultiple,
            _ => SingularityKind::NonOrdinaryMultiple,
        };
        let point = self.cluster.point_at(&mut root);
        let has_tangents = multiplicity == 2 && point[2] != 0.0 && kind != SingularityKind::Acnode;
        let tangents = if has_tangents { self.tangents(f, &mut root) } else { Vec::new() };
        ImplicitSingularPoint { point, kind, multiplicity, milnor, tangents }
    }

    /// The directions on which f_xx x² + 2 f_xy xy + f_yy y² vanishes.
    fn tangents(&self, f: &Bivariate, root: &mut Root) -> Vec<[f64; 2]> {
        let [a, b, c] = [f.by_x().by_x(), f.by_x().by_y(), f.by_y().by_y()]
            .map(|d| self.cluster.value_of(&d, f.degree() - 2));
        let norm = &(&a.power(2) + &b.power(2)) + &c.power(2);
        let spread = root.ratio(&(&b.power(2) - &(&a * &c)), &norm).unwrap_or(0.0).sqrt();
        let [a, b, c] = [a, b, c].map(|value| {
            root.ratio(&value.power(2), &norm).unwrap_or(0.0).sqrt()
                * f64::from(root.sign_of(&value) as i8)
        });
        let q = -(b + spread.copysign(b));
        let directions = [[q, a], [c, q]].into_iter().filter(|&direction| direction != [0.0; 2]);
        let unit = |[x, y]: [f64; 2]| {
            [x, y].map(|v| v / libm::hypot(x, y).copysign(if x == 0.0 { y } else { x }) + 0.0)
        };
        directions.take(if self.milnor == 1 { 2 } else { 1 }).map(unit).collect()
    }
}

impl ImplicitCurve {
    /// Every singular point, those at infinity included.
    ///
    /// # Errors
    /// If a component is repeated, or the curve is past the limit on elimination.
    pub fn singular_points(&self) -> Result<ImplicitSingularities, Error> {
        let families = families(&self.polynomial)?;
        let families = families.ok_or_else(|| {
            Error::usage("a component is repeated, so all its points are singular")
        })?;
        let mut real_points = Vec::new();
        for family in &families {
            let roots = family.cluster.roots.real_roots().into_iter();
            real_points.extend(roots.map(|(root, _)| family.describe(&self.polynomial, root)));
        }
        real_points.sort_by(|p, q| in_order(&p.point, &q.point));
        let all: usize = families.iter().map(|family| family.cluster.roots.degree()).sum();
        Ok(ImplicitSingularities { non_real_points: all - real_points.len(), real_points })
    }
}
