//! NumPy arrays shaped (n, points, 2) or (n, points, 3); also (n, 8) for cubics and (n, 6) for
//! quadratics.

use std::ops::Range;
use std::sync::Arc;

use arrow::array::{ArrayRef, ArrowPrimitiveType, Float64Array, RecordBatch};
use arrow::datatypes::Float16Type;
use bytes::Bytes;
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::{Format, Input, PART_ROWS, Part, Parts, ReadOptions};
use crate::batch::Batch;
use crate::batch::table::Layout;
use crate::error::{Error, Result};
use crate::limits::DEGREE;

const MAGIC: &[u8] = b"\x93NUMPY";

/// A plain array's header takes 128 bytes; the parser recurses on the brackets of longer ones.
const HEADER_BYTES: usize = 1024;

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
    let (header, data_start) = header(input.head())?;
    let shape = header.shape();
    let (rows, points, axes) = match *shape {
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
    let not_numbers =
        || Error::foreign(format!("it holds {}, not real numbers", header.dtype().descr()));
    let DType::Plain(element) = header.dtype() else { return Err(not_numbers()) };
    let gather = gatherer(element.type_char(), element.size_field()).ok_or_else(not_numbers)?;

    let data = input.into_bytes()?.slice(data_start..);
    let row_bytes = axes * points * element.size_field() as usize;
    let mismatch = (rows.checked_mul(row_bytes) != Some(data.len())).then(|| {
        let held = data.len() / row_bytes;
        Err(Error::input(format!("its header says {rows} rows, but it has the bytes of {held}")))
    });
    // Row by row, a file that is cut short still holds its first rows.
    let (rows, strides) = match (header.order(), shape.len()) {
        (Order::C, _) => (rows.min(data.len() / row_bytes), [axes * points, axes, 1]),
        (Order::Fortran, _) if mismatch.is_some() => (0, [0; 3]),
        (Order::Fortran, 2) => (rows, [1, 2 * rows, rows]),
        (Order::Fortran, _) => (rows, [1, rows, points * rows]),
    };
    let big_endian = element.endianness() == Endianness::Big;
    let array = Arc::new(Array { data, rows, points, axes, strides, big_endian, gather });
    let parts = (0..rows).step_by(PART_ROWS).map(move |start| {
        let (array, rows) = (array.clone(), start..array.rows.min(start + PART_ROWS));
        let count = rows.len();
        Ok(Part::new((count * row_bytes) as u64, move || Ok(array.batch(rows)?.into()))
            .of_rows(count))
    });
    Ok(Box::new(parts.chain(mismatch)))
}

/// The header, and where the data starts.
fn header(head: &[u8]) -> Result<(NpyHeader, usize)> {
    let end = match head.strip_prefix(MAGIC) {
        Some([1, _, a, b, ..]) => 10 + usize::from(u16::from_le_bytes([*a, *b])),
        Some([_, _, a, b, c, d, ..]) => 12 + u32::from_le_bytes([*a, *b, *c, *d]) as usize,
        _ => return Err(Error::input("not a NumPy array: it does not start like one")),
    };
    let has_field =
        |name: &[u8]| memchr::memmem::find(&head[..end.min(head.len())], name).is_some();
    if has_field(b"('x0',") && has_field(b"('y2',") {
        return Err(Error::input(
            "a structured array is not read; save numpy.lib.recfunctions.structured_to_unstructured of it",
        ));
    }
    let text = head.get(..end).filter(|_| end <= HEADER_BYTES);
    let text = text.filter(|text| text.iter().filter(|byte| b"([{".contains(byte)).count() <= 4);
    let text =
        text.ok_or_else(|| Error::foreign("its header is not that of a plain array of numbers"))?;
    // The parser multiplies the shape out without a check.
    if text.iter().filter(|byte| byte.is_ascii_digit()).count() > 19 {
        return Err(Error::input("its shape is too large to be real"));
    }
    let header = NpyHeader::from_reader(text).map_err(|error| {
        let cause = error.to_string();
        Error::input(cause.split(": ").next().unwrap_or(&cause)).at("header")
    })?;
    Ok((header, end))
}

fn gatherer(kind: TypeChar, size: u64) -> Option<Gather> {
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
    Some(match (kind, size) {
        (TypeChar::Float, 8) => gather!(f64, f64::from),
        (TypeChar::Float, 4) => gather!(f32, f64::from),
        (TypeChar::Float, 2) => gather!(Half, f64::from),
        (TypeChar::Int, 8) => gather!(i64, |value| value as f64),
        (TypeChar::Int, 4) => gather!(i32, f64::from),
        (TypeChar::Int, 2) => gather!(i16, f64::from),
        (TypeChar::Int, 1) => gather!(i8, f64::from),
        (TypeChar::Uint, 8) => gather!(u64, |value| value as f64),
        (TypeChar::Uint, 4) => gather!(u32, f64::from),
        (TypeChar::Uint, 2) => gather!(u16, f64::from),
        (TypeChar::Uint, 1) => gather!(u8, f64::from),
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
