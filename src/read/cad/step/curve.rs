//! The B-spline curves of ISO 10303-42.

use std::collections::HashMap;
use std::iter::repeat_n;

use super::records::{Kind, Records};
use super::syntax::{Instance, Value};
use crate::error::{Error, Result};
use crate::read::cad::spline::{Spline, check_degree};
use crate::segment::Point3;

/// A point with a longer record is parsed once, lest many references to it take quadratic time.
const LONG_POINT_BYTES: usize = 256;

pub(super) struct Curves {
    pub records: Records,
    long_points: HashMap<usize, Option<(Point3, usize)>>,
}

impl Curves {
    pub fn new(records: Records) -> Self {
        let long_points = (records.of_kind(Kind::Point))
            .filter(|&index| records.all[index].body.len() > LONG_POINT_BYTES)
            .map(|index| (index, coordinates(&records, index)))
            .collect();
        Self { records, long_points }
    }

    pub fn spline(&self, index: usize) -> Result<Spline> {
        let instance = self.records.parse(index)?;
        let Some([degree, ids, _form, _closed, _crosses, ..]) =
            instance.attributes("B_SPLINE_CURVE", 1)
        else {
            return Err(Error::input("it lacks attributes of a B-spline curve"));
        };
        let degree = degree.count().ok_or_else(|| not("degree is", "a whole number"))?;
        check_degree(degree)?;
        let ids = ids.list_of(Value::id).ok_or_else(|| not("control points are", "references"))?;
        let mut dimension = None;
        let points = ids.iter().map(|&id| match self.point(id)? {
            (point, count) if count == *dimension.get_or_insert(count) => Ok(point),
            _ => Err(Error::input("its control points differ in their number of coordinates")),
        });
        let points = points.collect::<Result<Vec<_>>>()?;
        let weights = match instance.part("RATIONAL_B_SPLINE_CURVE") {
            None => Vec::new(),
            Some(attributes) => (attributes.last())
                .and_then(|weights| weights.list_of(Value::number))
                .filter(|weights| !weights.is_empty())
                .ok_or_else(|| not("weights are", "a list of finite numbers"))?,
        };
        // Too few points are reported when the spline is checked.
        let knots =
            if points.len() > degree { knots(&instance, degree, points.len())? } else { vec![] };
        Ok(Spline { degree, knots, points, weights })
    }

    fn point(&self, id: u64) -> Result<(Point3, usize)> {
        let wrong = |cause: &str| Error::input(format!("its control point #{id} {cause}"));
        let index = self.records.find(id).ok_or_else(|| wrong("is not in the file"))?;
        let record = &self.records.all[index];
        let point = match record.kind {
            Kind::Point if record.body.len() > LONG_POINT_BYTES => self.long_points[&index],
            Kind::Point => coordinates(&self.records, index),
            Kind::Repeated => return Err(wrong("is defined more than once")),
            _ => return Err(wrong("is not a CARTESIAN_POINT")),
        };
        point.ok_or_else(|| wrong("does not have one to three finite coordinates"))
    }
}

fn not(subject: &str, wanted: &str) -> Error {
    Error::input(format!("its {subject} not {wanted}"))
}

/// A point, and how many coordinates it has in the file.
fn coordinates(records: &Records, index: usize) -> Option<(Point3, usize)> {
    let instance = records.parse(index).ok()?;
    let [values] = instance.attributes("CARTESIAN_POINT", 1)? else { return None };
    let values = values.list().filter(|values| (1..=3).contains(&values.len()))?;
    let mut point = [0.0; 3];
    for (coordinate, value) in point.iter_mut().zip(values) {
        *coordinate = value.number()?;
    }
    Some((point, values.len()))
}

/// Stored, or implied by the curve's type. There must be more points than the degree.
fn knots(instance: &Instance, degree: usize, points: usize) -> Result<Vec<f64>> {
    let is = |keyword| instance.part(keyword).is_some();
    let count = points + degree + 1;
    let clamped = (0..count).map(|i| i.clamp(degree, points) - degree);
    if is("B_SPLINE_CURVE_WITH_KNOTS") {
        let Some([repeats, values, _]) = instance.attributes("B_SPLINE_CURVE_WITH_KNOTS", 6) else {
            return Err(Error::input("it has the wrong number of attributes"));
        };
        let repeats =
            repeats.list_of(Value::count).ok_or_else(|| not("multiplicities are", "counts"))?;
        let values =
            values.list_of(Value::number).ok_or_else(|| not("knots are", "finite numbers"))?;
        let total: u128 = repeats.iter().map(|&repeat| repeat as u128).sum();
        if repeats.len() != values.len() {
            let (repeats, values) = (repeats.len(), values.len());
            Err(Error::input(format!("it has {repeats} multiplicities for {values} knots")))
        } else if total != count as u128 {
            Err(Error::input(format!(
                "its multiplicities add up to {total}, where its points and degree need {count}"
            )))
        } else {
            Ok(values.into_iter().zip(repeats).flat_map(|(knot, n)| repeat_n(knot, n)).collect())
        }
    } else if is("UNIFORM_CURVE") {
        Ok((0..count).map(|i| i as f64 - degree as f64).collect())
    } else if is("QUASI_UNIFORM_CURVE") {
        Ok(clamped.map(|knot| knot as f64).collect())
    } else if !is("BEZIER_CURVE") {
        Err(Error::input("it has no knots, and its type implies none"))
    } else if (points - 1).is_multiple_of(degree) {
        Ok(clamped.map(|knot| knot.div_ceil(degree) as f64).collect())
    } else {
        Err(Error::input(format!("{points} control points make no whole spans of degree {degree}")))
    }
}
