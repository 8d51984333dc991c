//! The group `class`.

use std::sync::{Arc, LazyLock};

use arrow::array::{ArrayRef, StringArray};
use arrow::datatypes::{DataType, Field};
use wide::u8x16;

use super::arrays::{dictionary_field, named, number_field, with_nulls};
use super::{Classified, Context, Definition};
use crate::segment::{Curve, Shape};
use crate::simd::set_bits;

pub(super) const DEFINITION: Definition = Definition { fields, arrays };

static CURVES: LazyLock<ArrayRef> = LazyLock::new(|| names(Curve::ALL, Curve::name));
static SHAPES: LazyLock<ArrayRef> = LazyLock::new(|| names(Shape::ALL, Shape::name));

fn names<T: Copy>(values: &[T], name: fn(T) -> &'static str) -> ArrayRef {
    Arc::new(StringArray::from_iter_values(values.iter().copied().map(name)))
}

fn fields() -> Vec<Field> {
    vec![
        dictionary_field("curve", DataType::Int8, false),
        dictionary_field("shape", DataType::Int8, false),
        number_field("t0"),
        number_field("t1"),
    ]
}

fn arrays(context: &Context<'_>) -> Vec<ArrayRef> {
    let Classified { curve, shape, t0, t1, .. } = context.classes();
    let shapes: Vec<u8> = shape.iter().map(|&shape| shape as u8).collect();
    let [has_t0, has_t1] = mark_parameters(&shapes, [t0, t1]);
    vec![
        named(curve.iter().map(|&curve| curve as u8).collect(), &CURVES),
        named(shapes, &SHAPES),
        with_nulls(t0.clone(), has_t0),
        with_nulls(t1.clone(), has_t1),
    ]
}

/// Returns the bitmaps of the rows that have `t0`, and of those that have `t1`. Most rows are
/// arches or single inflections, whose shape already says which parameters they have. Reading that
/// one byte spares reading the sixteen bytes of both parameters to test them for NaN.
fn mark_parameters(shapes: &[u8], parameters: [&[f64]; 2]) -> [Vec<u64>; 2] {
    let words = shapes.chunks(64).enumerate().map(|(word, shapes)| {
        let (mut inflections, mut others) = (0, u64::MAX >> (64 - shapes.len()));
        for (i, &sixteen) in shapes.as_chunks::<16>().0.iter().enumerate() {
            let rows_of = |shape: Shape| {
                let equal = u8x16::from_array(sixteen).simd_eq(u8x16::splat(shape as u8));
                u64::from(equal.to_bitmask()) << (16 * i)
            };
            inflections |= rows_of(Shape::Inflection);
            others &= !(rows_of(Shape::Arch) | inflections);
        }
        let mut marks = [inflections, 0];
        for bit in set_bits(others) {
            for (marks, column) in marks.iter_mut().zip(parameters) {
                *marks |= u64::from(!column[64 * word + bit].is_nan()) << bit;
            }
        }
        (marks[0].to_le(), marks[1].to_le())
    });
    <(Vec<_>, Vec<_>)>::from_iter(words).into()
}
