//! One spline's pairs. SPLINE entities and HATCH edges hold the same things under different codes.

use super::fit;
use super::pairs::Pair;
use crate::error::{Error, Result};
use crate::read::cad::Provenance;
use crate::read::cad::spline::Spline;
use crate::segment::Point3;

pub(super) type Curve = (Spline, Provenance);

pub(super) struct Codes {
    degree: u16,
    /// Its two lowest bits say closed and periodic.
    flags: u16,
    knot_count: u16,
    point_count: u16,
    fit_count: u16,
    weight: u16,
}

pub(super) const SPLINE: Codes =
    Codes { degree: 71, flags: 70, knot_count: 72, point_count: 73, fit_count: 74, weight: 41 };

pub(super) const HATCH_EDGE: Codes =
    Codes { degree: 94, flags: 74, knot_count: 95, point_count: 96, fit_count: 97, weight: 42 };

/// Points whose x has a code from 10 to 13, y ten more, and z, which is optional, twenty more.
#[derive(Default)]
struct Points {
    list: Vec<Point3>,
    /// How many coordinates the last has.
    axes: usize,
}

impl Points {
    #[inline]
    fn add(&mut self, pair: Pair) -> Result<()> {
        let (axis, value) = (usize::from(pair.code / 10 - 1), pair.real()?);
        match self.list.last_mut() {
            _ if axis == 0 && self.axes != 1 => self.list.push([value, 0.0, 0.0]),
            Some(point) if axis == self.axes => point[axis] = value,
            _ => return Err(lacks_coordinate()),
        }
        self.axes = axis + 1;
        Ok(())
    }

    fn finish(self) -> Result<Vec<Point3>> {
        if self.axes == 1 { Err(lacks_coordinate()) } else { Ok(self.list) }
    }
}

fn lacks_coordinate() -> Error {
    Error::input("one of its points lacks a coordinate")
}

pub(super) fn read(pairs: &[Pair], codes: &Codes) -> Result<Curve> {
    let stated = |code| pairs.iter().find(|pair| pair.code == code).map(|pair| pair.natural());
    let check_count = |code, found, what| match stated(code).transpose()? {
        Some(count) if count != found => {
            Err(Error::input(format!("it states {count} {what}, but has {found}")))
        }
        _ => Ok(()),
    };
    let (mut knots, mut weights, mut controls) = (Vec::new(), Vec::new(), Points::default());
    for &pair in pairs {
        match pair.code {
            10 | 20 | 30 => controls.add(pair)?,
            40 => knots.push(pair.real()?),
            code if code == codes.weight => weights.push(pair.real()?),
            _ => {}
        }
    }
    let points = controls.finish()?;
    check_count(codes.point_count, points.len(), "control points")?;
    if !points.is_empty() {
        check_count(codes.knot_count, knots.len(), "knots")?;
        let degree = stated(codes.degree).ok_or_else(|| Error::input("it states no degree"))??;
        return Ok((Spline { degree, knots, points, weights }, Provenance::Stored));
    }
    let through = points_of(pairs, 11)?;
    check_count(codes.fit_count, through.len(), "fit points")?;
    let tangents = [points_of(pairs, 12)?.pop(), points_of(pairs, 13)?.pop()];
    let is_closed = stated(codes.flags).transpose()?.is_some_and(|flags| flags & 3 != 0);
    Ok((fit::interpolate(through, tangents, is_closed)?, Provenance::Rebuilt))
}

fn points_of(pairs: &[Pair], x_code: u16) -> Result<Vec<Point3>> {
    let mut points = Points::default();
    for &pair in pairs.iter().filter(|pair| [x_code, x_code + 10, x_code + 20].contains(&pair.code))
    {
        points.add(pair)?;
    }
    points.finish()
}
