//! The group `curvature`.

use super::Definition;
use super::arrays::number_field;
use crate::kernel::curvature::COLUMNS;

pub(super) const DEFINITION: Definition = Definition {
    fields: || COLUMNS.map(number_field).into(),
    arrays: |context| {
        context.numbers(context.batch.curvature(context.classes().view(), context.simd))
    },
};
