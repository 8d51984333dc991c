//! The group `curvature`.

use super::Definition;
use super::arrays::number_field;
use crate::kernel::curvature::COLUMNS;

pub(super) const DEFINITION: Definition = Definition {
    fields: || COLUMNS.map(number_field).into(),
    arrays: |context| {
        let classes = context.classes();
        context.numbers(context.batch.curvature(&classes.shape, &classes.t0, context.simd))
    },
};
