//! The schema of an IPC file or stream.

use std::collections::HashSet;
use std::sync::Arc;

use arrow::datatypes::{DataType, Field, Schema, SchemaRef};
use arrow::ipc;
use arrow::ipc::convert::try_fb_to_schema;

use crate::batch::table::arrays::map_children;
use crate::error::{Error, Result};

pub(super) struct Columns {
    pub schema: SchemaRef,
    /// For each column, the numbers of the dictionaries that it uses.
    dictionaries: Vec<Vec<i64>>,
}

impl Columns {
    /// `find` gives the schema within a header or footer.
    pub fn read(
        bytes: &[u8],
        find: impl Fn(&[u8]) -> Result<Option<ipc::Schema<'_>>>,
    ) -> Result<Self> {
        let missing = || Error::input("its Arrow schema is missing");
        let stored = find(bytes)?.ok_or_else(missing)?;
        if !stored.endianness().equals_to_target_endianness() {
            return Err(Error::input("it was written with another byte order"));
        }
        let fields: Vec<ipc::Field> = stored.fields().into_iter().flatten().collect();

        // Polars writes integers of 128 bits, over which Arrow's parser refuses the whole schema.
        // It is shown a copy in which they have 64, and then they are declared as 16 bytes.
        let mut narrowed = bytes.to_vec();
        for integer in fields.iter().flat_map(|&field| family(field)).filter_map(wide_integer) {
            let table = integer._tab;
            narrowed[table.loc() + usize::from(table.vtable().get(ipc::Int::VT_BITWIDTH))] = 64;
        }
        let parsed = try_fb_to_schema(find(&narrowed)?.ok_or_else(missing)?)?;
        let widened = parsed.fields().iter().zip(&fields).map(|(field, &stored)| {
            Field::clone(field).with_data_type(widened(field.data_type(), stored))
        });
        let dictionaries = fields.iter().map(|&field| {
            family(field).iter().filter_map(|field| Some(field.dictionary()?.id())).collect()
        });
        Ok(Self {
            schema: Arc::new(Schema::new(widened.collect::<Vec<_>>())),
            dictionaries: dictionaries.collect(),
        })
    }

    /// The dictionaries that only columns outside `projection` use.
    pub fn unused_dictionaries(&self, projection: &[usize]) -> HashSet<i64> {
        let mut unused: HashSet<i64> = self.dictionaries.iter().flatten().copied().collect();
        for number in projection.iter().flat_map(|&column| &self.dictionaries[column]) {
            unused.remove(number);
        }
        unused
    }
}

/// A field and all those within it.
fn family(field: ipc::Field<'_>) -> Vec<ipc::Field<'_>> {
    let descendants = field.children().into_iter().flatten().flat_map(family);
    std::iter::once(field).chain(descendants).collect()
}

fn wide_integer(field: ipc::Field<'_>) -> Option<ipc::Int<'_>> {
    field.type_as_int().filter(|integer| integer.bitWidth() == 128)
}

fn widened(parsed: &DataType, stored: ipc::Field<'_>) -> DataType {
    let mut children = stored.children().into_iter().flatten();
    match parsed {
        DataType::Dictionary(keys, values) => {
            DataType::Dictionary(keys.clone(), Box::new(widened(values, stored)))
        }
        _ if wide_integer(stored).is_some() => DataType::FixedSizeBinary(16),
        _ => map_children(parsed, |child| match children.next() {
            Some(stored) => widened(child, stored),
            None => child.clone(),
        }),
    }
}
