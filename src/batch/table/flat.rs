//! Tables with one column for each number: `x0 y0 x1 …`, and perhaps `z0 …` and `w0 …`.

use arrow::array::{Array, ArrayRef, AsArray, RecordBatch};
use arrow::buffer::{NullBuffer, ScalarBuffer};
use arrow::datatypes::{
    ArrowPrimitiveType, Float32Type, Float64Type, Int16Type, Int32Type, Schema,
};

use super::Layout;
use super::arrays::{widen, widen_all};
use super::names::{coordinate_name, find_all, find_column};
use super::row::push_segment;
use crate::batch::{Block, BlockBuilder, Columns, Space};
use crate::error::{Error, Result};
use crate::limits;
use crate::segment::{Coordinate, are_uniform};

#[derive(Clone, Debug)]
pub(super) struct Flat {
    coordinates: Vec<usize>,
    /// The z of each point, or none.
    heights: Vec<usize>,
    /// One for each point, or none.
    weights: Vec<usize>,
    /// The name of the only z column, which therefore means something else.
    pub lone_height: Option<String>,
}

impl Flat {
    pub fn of(schema: &Schema) -> Result<Self> {
        let has = |name: String| !matches!(find_column(schema, &name), Ok(None));
        let has_point =
            |point: &usize| has(coordinate_name(2 * point)) || has(coordinate_name(2 * point + 1));
        if !(0..4).any(|point| has_point(&point)) {
            return Err(Error::foreign(
                "no point columns: a table needs x0 y0 x1 y1 x2 y2, and x3 y3 for cubics",
            ));
        }
        let points = 3 + (3..=limits::DEGREE + 1).take_while(has_point).count();
        if points > limits::DEGREE + 1 {
            return Err(Error::input(past_highest_degree()));
        }
        if let Some(stray) = (points..=limits::DEGREE).find(has_point) {
            return Err(Error::input(format!(
                "it has a column for point {stray}, but no x{points} or y{points}"
            )));
        }
        // A table of boxes or lines (x0 y0 x1 y1) is someone else's, not a damaged one of ours.
        let coordinates = find_all(schema, (0..2 * points).map(coordinate_name), 5)?;
        let all_or_none = |letter: char| {
            let names = (0..points).map(|point| format!("{letter}{point}"));
            if names.clone().any(has) { find_all(schema, names, 0) } else { Ok(Vec::new()) }
        };
        let mut heights = (0..points).map(|point| format!("z{point}")).filter(|z| has(z.clone()));
        let lone_height = heights.next().filter(|_| heights.next().is_none());
        let heights = if lone_height.is_some() { Vec::new() } else { all_or_none('z')? };
        Ok(Self { coordinates, heights, weights: all_or_none('w')?, lone_height })
    }

    pub fn columns(&self) -> Vec<usize> {
        [&self.coordinates[..], &self.heights, &self.weights].concat()
    }

    pub fn blocks(&self, record: &RecordBatch, layout: &Layout) -> Result<Vec<Block>> {
        match self.whole_block(record, layout)? {
            Some(block) => Ok(vec![block]),
            None => self.sorted_rows(record, layout),
        }
    }

    /// The columns as one block, if its kernel gives each row what it would get alone.
    fn whole_block(&self, record: &RecordBatch, layout: &Layout) -> Result<Option<Block>> {
        let has_nulls = |&index: &usize| record.column(index).logical_null_count() > 0;
        let may_lack_points =
            self.coordinates.len() > 6 && self.coordinates.last().is_some_and(has_nulls);
        if may_lack_points || self.weights.iter().any(has_nulls) {
            return Ok(None);
        }
        if let Some(flags) = layout.rational.filter(|_| self.weights.is_empty())
            && widen(record.column(flags))?.contains(&1.0)
        {
            return Ok(None);
        }
        let weights = widen_all(record, &self.weights)?;
        let Some(rational) = are_all_rational(&weights) else { return Ok(None) };
        let heights = widen_all(record, &self.heights)?;
        if !are_all_level(&heights) {
            return Ok(None);
        }
        let columns: Vec<&ArrayRef> = self.coordinates.iter().map(|&i| record.column(i)).collect();
        let coordinates = match borrow(&columns) {
            Some(coordinates) => coordinates,
            None => Columns::new(widen_all(record, &self.coordinates)?),
        };
        let space = heights.into_iter().next().map_or(Space::Unknown, Space::Level);
        Ok(Some(Block { rows: None, coordinates, weights, rational, spatial: false, space }))
    }

