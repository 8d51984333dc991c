//! The groups that a kernel derives from the segments and their classes.

use super::Definition;
use super::arrays::number_field;
use crate::algebra;
use crate::kernel::derived::{conic, measures, primitive};

pub(super) const MEASURES: Definition = Definition {
    fields: || measures::COLUMNS.map(number_field).into(),
    arrays: |context| context.numbers(context.measures().clone()),
};

pub(super) const PRIMITIVE: Definition = Definition {
    fields: || algebra::primitive::COLUMNS.map(number_field).into(),
    arrays: |context| context.numbers(context.derive(primitive::columns)),
};

pub(super) const CONIC: Definition = Definition {
    fields: || conic::COLUMNS.map(number_field).into(),
    arrays: |context| context.numbers(context.derive(conic::columns)),
};
