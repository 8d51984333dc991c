//! The groups `points` and `weights`.

use arrow::array::ArrayRef;
use arrow::buffer::ScalarBuffer;

use super::arrays::number_field;
use super::{Context, Definition};
use crate::batch::Block;
use crate::batch::table::coordinate_name;

pub(super) const POINTS: Definition = Definition {
    fields: || (0..8).map(|index| number_field(coordinate_name(index))).collect(),
    arrays: |context| up_to_cubics::<8>(context, |block| block.coordinates.widened()),
};

pub(super) const WEIGHTS: Definition = Definition {
    fields: || (0..4).map(|index| number_field(format!("w{index}"))).collect(),
    arrays: |context| {
        up_to_cubics::<4>(context, |block| match block.weights.is_empty() {
            true => vec![vec![1.0; block.segments().len()].into(); block.degree() + 1],
            false => block.weights.clone(),
        })
    },
};

fn up_to_cubics<const N: usize>(
    context: &Context<'_>,
    columns: fn(&Block) -> Vec<ScalarBuffer<f64>>,
) -> Vec<ArrayRef> {
    let columns = |block: &Block| if block.degree() <= 3 { columns(block) } else { Vec::new() };
    context.numbers(context.batch.assemble::<_, N>(columns))
}