    fn sorted_rows(&self, record: &RecordBatch, layout: &Layout) -> Result<Vec<Block>> {
        let read = |indices: &[usize]| -> Result<Vec<_>> {
            indices.iter().map(|&index| Numbers::of(record.column(index))).collect()
        };
        let coordinates = read(&self.coordinates)?;
        let (coordinates, _) = coordinates.as_chunks::<2>();
        let (heights, weights) = (read(&self.heights)?, read(&self.weights)?);
        let claims = layout.claims(record)?;
        let mut blocks = BlockBuilder::default();
        let (mut points, mut row_heights, mut row_weights) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..record.num_rows() {
            // Null points at the end lower the degree, unless the table says otherwise.
            let claims = claims(row);
            let (mut count, fewest) = (coordinates.len(), claims.fewest_points());
            while let [x, y] = &coordinates[count - 1]
                && count > fewest
                && x.is_null(row)
                && y.is_null(row)
            {
                count -= 1;
            }
            points.clear();
            points.extend(coordinates[..count].iter().map(|[x, y]| [x.values[row], y.values[row]]));
            gather_unless_null(&heights, count, row, &mut row_heights);
            gather_unless_null(&weights, count, row, &mut row_weights);
            if claims.is_rational && row_weights.is_empty() {
                row_weights.resize(count, f64::NAN);
            }
            push_segment(&mut blocks, &mut points, &row_heights, &row_weights);
        }
        Ok(blocks.finish())
    }
}

/// A column as f64, with NaN for null.
struct Numbers {
    values: ScalarBuffer<f64>,
    nulls: Option<NullBuffer>,
}

impl Numbers {
    fn of(column: &ArrayRef) -> Result<Self> {
        Ok(Self { values: widen(column)?, nulls: column.logical_nulls() })
    }

    #[inline]
    fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row))
    }
}

/// Leaves in `numbers` the row's values in the first `count` columns, or none if all are null.
#[inline]
fn gather_unless_null(columns: &[Numbers], count: usize, row: usize, numbers: &mut Vec<f64>) {
    numbers.clear();
    if !columns.is_empty() && !columns[..count].iter().all(|column| column.is_null(row)) {
        numbers.extend(columns[..count].iter().map(|column| column.values[row]));
    }
}

pub(super) fn past_highest_degree() -> String {
    format!("its degree is past the limit of {}", limits::DEGREE)
}

/// Whether each row lies in a plane z = constant.
fn are_all_level(heights: &[ScalarBuffer<f64>]) -> bool {
    heights.split_first().is_none_or(|(first, others)| {
        first.iter().all(|z| z.is_finite()) && others.iter().all(|column| column[..] == first[..])
    })
}

/// Whether every row is rational, or none; `None` if some are.
fn are_all_rational(weights: &[ScalarBuffer<f64>]) -> Option<bool> {
    let Some((first, others)) = weights.split_first() else { return Some(false) };
    if !first.iter().zip(&others[0]).fold(false, |any, (w0, w1)| any | (w0 == w1)) {
        return Some(true);
    }
    let mut uniform: Vec<bool> = first.iter().map(|&weight| are_uniform(&[weight])).collect();
    for column in others {
        for ((uniform, weight), first) in uniform.iter_mut().zip(column).zip(first) {
            *uniform &= weight == first;
        }
    }
    let (any, all) = uniform.iter().fold((false, true), |(any, all), &row| (any | row, all & row));
    (any == all).then_some(!any)
}

/// The columns as they are, if the kernels can read them so.
fn borrow(columns: &[&ArrayRef]) -> Option<Columns> {
    fn all_of<T>(columns: &[&ArrayRef]) -> Option<Columns>
    where
        T: ArrowPrimitiveType<Native: Coordinate + bytemuck::Pod>,
    {
        let values = columns.iter().map(|column| {
            let typed = column.as_primitive_opt::<T>()?;
            (typed.null_count() == 0).then(|| typed.values().clone())
        });
        values.collect::<Option<Vec<_>>>().map(Columns::new)
    }
    all_of::<Float64Type>(columns)
        .or_else(|| all_of::<Float32Type>(columns))
        .or_else(|| all_of::<Int32Type>(columns))
        .or_else(|| all_of::<Int16Type>(columns))
}
