//! The kinds of Arrow column that the groups share.

use std::sync::Arc;

use arrow::array::{Array, ArrayRef, DictionaryArray, Float64Array, PrimitiveArray};
use arrow::buffer::{BooleanBuffer, Buffer, NullBuffer, ScalarBuffer};
use arrow::datatypes::{ArrowDictionaryKeyType, DataType, Field, Int8Type, Int32Type};

use crate::simd::{LaneWork, Lanes, Mask, Simd};

pub(super) fn number_field(name: impl Into<String>) -> Field {
    Field::new(name, DataType::Float64, true)
}

pub(super) fn dictionary_field(name: &str, key: DataType, nullable: bool) -> Field {
    Field::new_dictionary(name, key, DataType::Utf8, nullable)
}

/// Makes a dictionary column, in which each row has the name at its position in `names`.
pub(super) fn named(positions: Vec<u8>, names: &ArrayRef) -> ArrayRef {
    let most = positions.iter().fold(0, |most, &position| position.max(most));
    assert!(usize::from(most) < names.len().min(128));
    #[allow(unsafe_code)]
    // SAFETY: every key was just found to be an index into `names`.
    unsafe {
        dictionary::<Int8Type>(Buffer::from_vec(positions).into(), names)
    }
}

/// Makes a column with the same one of `names` in every row.
pub(super) fn repeated(position: usize, len: usize, names: &ArrayRef) -> ArrayRef {
    assert!(position < names.len().min(i32::MAX as usize));
    #[allow(unsafe_code)]
    // SAFETY: the one key was just found to be an index into `names`.
    unsafe {
        dictionary::<Int32Type>(vec![position as i32; len].into(), names)
    }
}

/// Makes a dictionary column without checking its keys. Arrow's own check is not vectorised, and
/// would cost as much as the kernel.
///
/// # Safety
/// Every key must be an index into `values`.
#[allow(unsafe_code)]
unsafe fn dictionary<K: ArrowDictionaryKeyType>(
    keys: ScalarBuffer<K::Native>,
    values: &ArrayRef,
) -> ArrayRef {
    let keys = PrimitiveArray::<K>::new(keys, None);
    // SAFETY: the caller promised that every key is an index into `values`.
    Arc::new(unsafe { DictionaryArray::new_unchecked(keys, values.clone()) })
}

/// Makes a column that is null wherever `values` is NaN.
pub(super) fn numbers(values: impl Into<ScalarBuffer<f64>>, simd: Simd) -> ArrayRef {
    let values = values.into();
    let mut words = vec![0; values.len().div_ceil(64)];
    simd.run(MarkNumbers { values: &values, words: &mut words });
    with_nulls(values, words)
}

/// Makes a column with the given nulls. `words` has a bit for each value that is not null, in
/// Arrow's order.
pub(super) fn with_nulls(values: ScalarBuffer<f64>, words: Vec<u64>) -> ArrayRef {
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
        let (full, rest) = self.values.as_chunks::<64>();
        for (word, values) in self.words.iter_mut().zip(full) {
            for offset in (0..64).step_by(L::WIDTH) {
                *word |= (L::load(token, &values[offset..]).is_number().bits() << offset).to_le();
            }
        }
        for (offset, value) in rest.iter().enumerate() {
            self.words[full.len()] |= (u64::from(!value.is_nan()) << offset).to_le();
        }
    }
}
