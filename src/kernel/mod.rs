//! The kernels classify and measure segments. Each writes its formulas once, over the lane trait,
//! and has an exact stage for the rows that rounding leaves in doubt. `stages.rs` is the file to
//! read first, and then `classify_columns.rs` and `cubic/`.

mod classify_columns;
mod cubic;
#[cfg(feature = "arrow")]
pub(crate) mod curvature;
#[cfg(feature = "arrow")]
pub(crate) mod derived;
mod forms;
mod higher;
pub(crate) mod measures;
mod numbers;
mod quadratic;
mod rational;
#[cfg(feature = "audit")]
pub(crate) mod spatial;
mod stages;
mod tile;
mod transpose;

use classify_columns::classify_columns;
use cubic::Cubic;
use quadratic::Quadratic;
use rational::{RationalCubic, RationalQuadratic};
use stages::classify_one;
pub use transpose::classify_cubics;

use crate::error::{Error, Result};
use crate::segment::{Class, Classes, MeasuredFeature, Segments, with_slices};
use crate::simd::Simd;

/// Classifies one cubic Bézier segment, exactly. For many, use [`classify_cubics`] or [`Segments`],
/// which work in vectors.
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
    let classes = one_segment(points, Some(weights))?.classify();
    match classes.refused() {
        [] => Ok(classes.at(0)),
        _ => Err(Error::input("the segment is past the limit on exact work")),
    }
}

/// Returns every inflection, cusp and crossing of one Bézier segment, by ascending parameter, each
/// with its point and size. Without `weights` the segment is polynomial. A segment that is
/// [`Invalid`](crate::Shape::Invalid) has no features.
///
/// This is how to look into a [`Shape::Multiple`](crate::Shape::Multiple), and how to tell a
/// feature that shows from one that is too small to see.
///
/// ```
/// use cuspid::Feature;
///
/// let cusp = [[0.0, 0.0], [8.0, 4.0], [0.0, 4.0], [8.0, 0.0]];
/// let found = cuspid::measure_features(&cusp, None)?;
/// assert_eq!(found.len(), 1);
/// assert_eq!(found[0].feature, Feature::Reversal(0.5));
/// assert_eq!((found[0].point, found[0].size), ([4.0, 3.0], 5.0));
/// # Ok::<(), cuspid::Error>(())
/// ```
///
/// # Errors
/// If the degree is not one that [`Segments`] takes, if there is not one weight for each point,
/// or if a segment above degree 3 is past the limit on exact work.
pub fn measure_features(
    points: &[[f64; 2]],
    weights: Option<&[f64]>,
) -> Result<Vec<MeasuredFeature>, Error> {
    let segment = one_segment(points, weights)?;
    let features = match segment.degree() {
        ..=3 => measures::features_of(points, weights, segment.classify().at(0)),
        _ => higher::analyse(points, weights)?.1,
    };
    Ok(if features.is_empty() { Vec::new() } else { measures::measure(points, weights, &features) })
}

/// Checks a segment's degree and weights, and views it as columns of one row.
fn one_segment<'a>(points: &'a [[f64; 2]], weights: Option<&'a [f64]>) -> Result<Segments<'a>> {
    let columns = |row: &'a [f64]| row.chunks(1).collect::<Vec<_>>();
    let segment = Segments::new(&columns(points.as_flattened()))?;
    match weights {
        Some(weights) => segment.with_weights(&columns(weights)),
        None => Ok(segment),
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

    /// Does what [`classify`](Self::classify) does, but overwrites `classes` and reuses its memory.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ErrorKind, Feature, Shape};

    #[test]
    fn a_multiple_segment_gives_up_its_features() {
        // The segment runs along x = 3·T₄(2t − 1), which turns three times.
        let points = [3.0, -21.0, 35.0, -21.0, 3.0].map(|x| [x, 7.0]);
        assert_eq!(classify_rational(&points, &[1.0; 5]).unwrap().shape, Shape::Multiple);
        let found = measure_features(&points, None).unwrap();
        assert_eq!(found.len(), 3);
        assert_eq!(found[1].feature, Feature::Reversal(0.5));
        for (found, x) in found.iter().zip([-3.0, 3.0, -3.0]) {
            assert!((found.point[0] - x).abs() < 1e-9 && (found.size - 6.0).abs() < 1e-9);
        }
    }

    #[test]
    fn an_arch_or_an_invalid_segment_has_no_features() {
        let arch = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        for weights in [None, Some(&[1.0, 1.0, 2.0][..]), Some(&[1.0, -3.0, 1.0]), Some(&[0.0; 3])]
        {
            assert_eq!(measure_features(&arch, weights), Ok(Vec::new()));
        }
        for count in [3, 4, 5] {
            assert_eq!(measure_features(&vec![[f64::NAN, 0.0]; count], None), Ok(Vec::new()));
        }
    }

    #[test]
    fn features_need_a_degree_and_a_weight_for_each_point() {
        for (count, weights) in [(0, None), (2, None), (27, None), (4, Some(&[1.0; 3][..]))] {
            let error = measure_features(&vec![[0.0; 2]; count], weights).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Usage);
        }
    }
}
