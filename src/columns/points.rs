//! The group `points`.

use arrow::array::ArrayRef;
use arrow::datatypes::Field;

use super::arrays::{number_field, numbers};
use super::{Context, Definition};
use crate::segment::Block;
use crate::table::coordinate_name;

pub(super) const DEFINITION: Definition = Definition { fields, arrays };

fn fields() -> Vec<Field> {
    (0..8).map(|index| number_field(coordinate_name(index))).collect()
}

fn arrays(context: &Context<'_>) -> Vec<ArrayRef> {
    let batch = context.batch;
    let column = |index: usize| {
        let has_it = |block: &&Block| (index / 2..=3).contains(&block.degree());
        if let Some(block) = batch.only_block().filter(has_it) {
            return block.coordinates.widened(index);
        }
        let mut column = vec![f64::NAN; batch.len];
        for block in batch.blocks.iter().filter(has_it) {
            block.scatter(&block.coordinates.widened(index), &mut column);
        }
        column.into()
    };
    (0..8).map(|index| numbers(column(index), context.simd)).collect()
}
