//! Arrow values as text, for CSV and JSON Lines.

use std::fmt::Write;

use arrow::array::{Array, AsArray};
use arrow::datatypes::{DataType, Float64Type};
use arrow::util::display::{ArrayFormatter, FormatOptions};

use crate::error::{Result, steers_terminal};

/// Appends one row's value, which is not null.
pub(super) type Cell<'a> = Box<dyn Fn(usize, &mut String) + 'a>;

/// How a format writes the values that formats differ on.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub null: &'static str,
    pub text: fn(&str, &mut String),
    /// Whether infinities and NaN have a spelling.
    pub non_finite: bool,
}

pub(super) const JSON: Style = Style { null: "null", text: json_text, non_finite: false };

pub(super) fn cell(column: &dyn Array, style: Style) -> Result<Cell<'_>> {
    let value = value(column, style)?;
    Ok(match column.logical_nulls() {
        None => value,
        Some(nulls) => {
            Box::new(
                move |row, out| {
                    if nulls.is_null(row) { out.push_str(style.null) } else { value(row, out) }
                },
            )
        }
    })
}

fn value(column: &dyn Array, style: Style) -> Result<Cell<'_>> {
    Ok(match column.data_type() {
        DataType::Float64 => {
            let values = column.as_primitive::<Float64Type>().values();
            // The shortest digits that read back as the same number.
            Box::new(move |row, out| match values[row] {
                value if value.is_finite() || style.non_finite => {
                    out.push_str(zmij::Buffer::new().format(value))
                }
                _ => out.push_str(style.null),
            })
        }
        DataType::Utf8 => {
            let texts = column.as_string::<i32>();
            Box::new(move |row, out| (style.text)(texts.value(row), out))
        }
        DataType::Dictionary(..) if !column.as_any_dictionary().values().is_empty() => {
            let dictionary = column.as_any_dictionary();
            let (keys, values) = (dictionary.normalized_keys(), cell(dictionary.values(), style)?);
            Box::new(move |row, out| values(keys[row], out))
        }
        DataType::List(_) | DataType::Struct(_) => nested(column, style)?,
        other => {
            let formatter = ArrayFormatter::try_new(column, &const { FormatOptions::new() })?;
            let (bare, float) =
                (other.is_numeric() || *other == DataType::Boolean, other.is_floating());
            Box::new(move |row, out| {
                let start = out.len();
                let _ = write!(out, "{}", formatter.value(row));
                if !bare {
                    let text = out.split_off(start);
                    (style.text)(&text, out);
                } else if float && !style.non_finite && out.ends_with(['f', 'N']) {
                    out.replace_range(start.., style.null);
                }
            })
        }
    })
}

/// Lists and structs are JSON, which other formats hold as text.
fn nested(column: &dyn Array, style: Style) -> Result<Cell<'_>> {
    let json: Cell<'_> = match column.as_list_opt::<i32>() {
        Some(list) => {
            let (offsets, element) = (list.value_offsets(), cell(list.values(), JSON)?);
            Box::new(move |row, out| {
                out.push('[');
                for index in offsets[row]..offsets[row + 1] {
                    out.push_str(if index == offsets[row] { "" } else { "," });
                    element(index as usize, out);
                }
                out.push(']');
            })
        }
        None => object(column.as_struct().fields(), column.as_struct().columns())?,
    };
    Ok(match style.null {
        "null" => json,
        _ => Box::new(move |row, out| {
            let mut text = String::new();
            json(row, &mut text);
            (style.text)(&text, out);
        }),
    })
}

/// A JSON object with one member for each column.
pub(super) fn object<'a>(
    fields: &arrow::datatypes::Fields,
    columns: &'a [arrow::array::ArrayRef],
) -> Result<Cell<'a>> {
    let mut members = Vec::new();
    for (field, column) in fields.iter().zip(columns) {
        let mut key = String::from(if members.is_empty() { "" } else { "," });
        json_text(field.name(), &mut key);
        members.push((key + ":", cell(column, JSON)?));
    }
    Ok(Box::new(move |row, out| {
        out.push('{');
        for (key, value) in &members {
            out.push_str(key);
            value(row, out);
        }
        out.push('}');
    }))
}

/// Escapes more than JSON asks, so that the text is safe on a terminal too.
fn json_text(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            _ if steers_terminal(c) => drop(write!(out, "\\u{:04x}", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push('"');
}
