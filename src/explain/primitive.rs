//! A polynomial cubic as an affine image of a primitive one.

use serde_json::Value;

use super::report::{TextReport, number};
use super::{Analysis, json_number};
use crate::algebra::primitive::COLUMNS;
use crate::algebra::primitive::Primitive;
use crate::segment::Curve;

impl Analysis for Primitive {
    fn tell(&self, report: &mut TextReport<'_>) {
        report.section("Primitive cubic: the segment is [X(u) Y(u) 1]·M");
        let primitive = match self.curve {
            Curve::Crunode => "u² − 1, (u³ − u)/√3",
            Curve::Cusp => "u², u³/√3",
            Curve::Acnode => "u² + 1, (u³ + u)/√3",
            _ => "u, u³",
        };
        report.row("X, Y", primitive);
        let [from, to] = self.interval.map(number);
        report.row("u", format!("from {from} to {to}"));
        for (name, row) in ["M", "", ""].into_iter().zip(self.matrix) {
            let [x, y] = row.map(number);
            report.row(name, format!("{x:<13} {y}"));
        }
    }

    fn member(&self) -> Option<(&'static str, Value)> {
        let values = self.matrix.into_iter().flatten().chain(self.interval).map(json_number);
        Some(("primitive", COLUMNS.into_iter().zip(values).collect()))
    }
}
