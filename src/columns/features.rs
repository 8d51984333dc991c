//! The group `features`.

use std::sync::Arc;

use arrow::array::{ArrayRef, ListArray, StringArray, StructArray};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use arrow::datatypes::{DataType, Field, FieldRef, Fields};

use super::arrays::number_field;
use super::{Context, Definition, cad};
use crate::kernel::measures;
use crate::segment::{MeasuredFeature, Shape};

pub(super) const DEFINITION: Definition =
    Definition { fields: || vec![Field::new("features", DataType::List(element()), true)], arrays };

const NUMBERS: [&str; 8] = ["t", "u", "x", "y", "size", "x3d", "y3d", "z3d"];

fn members() -> Fields {
    std::iter::once(Field::new("kind", DataType::Utf8, false))
        .chain(NUMBERS.map(number_field))
        .collect()
}

fn element() -> FieldRef {
    Arc::new(Field::new("element", DataType::Struct(members()), false))
}

fn arrays(context: &Context<'_>) -> Vec<ArrayRef> {
    let (batch, classes) = (context.batch, context.classes().view());
    let mut found: Vec<(usize, MeasuredFeature)> = Vec::new();
    for block in &batch.blocks {
        let segments = block.segments();
        for (index, row) in
            block.rows().enumerate().filter(|&(_, row)| classes.shape[row].has_features())
        {
            let (points, weights) = (segments.points(index), segments.weights(index));
            let features = measures::features_of(&points, weights.as_deref(), classes.at(row));
            let features = measures::measure(&points, weights.as_deref(), &features);
            found.extend(features.into_iter().map(|feature| (row, feature)));
        }
    }
    found.sort_by_key(|&(row, _)| row);

    let mut lengths = vec![0; batch.len];
    let mut kinds = Vec::new();
    let mut numbers = NUMBERS.map(|_| Vec::new());
    for (row, MeasuredFeature { feature, point: [x, y], size }) in found {
        let (kind, (t, u)) = (feature.name(), feature.parameters());
        let u = u.unwrap_or(f64::NAN);
        let [x3d, y3d, z3d] = cad::lift(batch, row, [x, y]);
        lengths[row] += 1;
        kinds.push(kind);
        numbers
            .iter_mut()
            .zip([t, u, x, y, size, x3d, y3d, z3d])
            .for_each(|(column, value)| column.push(value));
    }
    let mut columns = context.numbers(numbers.map(Into::into));
    columns.insert(0, Arc::new(StringArray::from(kinds)));
    let values = Arc::new(StructArray::new(members(), columns, None));
    let applies: NullBuffer = classes
        .shape
        .iter()
        .map(|shape| !matches!(shape, Shape::Spatial | Shape::Invalid))
        .collect();
    vec![Arc::new(ListArray::new(
        element(),
        OffsetBuffer::from_lengths(lengths),
        values,
        Some(applies),
    ))]
}
