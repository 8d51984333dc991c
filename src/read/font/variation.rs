//! Chooses the locations at which a face is read.

use std::sync::Arc;

use skrifa::raw::tables::fvar::{Fvar, InstanceRecord};
use skrifa::raw::types::{F2Dot14, Fixed};
use skrifa::raw::{FontRef, ReadError, TableProvider};

use super::in_table;
use crate::error::Result;
use crate::options::Options;
use crate::read::location::{self, Axis, Location};

/// One reading of a face.
#[derive(Default)]
pub(super) struct Instance {
    pub variant: Option<Arc<str>>,
    /// Normalised, and mapped by `avar`. Empty for the outlines as they are stored.
    pub coordinates: Vec<F2Dot14>,
}

/// Whether variable fonts are read anywhere but as stored.
pub(super) fn is_wanted(options: &Options) -> bool {
    options.instances || !options.location.is_empty()
}

/// `face` is the face's name, if the file has several.
pub(super) fn instances(
    font: &FontRef<'_>,
    face: Option<&str>,
    options: &Options,
) -> Result<Vec<Instance>> {
    let as_stored = vec![Instance { variant: face.map(Arc::from), ..Instance::default() }];
    if !is_wanted(options) {
        return Ok(as_stored);
    }
    let Some(fvar) = optional(font, "fvar", font.fvar()).map_err(in_table("fvar"))? else {
        return Ok(as_stored);
    };
    let (axes, named) = design_space(&fvar).map_err(in_table("fvar"))?;
    let Some(locations) = location::asked_for(options, &axes, &named)? else {
        return Ok(as_stored);
    };

    let avar = optional(font, "avar", font.avar()).map_err(in_table("avar"))?;
    if let Some(avar) = &avar {
        let maps = avar.axis_segment_maps().iter().take(axes.len()).flatten().count();
        if maps < axes.len() {
            return Err(in_table("avar")(ReadError::OutOfBounds));
        }
    }
    let records = fvar.axes()?;
    let instance = |location: &Location| {
        let user = records.iter().zip(location);
        let user = user.map(|(axis, &value)| (axis.axis_tag(), Fixed::from_f64(value)));
        let mut coordinates = vec![F2Dot14::ZERO; axes.len()];
        // Axes that share a tag move together. A location sets the first, and here the last wins.
        fvar.user_to_normalized(avar.as_ref(), user.rev(), &mut coordinates);
        let label = location::label(&axes, location);
        let variant = face.map_or(label.clone(), |face| format!("{face} {label}").into());
        Instance { variant: Some(variant), coordinates }
    };
    Ok(locations.iter().map(instance).collect())
}

/// A table that a font may lack, but that must be sound if the font lists it.
pub(super) fn optional<T>(
    font: &FontRef<'_>,
    tag: &str,
    table: Result<T, ReadError>,
) -> Result<Option<T>, ReadError> {
    let records = font.table_directory().table_records();
    let is_listed = records.iter().any(|record| record.tag() == tag && record.length() > 0);
    match table {
        Err(ReadError::TableIsMissing(_)) if is_listed => Err(ReadError::OutOfBounds),
        table => is_listed.then_some(table).transpose(),
    }
}

/// The axes and the named instances.
fn design_space(fvar: &Fvar<'_>) -> Result<(Vec<Axis>, Vec<Location>), ReadError> {
    let axes = fvar.axes()?.iter().map(|axis| Axis {
        tag: axis.axis_tag().to_string(),
        min: axis.min_value().to_f64(),
        default: axis.default_value().to_f64(),
        max: axis.max_value().to_f64(),
    });
    let axes: Vec<Axis> = axes.collect();
    if fvar.instance_count() > 0 && usize::from(fvar.instance_size()) < 4 + 4 * axes.len() {
        return Err(ReadError::MalformedData("its instances overlap"));
    }
    let values = |instance: InstanceRecord<'_>| {
        instance.coordinates.iter().map(|value| value.get().to_f64()).collect()
    };
    let named = fvar.instances()?.iter().map(|instance| instance.map(values));
    let named: Vec<Location> = named.collect::<Result<_, _>>()?;
    if axes.len() != usize::from(fvar.axis_count())
        || named.len() != usize::from(fvar.instance_count())
    {
        return Err(ReadError::OutOfBounds);
    }
    Ok((axes, named))
}
