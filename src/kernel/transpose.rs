//! Classifies cubics that are stored one after another, by transposing them into columns.

use super::classify_columns::classify_columns;
use super::cubic::Cubic;
use crate::segment::Classes;
use crate::simd::{MAX_WIDTH, Simd};

/// This many rows are transposed at a time, so that their columns (64 KiB) stay in the cache.
const CHUNK_ROWS: usize = 1024;

/// Classifies many cubic Bézier segments, exactly, on this thread and with the fastest instruction
/// set. Each class is the one that [`classify_cubic`](crate::classify_cubic) gives.
///
/// The cubics are copied into columns a few at a time. Coordinates that are in columns already need
/// no copy: give those to [`Segments`](crate::Segments).
///
/// ```
/// use cuspid::Shape;
///
/// let cubics = [
///     [[0.0, 0.0], [0.0, 50.0], [50.0, 100.0], [100.0, 100.0]],
///     [[0.0, 0.0], [100.0, 100.0], [0.0, 100.0], [100.0, 0.0]],
/// ];
/// assert_eq!(cuspid::classify_cubics(&cubics).shapes(), [Shape::Arch, Shape::Cusp]);
/// ```
pub fn classify_cubics(cubics: &[[[f64; 2]; 4]]) -> Classes {
    // The padding keeps the eight columns out of each other's cache sets.
    let stride = cubics.len().min(CHUNK_ROWS) + MAX_WIDTH;
    let mut buffer = vec![0.0; 8 * stride];
    let (simd, mut all, mut chunk_classes) =
        (Simd::default(), Classes::default(), Classes::default());
    all.reserve_for(cubics.len());
    for chunk in cubics.chunks(CHUNK_ROWS) {
        for (i, column) in buffer.chunks_exact_mut(stride).enumerate() {
            for (number, cubic) in column.iter_mut().zip(chunk) {
                *number = cubic.as_flattened()[i];
            }
        }
        let columns: [&[f64]; 8] = std::array::from_fn(|i| &buffer[i * stride..][..chunk.len()]);
        classify_columns::<Cubic, _, 8>(&columns, simd, &mut chunk_classes);
        all.curve.extend_from_slice(&chunk_classes.curve);
        all.shape.extend_from_slice(&chunk_classes.shape);
        all.t0.extend_from_slice(&chunk_classes.t0);
        all.t1.extend_from_slice(&chunk_classes.t1);
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classify_cubic;

    #[test]
    fn a_slice_of_any_length_gets_the_classes_of_its_cubics() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in [0, 1, 300, CHUNK_ROWS, CHUNK_ROWS + 1, 2 * CHUNK_ROWS + 700] {
            for unit in [1.0, 0.1] {
                let mut point = |()| [(); 2].map(|()| f64::from(rng.i8(-4..=4)) * unit);
                let cubics: Vec<_> = (0..len).map(|_| [(); 4].map(&mut point)).collect();
                let expected: Vec<_> = cubics.iter().copied().map(classify_cubic).collect();
                assert_eq!(Vec::from_iter(&classify_cubics(&cubics)), expected);
            }
        }
    }
}
