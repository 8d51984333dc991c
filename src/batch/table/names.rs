//! What the names of columns and keys mean.

use arrow::datatypes::Schema;

use super::EQUATION_POWERS;
use super::arrays::holds_numbers;
use crate::error::{Error, Result};
use crate::limits;

/// One of a control point's numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axis {
    X,
    Y,
    Z,
    Weight,
}

/// What a column, a key or a struct's member holds of a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// `x0`, `w2`: one number of one point.
    Number(Axis, usize),
    /// `p0`: one point.
    Point(usize),
    /// `x`, `weights`: that number of every point, or of the point whose member it is.
    Axis(Axis),
    /// `points`: all of them.
    Points,
}

impl Role {
    pub fn of(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let (stem, digits) =
            name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
        let axis = match stem {
            "x" => Some(Axis::X),
            "y" => Some(Axis::Y),
            "z" => Some(Axis::Z),
            "w" => Some(Axis::Weight),
            _ => None,
        };
        if digits.is_empty() {
            return match stem {
                "points" | "control_points" | "controlpoints" => Some(Self::Points),
                "weight" | "weights" => Some(Self::Axis(Axis::Weight)),
                _ => axis.map(Self::Axis),
            };
        }
        // The first point past the limit has a role, so that it can be refused.
        let index = digits.parse().ok().filter(|&index| index <= limits::DEGREE + 1);
        let index = index.filter(|index: &usize| index.to_string() == digits)?;
        if stem == "p" { Some(Self::Point(index)) } else { Some(Self::Number(axis?, index)) }
    }
}

/// The name of the column that holds coordinate `index` of x0, y0, x1, ….
pub(crate) fn coordinate_name(index: usize) -> String {
    format!("{}{}", ["x", "y"][index % 2], index / 2)
}

pub(crate) fn coefficient_names() -> impl Iterator<Item = String> {
    EQUATION_POWERS.iter().map(|[i, j]| format!("c{i}{j}"))
}

/// The degree that a word or a numeral names.
pub(crate) fn degree_called(word: &str) -> Option<f64> {
    let words = ["quadratic", "cubic", "quartic", "quintic"].iter().zip(2..);
    let mut named = words.filter(|(name, _)| word.trim().eq_ignore_ascii_case(name));
    named.next().map(|(_, degree)| f64::from(degree)).or_else(|| word.trim().parse().ok())
}

/// Columns of numbers. With fewer than `ours_from` of them, the table is foreign and not damaged.
pub(super) fn find_all(
    schema: &Schema,
    names: impl Iterator<Item = String>,
    ours_from: usize,
) -> Result<Vec<usize>> {
    let (mut found, mut missing) = (Vec::new(), Vec::new());
    for name in names {
        match find_column(schema, &name)? {
            Some(index) => found.push(index),
            None => missing.push(name),
        }
    }
    if !missing.is_empty() {
        let cause = format!("missing column {}", missing.join(", "));
        return Err(if found.len() >= ours_from {
            Error::input(cause)
        } else {
            Error::foreign(cause)
        });
    }
    match found
        .iter()
        .map(|&index| schema.field(index))
        .find(|field| !holds_numbers(field.data_type()))
    {
        Some(field) => Err(Error::input(format!("holds {}, not numbers", field.data_type()))
            .at(format!("column {}", field.name()))),
        None => Ok(found),
    }
}

/// Letter case and outer spaces do not count, unless they alone tell two columns apart.
pub(super) fn find_column(schema: &Schema, name: &str) -> Result<Option<usize>> {
    let matching = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let fields = schema.fields().iter().enumerate();
        fields.filter(|(_, field)| is_match(field.name())).map(|(index, _)| index).collect()
    };
    let mut found = matching(&|field| field == name);
    if found.is_empty() {
        found = matching(&|field| field.trim().eq_ignore_ascii_case(name));
    }
    match found[..] {
        [] => Ok(None),
        [index] => Ok(Some(index)),
        _ => Err(Error::input(format!("{} columns are called {name}", found.len()))),
    }
}
