//! Knows a table of ours that is wrapped in an object or stored by columns, which must not be
//! passed over. `head` is the start of the file, in lower case and without spaces.

use serde_json::value::RawValue;

use super::json_value::Json;
use super::records::FEWEST_NUMBERS;
use crate::batch::table::value::{DEPTH, Value, are_whole};
use crate::batch::table::{Role, coordinate_name};
use crate::error::{Error, ErrorKind};

const POINTS_KEYS: [&str; 3] = ["\"points\"", "\"control_points\"", "\"controlpoints\""];

pub(super) fn misshapen() -> Error {
    Error::input(
        "its points are not in records at the top level; \
         save an array of objects or JSON Lines, as pandas does with orient=\"records\"",
    )
}

pub(super) fn or_misshapen(error: Error, head: &str) -> Error {
    let is_wrapped = has_point_keys(head) && (head.contains("\":[{") || head.contains("{\"0\":{"));
    let is_split = head.contains("\"columns\":[") && head.contains("\"x0\",\"y0\",");
    let is_by_columns =
        head.contains("\"x0\":{\"0\":") || (has_point_keys(head) && head.contains("\"x0\":["));
    let is_ours = is_by_columns
        || has_lists_by_columns(head)
        || (error.kind() == ErrorKind::Foreign
            && (is_wrapped || is_split || has_wrapped_lists(head) || has_split_lists(head)));
    if is_ours { misshapen() } else { error }
}

pub(super) fn has_point_keys(text: &str) -> bool {
    (0..FEWEST_NUMBERS).all(|i| text.contains(&format!("\"{}\":", coordinate_name(i))))
}

/// Whether a key of points holds a column of segments, as a list or by the rows' labels.
pub(super) fn has_lists_by_columns(head: &str) -> bool {
    let has_columns = |keys: [&str; 2]| keys.iter().all(|key| head.contains(key));
    has_columns(["\"p0\":{\"0\":[", "\"p2\":{\"0\":["])
        || has_columns(["\"p0\":{\"0\":{", "\"p2\":{\"0\":{"])
        || has_columns(["\"x\":{\"0\":[", "\"y\":{\"0\":["])
        || after_points_keys(head).filter_map(first_of_column).any(starts_with_segment)
}

fn after_points_keys(head: &str) -> impl Iterator<Item = &str> {
    let keys = POINTS_KEYS.into_iter().flat_map(move |key| head.match_indices(key));
    keys.filter_map(move |(at, key)| head[at + key.len()..].strip_prefix(':'))
}

/// The text from the first value of a list, or of an object whose first key is a mere label.
fn first_of_column(text: &str) -> Option<&str> {
    // A list of rows of bare numbers may be a cloud of points with colours.
    let is_nested = |rest: &&str| ["[[", "[{", "{"].iter().any(|start| rest.starts_with(start));
    text.strip_prefix('[').filter(is_nested).or_else(|| {
        let (label, rest) = text.strip_prefix("{\"")?.split_once("\":")?;
        Role::of(label).is_none().then_some(rest)
    })
}

/// Whether inner objects have points, and all of them are segments. Much other JSON has `points`,
/// so the names alone do not tell. LabelMe's polygons would pass, but they have a `shape_type`.
fn has_wrapped_lists(head: &str) -> bool {
    let has_names = after_points_keys(head).next().is_some() || head.contains("\"p2\":");
    if !has_names || head.contains("\"shape_type\":") {
        return false;
    }
    let objects = head.match_indices('{').filter_map(|(at, _)| first_value(&head[at..]));
    let names_points = |(role, _): (Role, &Json)| matches!(role, Role::Points | Role::Point(_));
    let mut records = objects.filter(|object| object.members().any(names_points)).peekable();
    records.peek().is_some() && records.all(|record| are_whole(record.members()))
}

/// Whether the names of the columns stand apart from rows that hold lists of points.
fn has_split_lists(head: &str) -> bool {
    let Some((_, rest)) = head.split_once("\"columns\":[") else { return false };
    let Some((names, rest)) = rest.split_once(']') else { return false };
    // The list of all the rows is left out, since rows of two numbers look like points.
    let Some((_, rows)) = rest.split_once("\"data\":[[") else { return false };
    POINTS_KEYS.iter().any(|key| names.contains(key))
        && rows.match_indices("[[").any(|(at, _)| starts_with_segment(&rows[at..]))
}

fn starts_with_segment(text: &str) -> bool {
    first_value(text).is_some_and(|points| are_whole(std::iter::once((Role::Points, &points))))
}

/// `None` if the text ends before the value does.
fn first_value(text: &str) -> Option<Json> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    Some(Json::parse(values.next()?.ok()?.get(), DEPTH + 1))
}
