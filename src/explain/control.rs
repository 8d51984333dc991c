//! Control points as they were typed.

use std::fmt;

use dashu_ratio::RBig;

use crate::algebra::Bezier;
use crate::error::{Error, Result};
use crate::exact::{IBig, Poly};
use crate::limits::DEGREE;
use crate::parse;
use crate::words::decimal;

pub(super) type ExactPoint = [RBig; 2];

#[derive(Clone, Debug)]
pub(super) struct Control {
    pub bezier: Bezier,
    /// `None` for a homogeneous point of weight zero.
    pub cartesian: Vec<Option<ExactPoint>>,
    /// (wx, wy, w).
    pub points: Vec<[RBig; 3]>,
}

impl Control {
    pub fn weighted(points: &str, weights: Option<&str>) -> Result<Self> {
        let cartesian = control_points::<2>(points)?;
        let weights = match weights {
            Some(text) => parse::numbers(text).map_err(|error| error.at("weights"))?,
            None => vec![RBig::ONE; cartesian.len()],
        };
        if weights.len() != cartesian.len() {
            let (wanted, found) = (cartesian.len(), weights.len());
            return Err(Error::usage(format!(
                "{wanted} points need {wanted} weights, not {found}"
            )));
        }
        let points: Vec<_> =
            cartesian.iter().zip(weights).map(|([x, y], w)| [x * &w, y * &w, w]).collect();
        Ok(Self {
            bezier: integral(&points),
            cartesian: cartesian.into_iter().map(Some).collect(),
            points,
        })
    }

    pub fn homogeneous(points: &str) -> Result<Self> {
        let points = control_points::<3>(points)?;
        Ok(Self {
            bezier: integral(&points),
            cartesian: points.iter().map(project).collect(),
            points,
        })
    }

    /// Whether the weights differ.
    pub fn is_rational(&self) -> bool {
        self.points.iter().any(|point| point[2] != self.points[0][2])
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |values: &mut dyn Iterator<Item = &RBig>| {
            values.map(spelled).collect::<Vec<_>>().join(", ")
        };
        let points =
            self.cartesian.iter().zip(&self.points).map(|(projected, point)| match projected {
                Some(projected) => format!("({})", listed(&mut projected.iter())),
                None => format!("direction ({})", listed(&mut point[..2].iter())),
            });
        f.write_str(&points.collect::<Vec<_>>().join(" "))?;
        if self.is_rational() {
            write!(f, ", weights {}", listed(&mut self.points.iter().map(|point| &point[2])))?;
        }
        Ok(())
    }
}

/// Writes a number to twelve digits, even beyond the range of f64.
fn spelled(value: &RBig) -> String {
    let (mut scaled, mut exponent, step) = (value.clone(), 0, RBig::from(IBig::from(10).pow(100)));
    while !scaled.is_zero() && !float(&scaled).is_normal() {
        let large = float(&scaled).is_infinite();
        (scaled, exponent) =
            if large { (scaled / &step, exponent + 100) } else { (scaled * &step, exponent - 100) };
    }
    let text = decimal(float(&scaled), 12);
    match text.split_once('e').map(|(digits, power)| (digits, power.parse::<i32>())) {
        Some((digits, Ok(power))) => format!("{digits}e{}", power + exponent),
        _ => text,
    }
}

fn control_points<const N: usize>(text: &str) -> Result<Vec<[RBig; N]>> {
    let points = parse::points(text).map_err(|error| error.at("points"))?;
    match points.len() - 1 {
        0 => Err(Error::usage("a segment needs at least 2 points")),
        1..=DEGREE => Ok(points),
        degree => Err(Error::input(format!(
            "{} points make degree {degree}, and explain goes up to degree {DEGREE}",
            points.len()
        ))),
    }
}

/// The same segment, with every denominator cleared.
pub(super) fn integral(points: &[[RBig; 3]]) -> Bezier {
    let widen = |scale: IBig, value: &RBig| (value * &scale).denominator() * scale;
    let scale = points.as_flattened().iter().fold(IBig::ONE, widen);
    let integers =
        |point: &[RBig; 3]| point.each_ref().map(|value| (value * &scale).into_parts().0);
    Bezier { points: points.iter().map(integers).collect() }
}

/// `None` at infinity.
pub(super) fn project([x, y, w]: &[RBig; 3]) -> Option<ExactPoint> {
    (!w.is_zero()).then(|| [x / w, y / w])
}

/// The nearest f64; zero or infinite beyond their range.
pub(super) fn float(value: &RBig) -> f64 {
    value.to_f64().value()
}

/// The point at `t`, from X(t), Y(t) and W(t). `None` at a pole.
pub(super) fn point_at(curve: &[Poly; 3], t: f64) -> Option<ExactPoint> {
    let t = RBig::try_from(t).ok()?;
    project(
        &curve
            .each_ref()
            .map(|poly| poly.coefficients().iter().rev().fold(RBig::ZERO, |sum, c| sum * &t + c)),
    )
}
