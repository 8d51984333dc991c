//! The map from a primitive cubic, against the paper's construction.

use cuspid::Curve;
use cuspid::algebra::{MovingLines, Primitive};

use crate::common::{blend, hard_rows, largest};

fn meet([a, b, c]: [f64; 3], [d, e, f]: [f64; 3]) -> [f64; 2] {
    [(b * f - c * e) / (a * e - b * d), (c * d - a * f) / (a * e - b * d)]
}

#[test]
fn the_matrix_is_what_the_moving_lines_construct() {
    let mut rng = fastrand::Rng::with_seed(9);
    let mut seen = std::collections::HashSet::new();
    for _ in 0..1500 {
        let points: [[f64; 2]; 4] = bytemuck::cast(hard_rows::lattice::<8>(&mut rng, 3));
        let Some(primitive) = Primitive::of_cubic(points) else {
            assert_eq!(MovingLines::of_cubic(points), None);
            continue;
        };
        seen.insert(primitive.curve as u8);
        let lines = MovingLines::of_cubic(points).unwrap();
        let cross = |s: f64, t: f64| meet(blend(&lines.linear, s), blend(&lines.quadratic, t));
        let close = |found: &[[f64; 2]], wanted: &[[f64; 2]]| {
            let (found, wanted) = (found.as_flattened(), wanted.as_flattened());
            let bound = 1e-7 * (1.0 + largest(wanted));
            assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < bound), "{points:?}");
        };
        close(&[cross(0.371, 0.371)], &[blend(&points, 0.371)]);

        let [u0, u1] = primitive.interval;
        let [te, tf] = [0.0, 1.0].map(|u| (u - u0) / (u1 - u0));
        let d = meet(lines.linear[0], lines.linear[1]);
        let step = |p: [f64; 2], q: [f64; 2], k: f64| [(q[0] - p[0]) * k, (q[1] - p[1]) * k];
        let root = 3f64.sqrt();
        let (references, factors) = match primitive.curve {
            Curve::Crunode => ([d, cross(te, te), cross(tf, te)], [-1.0, -root]),
            Curve::Cusp => ([d, cross(te, tf), cross(tf, tf)], [1.0, root]),
            Curve::Acnode => ([d, cross(te, tf), cross(tf, tf)], [0.5, root / 2.0]),
            _ => ([cross(te, te), cross(tf, te), cross(tf, tf)], [1.0, 1.0]),
        };
        close(&lines.reference_points, &references);
        let [p, q, r] = references;
        close(&primitive.matrix, &[step(p, q, factors[0]), step(q, r, factors[1]), p]);
    }
    assert_eq!(seen.len(), 4);
}
