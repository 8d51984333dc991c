//! Turns batches of segments into Arrow record batches, one file per group of columns.

mod arrays;
mod class;
mod counts;
mod points;
mod source;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use arrow::array::{ArrayRef, RecordBatch, StringArray};
use arrow::buffer::ScalarBuffer;
use arrow::datatypes::{Field, Schema, SchemaRef};

pub(crate) use counts::Counts;

use crate::error::{Error, Result};
use crate::names::named_enum;
use crate::options::Options;
use crate::segment::{Batch, Classes, Curve, Shape};
use crate::simd::Simd;
use crate::table::Layout;

/// The key and value, in the schema's metadata, that say which columns to expect.
const FORMAT_VERSION: (&str, &str) = ("cuspid.format", "1");

named_enum! {
    /// A group of output columns. What is not asked for is not computed.
    pub enum Group as "column group" {
        /// `file`, `item`, `contour`, `segment`, `degree`, `rational`, `variant`.
        Source = "source",
        /// `curve`, `shape`, `t0`, `t1`.
        Class = "class",
        /// `x0`, `y0`, … `x3`, `y3`.
        Points = "points",
    }
}

/// How a group's columns are declared and filled.
struct Definition {
    fields: fn() -> Vec<Field>,
    arrays: fn(&Context<'_>) -> Vec<ArrayRef>,
}

impl Group {
    fn definition(self) -> Definition {
        match self {
            Self::Source => source::DEFINITION,
            Self::Class => class::DEFINITION,
            Self::Points => points::DEFINITION,
        }
    }
}

/// A batch, with what several groups need of it.
struct Context<'a> {
    batch: &'a Batch,
    /// The batch's file, as an index into `files`.
    file: Option<usize>,
    files: &'a ArrayRef,
    simd: Simd,
    classes: OnceCell<Classified>,
}

/// [`Classes`], with the parameters in buffers that Arrow can share.
struct Classified {
    curve: Vec<Curve>,
    shape: Vec<Shape>,
    t0: ScalarBuffer<f64>,
    t1: ScalarBuffer<f64>,
}

impl Context<'_> {
    fn classes(&self) -> &Classified {
        self.classes.get_or_init(|| {
            let Classes { curve, shape, t0, t1 } = self.batch.classify(self.simd);
            Classified { curve, shape, t0: t0.into(), t1: t1.into() }
        })
    }
}

/// A batch's output.
pub(crate) struct Rows {
    pub record: RecordBatch,
    /// `None` if nothing asked for the classes.
    pub counts: Option<Counts>,
}

/// Makes record batches of one schema.
pub(crate) struct Tabulator {
    schema: SchemaRef,
    groups: Vec<Group>,
    /// One dictionary serves all batches: an IPC file cannot replace it, and some readers of
    /// Arrow cannot extend it.
    files: ArrayRef,
    simd: Simd,
}

impl Tabulator {
    pub fn new(options: &Options, files: Vec<String>) -> Result<Self> {
        let asked = Group::ALL.iter().filter(|group| options.columns.contains(group));
        let groups: Vec<Group> = asked.copied().collect();
        if groups.is_empty() {
            return Err(Error::usage("no column group was asked for"));
        }
        let fields: Vec<Field> = groups.iter().flat_map(|g| (g.definition().fields)()).collect();
        let metadata = HashMap::from([(FORMAT_VERSION.0.to_owned(), FORMAT_VERSION.1.to_owned())]);
        Ok(Self {
            schema: Arc::new(Schema::new_with_metadata(fields, metadata)),
            groups,
            files: Arc::new(StringArray::from(files)),
            simd: options.simd,
        })
    }

    pub fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }

    pub fn rows(&self, batch: &Batch, file: Option<usize>) -> Result<Rows> {
        let context =
            Context { batch, file, files: &self.files, simd: self.simd, classes: OnceCell::new() };
        let arrays = self.groups.iter().flat_map(|group| (group.definition().arrays)(&context));
        let record = RecordBatch::try_new(self.schema(), arrays.collect())?;
        Ok(Rows { record, counts: context.classes.get().map(|c| Counts::of(&c.curve, &c.shape)) })
    }
}

/// Classifies a table of control points, on this thread. Columns of `f64`, `f32`, `i32` or `i16`
/// without nulls are not copied.
///
/// The table needs the columns `x0 y0 x1 y1 x2 y2`, and `x3 y3` for cubics.
///
/// # Errors
/// If a column is missing or does not hold numbers.
pub fn classify_batch(table: &RecordBatch, options: &Options) -> Result<RecordBatch> {
    let batch = Layout::of(table.schema_ref(), &options.keep)?.batch(table, 0)?;
    Ok(Tabulator::new(options, Vec::new())?.rows(&batch, None)?.record)
}
