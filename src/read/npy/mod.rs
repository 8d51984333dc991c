//! NumPy arrays shaped (n, points, 2) or (n, points, 3); also (n, 8) for cubics and (n, 6) for
//! quadratics.

mod header;
mod literal;

use std::ops::Range;
use std::sync::Arc;

use arrow::array::{ArrayRef, ArrowPrimitiveType, Float64Array, RecordBatch};
use arrow::datatypes::Float16Type;
use bytes::Bytes;

use self::header::{Element, Header, MAGIC};
use super::{Format, Input, PART_ROWS, Part, Parts, ReadOptions};
use crate::batch::Batch;
use crate::batch::table::Layout;
use crate::error::{Error, Result};
use crate::limits::DEGREE;

pub(super) const FORMAT: Format = Format {
    extensions: &["npy"],
    recognises: |head| head.starts_with(MAGIC),
    open,
    is_table: true,
    ..Format::PLAIN
};

/// Reads the elements at `first`, `first + stride`, … as f64.
type Gather =
    fn(data: &[u8], first: usize, stride: usize, count: usize, big_endian: bool) -> Vec<f64>;

struct Array {
    data: Bytes,
    rows: usize,
    points: usize,
    /// 2 in the plane, and 3 in space.
    axes: usize,
    /// In elements: between rows, between points, and between x and y.
    strides: [usize; 3],
    big_endian: bool,
    gather: Gather,
}

fn open(input: Input, _: &ReadOptions) -> Result<Parts> {
    let Header { descr, element, is_fortran, shape, data_start } = Header::parse(input.head())?;
    let (rows, points, axes) = match *shape.as_slice() {
        [rows, points, axes @ (2 | 3)] if (3..=DEGREE as u64 + 1).contains(&points) => {
            (rows as usize, points as usize, axes as usize)
        }
        [rows, numbers @ (6 | 8)] => (rows as usize, numbers as usize / 2, 2),
        _ => {
            return Err(Error::foreign(format!(
                "its shape is {shape:?}, not [n, points, 2] or [n, points, 3] for a degree from 2 \
                 to {DEGREE}, nor [n, 8] or [n, 6]"
            )));
        }
    };
    let not_numbers = || Error::foreign(format!("it holds {descr}, not real numbers"));
    let Element { kind, bytes, big_endian } = element.ok_or_else(not_numbers)?;
    let gather = gatherer(kind, bytes).ok_or_else(not_numbers)?;

    let data = input.into_bytes()?.slice(data_start..);
    let row_bytes = axes * points * bytes;
    let mismatch = (rows.checked_mul(row_bytes) != Some(data.len())).then(|| {
        let held = data.len() / row_bytes;
        Err(Error::input(format!("its header says {rows} rows, but it has the bytes of {held}")))
    });
    // Row by row, a file that is cut short still holds its first rows.
    let (rows, strides) = match (is_fortran, shape.len()) {
        (false, _) => (rows.min(data.len() / row_bytes), [axes * points, axes, 1]),
        (true, _) if mismatch.is_some() => (0, [0; 3]),
        (true, 2) => (rows, [1, 2 * rows, rows]),
        (true, _) => (rows, [1, rows, points * rows]),
    };
    let array = Arc::new(Array { data, rows, points, axes, strides, big_endian, gather });
    let parts = (0..rows).step_by(PART_ROWS).map(move |start| {
        let (array, rows) = (array.clone(), start..array.rows.min(start + PART_ROWS));
        let count = rows.len();
        Ok(Part::new((count * row_bytes) as u64, move || Ok(array.batch(rows)?.into()))
            .of_rows(count))
    });
    Ok(Box::new(parts.chain(mismatch)))
}

fn gatherer(kind: char, bytes: usize) -> Option<Gather> {
    type Half = <Float16Type as ArrowPrimitiveType>::Native;
    macro_rules! gather {
        ($type:ty, $widen:expr) => {
            |data, first, stride, count, big_endian| {
                let (elements, _) = data.as_chunks();
                let decode = |bytes| {
                    if big_endian {
                        <$type>::from_be_bytes(bytes)
                    } else {
                        <$type>::from_le_bytes(bytes)
                    }
                };
                (0..count).map(|row| decode(elements[first + row * stride])).map($widen).collect()
            }
        };
    }
    Some(match (kind, bytes) {
        ('f', 8) => gather!(f64, f64::from),
        ('f', 4) => gather!(f32, f64::from),
        ('f', 2) => gather!(Half, f64::from),
        ('i', 8) => gather!(i64, |value| value as f64),
        ('i', 4) => gather!(i32, f64::from),
        ('i', 2) => gather!(i16, f64::from),
        ('i', 1) => gather!(i8, f64::from),
        ('u', 8) => gather!(u64, |value| value as f64),
        ('u', 4) => gather!(u32, f64::from),
        ('u', 2) => gather!(u16, f64::from),
        ('u', 1) => gather!(u8, f64::from),
        _ => return None,
    })
}

impl Array {
    fn batch(&self, rows: Range<usize>) -> Result<Batch> {
        let [row_stride, point_stride, axis_stride] = self.strides;
        let columns = (0..self.points * self.axes).map(|index| {
            let (point, axis) = (index / self.axes, index % self.axes);
            let first = rows.start * row_stride + point * point_stride + axis * axis_stride;
            let values = (self.gather)(&self.data, first, row_stride, rows.len(), self.big_endian);
            let name = format!("{}{point}", ["x", "y", "z"][axis]);
            (name, Arc::new(Float64Array::from(values)) as ArrayRef)
        });
        let record = RecordBatch::try_from_iter(columns)?;
        Layout::of(record.schema_ref(), &[])?.batch(&record, rows.start as u64)
    }
}
