//! Tables whose points are in columns of lists or structs.

use std::ops::Range;

use arrow::array::{Array, ArrayRef, AsArray, RecordBatch};
use arrow::buffer::{NullBuffer, ScalarBuffer};
use arrow::datatypes::{DataType, Field, Fields, Schema};

use super::arrays::{element_of, elements, even_ranges, holds_numbers, widen};
use super::ignored::{OneWarning, unfit_list};
use super::value::{self, Kind, Value};
use super::{Axis, Layout, Role, Row};
use crate::batch::{Block, BlockBuilder};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub(super) struct Nested {
    /// Every column that has a role, with its index.
    columns: Vec<(Role, usize)>,
    unfit_lists: OneWarning,
}

impl Nested {
    /// `None` unless the names and types are those of control points.
    pub fn of(schema: &Schema) -> Option<Self> {
        let fields = schema.fields();
        let columns = roles(fields).filter(|&(role, index)| {
            matches!(role, Role::Number(..) | Role::Point(_))
                || fits(role, fields[index].data_type())
        });
        hold_points(fields).then(|| Self::of_columns(columns))
    }

    /// The `flat` columns with the table's lists of weights and of z; `None` if it has no such list.
    pub fn beside(schema: &Schema, flat: &[usize]) -> Option<Self> {
        let fields = schema.fields();
        let is_list = |&(role, index): &(Role, usize)| {
            matches!(role, Role::Axis(Axis::Z | Axis::Weight))
                && fits(role, fields[index].data_type())
        };
        let columns = roles(fields).filter(|column| is_list(column) || flat.contains(&column.1));
        roles(fields).any(|column| is_list(&column)).then(|| Self::of_columns(columns))
    }

    fn of_columns(columns: impl Iterator<Item = (Role, usize)>) -> Self {
        Self { columns: columns.collect(), unfit_lists: OneWarning::default() }
    }

    fn nodes(&self, record: &RecordBatch) -> Result<Vec<(Role, Node)>> {
        let nodes = self.columns.iter().map(|&(role, index)| {
            let field = record.schema_ref().field(index);
            let node = Node::of(field, record.column(index), value::DEPTH);
            Ok((role, node.map_err(|error| error.at(format_args!("column {}", field.name())))?))
        });
        nodes.collect()
    }

    pub fn has_whole_row(&self, record: &RecordBatch) -> bool {
        let Ok(columns) = self.nodes(record) else { return false };
        (0..record.num_rows()).any(|index| {
            value::are_whole(columns.iter().map(|(role, node)| (*role, Cell { node, index })))
        })
    }

    pub fn columns(&self) -> Vec<usize> {
        self.columns.iter().map(|&(_, index)| index).collect()
    }

    /// The blocks, and one error for all the rows that hold no segment, or else a warning.
    pub fn blocks(
        &self,
        record: &RecordBatch,
        layout: &Layout,
        first_row: u64,
    ) -> Result<(Vec<Block>, Option<Error>)> {
        let columns = self.nodes(record)?;
        let claims = layout.claims(record)?;
        let (mut blocks, mut row) = (BlockBuilder::default(), Row::default());
        let (mut first_flaw, mut flaws, mut has_unfit_list) = (None, 0, false);
        for index in 0..record.num_rows() {
            let cells = columns.iter().map(|(role, node)| (*role, Cell { node, index }));
            match value::fill(&mut row, cells) {
                Ok(filled) => has_unfit_list |= filled.has_unfit_list,
                Err(flaw) => {
                    row.spoil();
                    first_flaw.get_or_insert((index, flaw));
                    flaws += 1;
                }
            }
            row.move_to(&mut blocks, claims(index));
        }
        let problem = first_flaw.map(|(index, flaw)| {
            let last = first_row + record.num_rows() as u64 - 1;
            let cause = match flaws - 1 {
                0 => flaw,
                more => format!("{flaw}; further rows up to {last} that cannot be read: {more}"),
            };
            Error::input(cause).at(format_args!("row {}", first_row + index as u64))
        });
        let warning = || has_unfit_list.then(|| self.unfit_lists.give(unfit_list))?;
        Ok((blocks.finish(), problem.or_else(warning)))
    }
}

fn roles(fields: &Fields) -> impl Iterator<Item = (Role, usize)> {
    fields.iter().enumerate().filter_map(|(index, field)| Some((Role::of(field.name())?, index)))
}

/// Whether a column of this type can have this role.
fn fits(role: Role, data_type: &DataType) -> bool {
    let element = element_of(data_type).map(Field::data_type);
    match (role, data_type) {
        (Role::Number(..), _) => holds_numbers(data_type),
        (Role::Point(_), DataType::Struct(members)) => [Axis::X, Axis::Y].iter().all(|&axis| {
            roles(members)
                .any(|(role, i)| role == Role::Axis(axis) && holds_numbers(members[i].data_type()))
        }),
        (Role::Point(_) | Role::Axis(_), _) => element.is_some_and(holds_numbers),
        (Role::Points, DataType::Struct(members)) => hold_points(members),
        (Role::Points, _) => element.is_some_and(|e| holds_numbers(e) || fits(Role::Point(0), e)),
    }
}

