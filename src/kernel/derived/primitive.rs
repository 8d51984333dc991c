//! The map from a primitive cubic, in lanes.
//!
//! With P(t) = a t³ + b t² + c t + P0, tE = −B / 2A, q = b + 3 tE a and h = √(3|Δ|) / 2|A|, the
//! moving-line construction of Saito, Yamada and Yoshida, "Shape Analysis of Cubic Bézier Curves"
//! (2014), comes down to:
//!
//! | Curve    | Rows of M                  | t        |
//! |----------|----------------------------|----------|
//! | crunode  | h²q; √3 h³a; P(tE) + h²q   | tE + h u |
//! | acnode   | h²q; √3 h³a; P(tE) − h²q   | tE + h u |
//! | cusp     | q; √3 a; P(tE)             | tE + u   |
//! | explicit | P′(tI); a; P(tI)           | tI + u   |

use super::map_rows::{Formula, map_rows};
use super::{ClassView, is_polynomial};
use crate::algebra::Bezier;
use crate::algebra::primitive::{COLUMNS, Primitive, SQRT_3};
use crate::kernel::cubic::formulas::Quadratic;
use crate::kernel::cubic::powers::Powers;
use crate::kernel::numbers::ball;
use crate::kernel::stages::recompute_exactly;
use crate::segment::{Curve, Segments};
use crate::simd::{Lanes, Mask, Simd, each};

pub(crate) fn columns(
    segments: &Segments<'_>,
    classes: ClassView<'_>,
    simd: Simd,
) -> [Vec<f64>; 8] {
    let mut outputs = COLUMNS.map(|_| vec![f64::NAN; segments.len()]);
    let is_cubic = |row: usize| {
        matches!(classes.curve[row], Curve::Crunode | Curve::Cusp | Curve::Acnode | Curve::Explicit)
    };
    if segments.degree() > 3 {
        for row in (0..segments.len()).filter(|&row| is_cubic(row)) {
            let bezier =
                Bezier::from_floats(&segments.points(row), segments.weights(row).as_deref());
            let values = flatten(bezier.and_then(|bezier| bezier.primitive()));
            outputs.iter_mut().zip(values).for_each(|(output, value)| output[row] = value);
        }
    } else if segments.degree() == 3 {
        let numbers = segments.numbers();
        let inputs: Vec<&[f64]> = numbers.iter().map(|column| &**column).collect();
        let wanted = |row: usize| is_cubic(row) & is_polynomial(segments, row);
        map_rows::<Map, 8, 8>(&inputs, wanted, &mut outputs, simd);
    }
    outputs
}

struct Map;

impl Formula<8, 8> for Map {
    /// Lanes whose A and Δ are good to 2⁻³¹ have h³ good to 2⁻²⁸. B's radius is at most twice A's,
    /// so tE is good to 2⁻³⁰(1 + |tE|); and an A that is surely zero makes B and tI exact.
    #[inline(always)]
    fn apply<L: Lanes>(points: &[L; 8]) -> [L; 8] {
        let (legs, in_range) = ball::legs::<L, 8, 6>(points);
        let curvature = Quadratic::curvature(&legs);
        let (leading, discriminant) = (curvature.leading(), curvature.discriminant());
        let sure = in_range & leading.is_accurate() & discriminant.is_accurate();

        let (twice_a, delta) = (leading.value * 2.0, discriminant.value);
        let minus_b = curvature.a.value * 2.0 - curvature.b.value;
        let explicit = twice_a.is_zero();
        let unscaled = explicit | delta.is_zero();
        let inverse = delta.constant(1.0) / L::select(explicit, minus_b, twice_a);
        let center = L::select(explicit, curvature.a.value, minus_b) * inverse;
        let h = ((delta.abs() * 3.0).sqrt() * inverse.abs()).unless(unscaled, 1.0);
        let side = h.constant(1.0).unless(delta.above(0.0), -1.0).unless(unscaled, 0.0);

        let mut map = [h; 8];
        for axis in 0..2 {
            let powers = Powers::on_axis(points, axis);
            let Powers { a, b, c, .. } = powers;
            let q = b + a * center * 3.0;
            // The factors h come one at a time, because h² alone may underflow.
            map[axis] = q * h * h;
            map[2 + axis] = a * SQRT_3 * h * h * h;
            map[4 + axis] = powers.at(center) + side * map[axis];
            if explicit.any() {
                map[axis] = L::select(explicit, (q + b) * center + c, map[axis]);
                map[2 + axis] = L::select(explicit, a, map[2 + axis]);
            }
        }
        let rate = h.constant(1.0) / h;
        (map[6], map[7]) = (-center * rate, (-center + 1.0) * rate);
        // Adding zero turns −0 into 0.
        recompute_exactly(points, each!(i in 8 => map[i] + 0.0), !sure, exact)
    }
}

#[cold]
fn exact(points: [f64; 8]) -> [f64; 8] {
    flatten(Primitive::of_cubic(bytemuck::cast(points)))
}

fn flatten(primitive: Option<Primitive>) -> [f64; 8] {
    primitive.map_or([f64::NAN; 8], |primitive| {
        let [first, second, third] = primitive.matrix;
        bytemuck::cast([first, second, third, primitive.interval])
    })
}
