//! Closed forms, each written once over the lane trait, beside its exact stage.

mod ball;
mod classify_columns;
pub(crate) mod conic;
mod cubic;
mod higher;
mod map_rows;
pub(crate) mod measures;
pub(crate) mod primitive;
mod quadratic;
mod rational;
mod stages;
mod twofold;

use classify_columns::classify_columns;
use cubic::Cubic;
use quadratic::Quadratic;
use rational::{RationalCubic, RationalQuadratic};
use stages::classify_one;

use crate::error::{Error, Result};
use crate::segment::{Class, ClassView, Classes, Segments, with_slices};
use crate::simd::Simd;

/// A kernel that derives `N` columns from segments and their classes. NaN stands for null.
pub(crate) type Derivation<const N: usize> =
    fn(&Segments<'_>, ClassView<'_>, Simd) -> [Vec<f64>; N];

/// Classifies one cubic Bézier segment, exactly. For many, [`Segments`] is several times as fast.
///
/// ```
/// use cuspid::{Curve, Shape};
///
/// let class = cuspid::classify_cubic([[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]);
/// assert_eq!((class.curve, class.shape, class.t0), (Curve::Cusp, Shape::Cusp, Some(0.5)));
/// ```
pub fn classify_cubic(points: [[f64; 2]; 4]) -> Class {
    classify_one::<Cubic, 8>(bytemuck::cast(points))
}

/// Classifies one quadratic Bézier segment, exactly.
pub fn classify_quadratic(points: [[f64; 2]; 3]) -> Class {
    classify_one::<Quadratic, 6>(bytemuck::cast(points))
}

/// Classifies one rational Bézier segment, exactly. Weights may be zero or negative; a segment that
/// passes through infinity is [`Invalid`](crate::Curve::Invalid).
///
/// ```
/// let class = cuspid::classify_rational(&[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], &[1.0, 1.0, 2.0])?;
/// assert_eq!(class.curve, cuspid::Curve::Ellipse);
/// # Ok::<(), cuspid::Error>(())
/// ```
///
/// # Errors
/// If the degree is not one that [`Segments`] takes, if there is not one weight for each point,
/// or if a segment above degree 3 is past the limit on exact work.
pub fn classify_rational(points: &[[f64; 2]], weights: &[f64]) -> Result<Class, Error> {
    let [coordinates, weights] =
        [points.as_flattened(), weights].map(|row| row.chunks(1).collect::<Vec<_>>());
    let classes = Segments::new(&coordinates)?.with_weights(&weights)?.classify();
    match classes.refused() {
        [] => Ok(classes.at(0)),
        _ => Err(Error::input("the segment is past the limit on exact work")),
    }
}

impl Segments<'_> {
    /// Classifies every segment, on this thread, with the fastest instruction set. Above degree 3,
    /// look at [`Classes::refused`].
    pub fn classify(&self) -> Classes {
        let mut classes = Classes::default();
        self.classify_into(Simd::default(), &mut classes);
        classes
    }

    /// As [`classify`](Self::classify), overwriting `classes` and reusing its memory.
    pub fn classify_into(&self, simd: Simd, classes: &mut Classes) {
        if self.degree() > 3 {
            classes.resize(self.len());
            for row in 0..self.len() {
                let answer = higher::analyse(&self.points(row), self.weights(row).as_deref());
                classes.refused.extend(answer.is_err().then_some(row));
                classes.set(row, answer.map_or(Class::INVALID, |(class, _)| class));
            }
            return;
        }
        if self.weights.is_some() {
            let numbers = self.numbers();
            let columns: Vec<&[f64]> = numbers.iter().map(|column| &**column).collect();
            return match self.degree() {
                2 => classify_columns::<RationalQuadratic, _, 9>(&columns, simd, classes),
                _ => classify_columns::<RationalCubic, _, 12>(&columns, simd, classes),
            };
        }
        with_slices!(&self.coordinates, columns => match self.degree() {
            2 => classify_columns::<Quadratic, _, 6>(columns, simd, classes),
            _ => classify_columns::<Cubic, _, 8>(columns, simd, classes),
        });
    }
}
