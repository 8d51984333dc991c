//! Columns that a dataset stores in the names of its folders, as `font=a/part-0.parquet`.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

/// Hive, Spark, pyarrow and Polars put this value in the folder's name where the column is null.
const NULL: &str = "__HIVE_DEFAULT_PARTITION__";

/// Returns the column's value in the innermost folder that names it, if any does. The value may be
/// null.
pub(super) fn value<'a>(path: &'a str, column: &str) -> Option<Option<Cow<'a, str>>> {
    let decode = |text: &'a str| percent_decode_str(text).decode_utf8().unwrap_or(text.into());
    let folders = path.rsplit(std::path::is_separator).skip(1);
    let mut pairs = folders.filter_map(|folder| folder.split_once('='));
    let (_, value) = pairs.find(|(key, _)| decode(key).eq_ignore_ascii_case(column))?;
    Some((value != NULL).then(|| decode(value)))
}
