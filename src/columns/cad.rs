//! The group `cad`: where a span lies in its spline and in space.

use arrow::array::{ArrayRef, new_null_array};
use arrow::datatypes::{DataType, Field};

use super::arrays::number_field;
use super::{Context, Definition, source};
use crate::batch::{Batch, Origin};
use crate::segment::{Point, Point3};

pub(super) const DEFINITION: Definition = Definition { fields, arrays };

const NUMBERS: [&str; 6] = ["knot0", "knot1", "x3d", "y3d", "z3d", "accuracy"];

fn fields() -> Vec<Field> {
    NUMBERS
        .map(number_field)
        .into_iter()
        .chain([Field::new("unit", DataType::Utf8, true)])
        .collect()
}

fn arrays(context: &Context<'_>) -> Vec<ArrayRef> {
    let batch = context.batch;
    let mut numbers = NUMBERS.map(|_| vec![f64::NAN; batch.len]);
    for (rows, spline) in batch.splines() {
        let [x, y, _] = context.measures();
        for (row, &[from, to]) in rows.zip(&spline.spans) {
            let [x3d, y3d, z3d] = lift(batch, row, [x[row], y[row]]);
            for (column, value) in
                numbers.iter_mut().zip([from, to, x3d, y3d, z3d, spline.accuracy])
            {
                column[row] = value;
            }
        }
    }
    let mut columns = context.numbers(numbers.map(Into::into));
    columns.push(match &batch.origin {
        Origin::Outlines { .. } => {
            source::per_item(context, "unit", |item| item.spline.as_ref()?.unit.as_deref())
        }
        Origin::Table { .. } => new_null_array(&DataType::Utf8, batch.len),
    });
    columns
}

/// Converts a point of a row's plane to the file's own coordinates. They are NaN unless the row is
/// a span.
pub(super) fn lift(batch: &Batch, row: usize, point: Point) -> Point3 {
    let plane = batch.item_of(row).and_then(|item| item.spline.as_ref()?.plane);
    plane.map_or([f64::NAN; 3], |plane| plane.lift(point))
}
