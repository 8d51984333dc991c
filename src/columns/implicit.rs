//! The columns for a table of implicit cubics.

use std::sync::{Arc, LazyLock};

use arrow::array::{ArrayRef, Int64Array, StringArray};
use arrow::datatypes::{DataType, Field};

use super::arrays::{dictionary_field, named, number_field};
use super::{Context, Definition, source};
use crate::algebra::implicit_cubic::{CubicKind, classify};
use crate::batch::Origin;
use crate::batch::table::EQUATION_POWERS;
use crate::exact::{Bivariate, dyadic};

pub(super) const DEFINITION: Definition = Definition { fields, arrays };

const POINTS: [&str; 4] = ["singular", "inflection0", "inflection1", "inflection2"];

/// These are the names of the kinds of cubic, and then of the two kinds of row that hold none.
static KINDS: LazyLock<ArrayRef> = LazyLock::new(|| {
    let names = CubicKind::ALL.iter().map(|kind| kind.name()).chain(["lower_degree", "invalid"]);
    Arc::new(StringArray::from_iter_values(names))
});

fn fields() -> Vec<Field> {
    let source = [
        dictionary_field("file", DataType::Int32, true),
        Field::new("row", DataType::Int64, false),
        dictionary_field("kind", DataType::Int8, false),
    ];
    let points = POINTS
        .iter()
        .flat_map(|point| ["x", "y", "w"].map(|axis| number_field(format!("{point}_{axis}"))));
    source.into_iter().chain(points).collect()
}

fn arrays(context: &Context<'_>) -> Vec<ArrayRef> {
    let batch = context.batch;
    let answers =
        map_slow_rows(batch.len, |row| answer(std::array::from_fn(|i| batch.equations[i][row])));
    let first_row =
        if let Origin::Table { first_row } = batch.origin { first_row as i64 } else { 0 };
    let source = [
        source::file(context),
        Arc::new(Int64Array::from_iter_values(first_row..first_row + batch.len as i64)),
        named(answers.iter().map(|&(kind, _)| kind).collect(), &KINDS),
    ];
    let points: [_; 12] =
        std::array::from_fn(|i| answers.iter().map(|(_, points)| points[i / 3][i % 3]).collect());
    source.into_iter().chain(context.numbers(points)).collect()
}

/// Returns one row's index into [`KINDS`], and its [`POINTS`].
fn answer(coefficients: [f64; 10]) -> (u8, [[f64; 3]; 4]) {
    let mut points = [[f64::NAN; 3]; 4];
    let lower_degree = CubicKind::ALL.len() as u8;
    if !coefficients.iter().all(|value| value.is_finite()) {
        return (lower_degree + 1, points);
    }
    let equation =
        Bivariate::from_terms(EQUATION_POWERS.into_iter().zip(dyadic::to_integers(coefficients)));
    if equation.degree() < 3 {
        return (lower_degree, points);
    }
    let facts = classify(&equation);
    points[0] = facts.singular_point.unwrap_or(points[0]);
    points[1..][..facts.inflections.len()].copy_from_slice(&facts.inflections);
    (facts.kind as u8, points)
}

/// Maps rows that are slow to answer. One part of a table can take seconds, so within a scan's pool
/// the rows are shared out among the threads.
fn map_slow_rows<T: Send>(rows: usize, work: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    #[cfg(feature = "scan")]
    if rayon::current_thread_index().is_some() {
        use rayon::prelude::*;
        return (0..rows).into_par_iter().map(work).collect();
    }
    (0..rows).map(work).collect()
}
