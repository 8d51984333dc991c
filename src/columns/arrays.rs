//! The kinds of Arrow column that the groups share.

use std::sync::Arc;

use arrow::array::{Array, ArrayRef, DictionaryArray, Float64Array, PrimitiveArray};
use arrow::buffer::{BooleanBuffer, NullBuffer, ScalarBuffer};
use arrow::datatypes::{ArrowDictionaryKeyType, ArrowNativeType, DataType, Field};

use crate::simd::{LaneWork, Lanes, Mask, Simd};

pub(super) fn number_field(name: impl Into<String>) -> Field {
    Field::new(name, DataType::Float64, true)
}

pub(super) fn dictionary_field(name: &str, key: DataType, nullable: bool) -> Field {
    Field::new_dictionary(name, key, DataType::Utf8, nullable)
}

/// As `DictionaryArray::new`, whose check of the keys is not vectorised and costs half as much as
/// the kernel.
#[allow(unsafe_code)]
pub(super) fn dictionary<K>(keys: Vec<K::Native>, values: &ArrayRef) -> ArrayRef
where
    K: ArrowDictionaryKeyType<Native: Ord>,
{
    let zero = K::Native::default();
    let (least, most) =
        keys.iter().fold((zero, zero), |(low, high), &key| (low.min(key), high.max(key)));
    assert!(least == zero && most.as_usize() < values.len());
    // SAFETY: every key was just found to be an index into `values`.
    Arc::new(unsafe {
        DictionaryArray::<K>::new_unchecked(PrimitiveArray::new(keys.into(), None), values.clone())
    })
}

/// A column that is null wherever `values` is NaN.
pub(super) fn numbers(values: impl Into<ScalarBuffer<f64>>, simd: Simd) -> ArrayRef {
    let values = values.into();
    let mut words = vec![0; values.len().div_ceil(64)];
    simd.run(MarkNumbers { values: &values, words: &mut words });
    let nulls = NullBuffer::new(BooleanBuffer::new(words.into(), 0, values.len()));
    Arc::new(Float64Array::new(values, (nulls.null_count() > 0).then_some(nulls)))
}

struct MarkNumbers<'a> {
    values: &'a [f64],
    words: &'a mut [u64],
}

impl LaneWork for MarkNumbers<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let (whole, rest) = self.values.as_chunks::<64>();
        for (word, values) in self.words.iter_mut().zip(whole) {
            for offset in (0..64).step_by(L::WIDTH) {
                *word |= (L::load(token, &values[offset..]).is_number().bits() << offset).to_le();
            }
        }
        for (offset, value) in rest.iter().enumerate() {
            self.words[whole.len()] |= (u64::from(!value.is_nan()) << offset).to_le();
        }
    }
}
