//! The group `class`.

use std::sync::{Arc, LazyLock};

use arrow::array::{ArrayRef, StringArray};
use arrow::datatypes::{DataType, Field, Int8Type};

use super::arrays::{dictionary, dictionary_field, number_field, numbers};
use super::{Classified, Context, Definition};
use crate::segment::{Curve, Shape};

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
    vec![
        dictionary::<Int8Type>(curve.iter().map(|&curve| curve as i8).collect(), &CURVES),
        dictionary::<Int8Type>(shape.iter().map(|&shape| shape as i8).collect(), &SHAPES),
        numbers(t0.clone(), context.simd),
        numbers(t1.clone(), context.simd),
    ]
}
