//! NumPy arrays shaped (n, 4, 2) or (n, 8) for cubics, and (n, 3, 2) or (n, 6) for quadratics.

use std::ops::Range;
use std::sync::Arc;

use arrow::array::ArrowPrimitiveType;
use arrow::buffer::ScalarBuffer;
use arrow::datatypes::Float16Type;
use bytes::Bytes;
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::{Format, Input, PART_ROWS, Part, Parts};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::segment::{Batch, Block, Columns, Origin};

const MAGIC: &[u8] = b"\x93NUMPY";

/// A plain array's header takes 128 bytes; the parser recurses on the brackets of longer ones.
const HEADER_BYTES: usize = 1024;

pub(super) const FORMAT: Format = Format {
    extensions: &["npy"],
    recognises: |head| head.starts_with(MAGIC),
    open,
    ..Format::PLAIN
};

/// Reads the elements at `first`, `first + stride`, … as f64.
type Gather =
    fn(data: &[u8], first: usize, stride: usize, count: usize, big_endian: bool) -> Vec<f64>;

struct Array {
    data: Bytes,
    rows: usize,
    points: usize,
    /// In elements: between rows, between points, and between x and y.
    strides: [usize; 3],
    big_endian: bool,
    gather: Gather,
}

fn open(input: Input, _: &Options) -> Result<Parts> {
    let (header, data_start) = header(input.head())?;
    let shape = header.shape();
    let (rows, points) = match *shape {
        [rows, points @ (3 | 4), 2] => (rows as usize, points as usize),
        [rows, numbers @ (6 | 8)] => (rows as usize, numbers as usize / 2),
        _ => {
            return Err(Error::foreign(format!(
                "its shape is {shape:?}, not [n, 4, 2], [n, 8] or [n, 3, 2]"
            )));
        }
    };
    let not_numbers =
        || Error::foreign(format!("it holds {}, not real numbers", header.dtype().descr()));
    let DType::Plain(element) = header.dtype() else { return Err(not_numbers()) };
    let gather = gatherer(element.type_char(), element.size_field()).ok_or_else(not_numbers)?;

    let data = input.into_bytes()?.slice(data_start..);
    let row_bytes = 2 * points * element.size_field() as usize;
    let mismatch = (rows.checked_mul(row_bytes) != Some(data.len())).then(|| {
        let held = data.len() / row_bytes;
        Err(Error::input(format!("its header says {rows} rows, but it has the bytes of {held}")))
    });
    // Row by row, a file that is cut short still holds its first rows.
    let (rows, strides) = match (header.order(), shape.len()) {
        (Order::C, _) => (rows.min(data.len() / row_bytes), [2 * points, 2, 1]),
        (Order::Fortran, _) if mismatch.is_some() => (0, [0; 3]),
        (Order::Fortran, 2) => (rows, [1, 2 * rows, rows]),
        (Order::Fortran, _) => (rows, [1, rows, points * rows]),
    };
    let big_endian = element.endianness() == Endianness::Big;
    let array = Arc::new(Array { data, rows, points, strides, big_endian, gather });
    let parts = (0..rows).step_by(PART_ROWS).map(move |start| {
        let (array, rows) = (array.clone(), start..array.rows.min(start + PART_ROWS));
        let count = rows.len();
        Ok(Part::new((count * row_bytes) as u64, move || Ok(array.batch(rows).into()))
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
    fn batch(&self, rows: Range<usize>) -> Batch {
        let [row, point, axis] = self.strides;
        let column = |i: usize| -> ScalarBuffer<f64> {
            let first = rows.start * row + i / 2 * point + i % 2 * axis;
            (self.gather)(&self.data, first, row, rows.len(), self.big_endian).into()
        };
        Batch {
            len: rows.len(),
            blocks: vec![Block::whole(Columns::new((0..2 * self.points).map(column)))],
            origin: Origin::Table { first_row: rows.start as u64 },
            ..Batch::default()
        }
    }
}