fn hold_points(fields: &Fields) -> bool {
    let fitting = roles(fields).filter(|&(role, index)| fits(role, fields[index].data_type()));
    let roles: Vec<Role> = fitting.map(|(role, _)| role).collect();
    let has_both = |role: &dyn Fn(Axis) -> Role| {
        roles.contains(&role(Axis::X)) && roles.contains(&role(Axis::Y))
    };
    roles.contains(&Role::Points)
        || roles.iter().filter(|role| matches!(role, Role::Point(_))).count() >= 3
        || has_both(&Role::Axis)
        || (0..3).all(|point| has_both(&|axis| Role::Number(axis, point)))
}

/// A column, or the elements or a member of one.
struct Node {
    nulls: Option<NullBuffer>,
    content: Content,
}

enum Content {
    Numbers(ScalarBuffer<f64>),
    Lists(Vec<Range<usize>>, Box<Node>),
    Records(Vec<(Role, Node)>),
    Other,
}

impl Node {
    fn of(field: &Field, column: &ArrayRef, depth: usize) -> Result<Self> {
        let content = if holds_numbers(column.data_type()) {
            Content::Numbers(widen(column)?)
        } else if depth == 0 {
            Content::Other
        } else if let Some(record) = column.as_struct_opt() {
            let members = roles(record.fields()).map(|(role, index)| {
                Ok((role, Self::of(&record.fields()[index], record.column(index), depth - 1)?))
            });
            Content::Records(members.collect::<Result<_>>()?)
        } else if let Some((element, (ranges, values))) =
            element_of(column.data_type()).zip(elements(column))
        {
            // A slice of a column of lists still has all the elements.
            let start = ranges.iter().map(|range| range.start).min().unwrap_or(0);
            let end = ranges.iter().map(|range| range.end).max().unwrap_or(0);
            let values = Box::new(Self::of(element, &values.slice(start, end - start), depth - 1)?);
            match tensor_shape(field, column.data_type())? {
                Some([points, axes]) => {
                    let content = Content::Lists(even_ranges(ranges.len() * points, axes), values);
                    let all_points = Box::new(Self { nulls: None, content });
                    Content::Lists(even_ranges(ranges.len(), points), all_points)
                }
                None => {
                    let ranges = ranges.iter().map(|range| range.start - start..range.end - start);
                    Content::Lists(ranges.collect(), values)
                }
            }
        } else {
            Content::Other
        };
        Ok(Self { nulls: column.logical_nulls(), content })
    }
}

/// The shape of Arrow's fixed-shape tensor of two dimensions, which is stored as one list.
fn tensor_shape(field: &Field, data_type: &DataType) -> Result<Option<[usize; 2]>> {
    let (Some("arrow.fixed_shape_tensor"), Some(json), &DataType::FixedSizeList(_, size)) =
        (field.extension_type_name(), field.extension_type_metadata(), data_type)
    else {
        return Ok(None);
    };
    let json: String = json.split_whitespace().collect();
    let numbers = |key: &str| -> Option<Vec<usize>> {
        let (list, _) = json.split_once(&format!("\"{key}\":["))?.1.split_once(']')?;
        list.split(',').map(|number| number.parse().ok()).collect()
    };
    let is_in_order = numbers("permutation").is_none_or(|order| order.is_sorted());
    match numbers("shape").as_deref() {
        Some([_]) => Ok(None),
        Some(&[points, axes @ (2 | 3)])
            if is_in_order && points.checked_mul(axes) == Some(size as usize) =>
        {
            Ok(Some([points, axes]))
        }
        _ => Err(Error::input("its tensors are not stored as [points, 2] or [points, 3]")),
    }
}

#[derive(Clone, Copy)]
struct Cell<'a> {
    node: &'a Node,
    index: usize,
}

impl Value for Cell<'_> {
    #[inline]
    fn kind(self) -> Kind {
        match &self.node.content {
            _ if self.node.nulls.as_ref().is_some_and(|n| n.is_null(self.index)) => Kind::Null,
            Content::Numbers(values) => Kind::Number(values[self.index]),
            Content::Lists(ranges, _) => Kind::List(ranges[self.index].len()),
            Content::Records(_) => Kind::Record,
            Content::Other => Kind::Other,
        }
    }

    #[inline]
    fn element(self, index: usize) -> Self {
        match &self.node.content {
            Content::Lists(ranges, node) => Self { node, index: ranges[self.index].start + index },
            _ => self,
        }
    }

    fn members(self) -> impl Iterator<Item = (Role, Self)> + Clone {
        let members = match &self.node.content {
            Content::Records(members) => &members[..],
            _ => &[],
        };
        members.iter().map(move |(role, node)| (*role, Self { node, ..self }))
    }
}
