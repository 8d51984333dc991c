//! Goes between a compiled font's user units and its normalised coordinates.

use skrifa::raw::tables::avar::Avar;
use skrifa::raw::tables::fvar::Fvar;
use skrifa::raw::types::{F2Dot14, Fixed};
use skrifa::raw::{FontRead, FontRef};

use super::swaps;
use crate::glyph::axes::{Axes, Axis, AxisMap};
use crate::read::location::Location;

/// Copies of the two tables, which outlive the reading of the font.
struct Tables {
    fvar: Vec<u8>,
    avar: Option<Vec<u8>>,
    axes: Vec<Axis>,
}

pub(super) fn axes_of(
    font: &FontRef,
    fvar: &Fvar,
    avar: Option<&Avar>,
    axes: &[Axis],
    face: Option<&str>,
    is_surveyed: bool,
) -> Axes {
    let is_warped = avar.is_some_and(|avar| avar.var_store().is_some());
    let span =
        |axis: &Axis| [-f64::from(axis.min < axis.default), f64::from(axis.max > axis.default)];
    Axes {
        list: axes.to_vec(),
        spans: axes.iter().map(span).collect(),
        prefix: face.map(|face| format!("{face} ")).unwrap_or_default(),
        is_surveyed,
        is_warped,
        map: Box::new(Tables {
            fvar: fvar.offset_data().as_bytes().to_vec(),
            avar: avar.map(|avar| avar.offset_data().as_bytes().to_vec()),
            axes: axes.to_vec(),
        }),
        swapped: swaps::read(font, axes.len()).unwrap_or_default(),
    }
}

impl Tables {
    fn coordinates(&self, user: &[f64]) -> Vec<F2Dot14> {
        let avar = self.avar.as_deref().and_then(|bytes| Avar::read(bytes.into()).ok());
        let fvar = Fvar::read(self.fvar[..].into()).expect("it has been read before");
        normalised(&fvar, avar.as_ref(), user)
    }
}

impl AxisMap for Tables {
    fn to_user(&self, location: &[f64], _: &[f64]) -> Vec<f64> {
        let coordinates: Vec<_> = location.iter().map(|&value| F2Dot14::from_f64(value)).collect();
        to_user(&self.axes, &coordinates, |user| self.coordinates(user))
    }

    fn normalise(&self, user: &[f64]) -> Vec<f64> {
        self.coordinates(user).into_iter().map(F2Dot14::to_f64).collect()
    }
}

pub(super) fn normalised(fvar: &Fvar, avar: Option<&Avar>, user: &[f64]) -> Vec<F2Dot14> {
    let values = fvar.axes().unwrap_or_default().iter().zip(user);
    let values = values.map(|(axis, &value)| (axis.axis_tag(), Fixed::from_f64(value)));
    let mut coordinates = vec![F2Dot14::ZERO; user.len()];
    // Axes that share a tag move together. A location sets the first, and here the last wins.
    fvar.user_to_normalized(avar, values.rev(), &mut coordinates);
    coordinates
}

/// The roundest user values that normalise to within a step of these coordinates, for a label.
pub(super) fn to_user(
    axes: &[Axis],
    coordinates: &[F2Dot14],
    normalise: impl Fn(&[f64]) -> Vec<F2Dot14>,
) -> Location {
    let default: Location = axes.iter().map(|axis| axis.default).collect();
    let user = |(index, axis): (usize, &Axis)| {
        let miss = |value: f64| {
            let mut location = default.clone();
            location[index] = value;
            i32::from(normalise(&location)[index].to_bits())
                - i32::from(coordinates[index].to_bits())
        };
        if let Some(stated) =
            [axis.default, axis.min, axis.max].into_iter().find(|&value| miss(value) == 0)
        {
            return stated;
        }
        let (mut low, mut high) = (axis.min, axis.max);
        for _ in 0..32 {
            let middle = low.midpoint(high);
            *(if miss(middle) < 0 { &mut low } else { &mut high }) = middle;
        }
        [1.0, 10.0, 100.0, 1000.0]
            .map(|scale| (high * scale).round() / scale)
            .into_iter()
            .find(|&value| miss(value).abs() <= 1)
            .unwrap_or(high)
    };
    axes.iter().enumerate().map(user).collect()
}
