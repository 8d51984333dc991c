//! The group `class`.

use std::sync::{Arc, LazyLock};

use arrow::array::{ArrayRef, Int8Array, Int8DictionaryArray, StringArray};
use arrow::datatypes::{DataType, Field};

use super::arrays::{dictionary_field, number_field, numbers};
use super::{Context, Definition};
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
    let classes = context.classes();
    let encoded = |keys: Vec<i8>, names: &ArrayRef| -> ArrayRef {
        Arc::new(Int8DictionaryArray::new(Int8Array::from(keys), names.clone()))
    };
    vec![
        encoded(classes.curve.iter().map(|&curve| curve as i8).collect(), &CURVES),
        encoded(classes.shape.iter().map(|&shape| shape as i8).collect(), &SHAPES),
        numbers(classes.t0.clone(), context.simd),
        numbers(classes.t1.clone(), context.simd),
    ]
}
