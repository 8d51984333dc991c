//! The groups `points`, `weights` and `space`.

use arrow::array::ArrayRef;
use arrow::buffer::ScalarBuffer;

use super::arrays::number_field;
use super::{Context, Definition};
use crate::batch::table::coordinate_name;
use crate::batch::{Block, Space};

pub(super) const POINTS: Definition = Definition {
    fields: || (0..8).map(|index| number_field(coordinate_name(index))).collect(),
    arrays: |context| {
        up_to_cubics::<8>(context, |block| match &block.space {
            Space::Points(columns) if block.spatial && context.has_space => {
                columns.chunks(3).flat_map(|xyz| xyz[..2].to_vec()).collect()
            }
            _ => block.coordinates.widened(),
        })
    },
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

pub(super) const SPACE: Definition = Definition {
    fields: || {
        let in_file =
            (0..4).flat_map(|point| ["x", "y", "z"].map(|axis| format!("{axis}3d{point}")));
        (0..4).map(|point| format!("z{point}")).chain(in_file).map(number_field).collect()
    },
    arrays: |context| {
        [up_to_cubics::<4>(context, heights), up_to_cubics::<12>(context, in_file)].concat()
    },
};

/// The z that go with the x and y of `points`. A row in a plane of its own has none.
fn heights(block: &Block) -> Vec<ScalarBuffer<f64>> {
    match &block.space {
        Space::Level(z) => vec![z.clone(); block.degree() + 1],
        Space::Points(columns) if block.spatial => {
            columns.chunks(3).map(|xyz| xyz[2].clone()).collect()
        }
        _ => Vec::new(),
    }
}

fn in_file(block: &Block) -> Vec<ScalarBuffer<f64>> {
    match &block.space {
        Space::Unknown => Vec::new(),
        Space::Level(z) => block
            .coordinates
            .widened()
            .chunks(2)
            .flat_map(|xy| [&xy[0], &xy[1], z].map(Clone::clone))
            .collect(),
        Space::Points(columns) => columns.clone(),
    }
}

fn up_to_cubics<const N: usize>(
    context: &Context<'_>,
    columns: impl Fn(&Block) -> Vec<ScalarBuffer<f64>>,
) -> Vec<ArrayRef> {
    let columns = |block: &Block| if block.degree() <= 3 { columns(block) } else { Vec::new() };
    context.numbers(context.batch.assemble::<_, N>(columns))
}
