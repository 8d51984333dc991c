//! Chooses the locations at which a face is read.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use skrifa::raw::tables::fvar::{Fvar, InstanceRecord};
use skrifa::raw::types::{F2Dot14, Fixed, Tag};
use skrifa::raw::{FontRef, ReadError, TableProvider};

use super::in_table;
use crate::error::{Error, Result};
use crate::limits::MASTERS;
use crate::options::Options;
use crate::read::location::{self, Axis, Location};
use crate::segment::Stop;

/// One reading of a face.
#[derive(Default)]
pub(super) struct Instance {
    pub variant: Option<Arc<str>>,
    /// Normalised, and mapped by `avar`. Empty for the outlines as they are stored.
    pub coordinates: Vec<F2Dot14>,
    pub stop: Option<Stop>,
}

/// `face` is the face's name, if the file has several.
pub(super) fn instances(
    font: &FontRef<'_>,
    face: Option<&str>,
    options: &Options,
) -> Result<Vec<Instance>> {
    let as_stored = vec![Instance { variant: face.map(Arc::from), ..Instance::default() }];
    if !location::is_wanted(options) {
        return Ok(as_stored);
    }
    let Some(fvar) = optional(font, "fvar", font.fvar()).map_err(in_table("fvar"))? else {
        return Ok(as_stored);
    };
    let (axes, named) = design_space(&fvar).map_err(in_table("fvar"))?;
    let asked = location::asked_for(options, &axes, &named)?;
    if axes.is_empty() {
        return Ok(as_stored);
    }

    let avar = optional(font, "avar", font.avar()).map_err(in_table("avar"))?;
    if let Some(avar) = &avar {
        let maps = avar.axis_segment_maps().iter().take(axes.len()).flatten().count();
        if maps < axes.len() {
            return Err(in_table("avar")(ReadError::OutOfBounds));
        }
    }
    let records = fvar.axes()?;
    let normalise = |location: &[f64]| {
        let user = records.iter().zip(location);
        let user = user.map(|(axis, &value)| (axis.axis_tag(), Fixed::from_f64(value)));
        let mut coordinates = vec![F2Dot14::ZERO; axes.len()];
        // Axes that share a tag move together. A location sets the first, and here the last wins.
        fvar.user_to_normalized(avar.as_ref(), user.rev(), &mut coordinates);
        coordinates
    };
    let instance = |location: &[f64], coordinates, stop| {
        let label = location::label(&axes, location);
        let variant = face.map_or(label.clone(), |face| format!("{face} {label}").into());
        Instance { variant: Some(variant), coordinates, stop: Some(stop) }
    };
    if let Some(locations) = asked {
        return Ok(locations.iter().map(|at| instance(at, normalise(at), Stop::Chosen)).collect());
    }

    let masters = masters(font, axes.len())?;
    let places: Vec<Vec<f64>> =
        masters.iter().map(|at| at.iter().map(|value| value.to_f64()).collect()).collect();
    let between = location::between(&places).into_iter().map(|(i, j, share)| {
        location::blend(&places[i], &places[j], share).into_iter().map(F2Dot14::from_f64).collect()
    });
    let unnamed = |coordinates: Vec<F2Dot14>, stop| {
        instance(&to_user(&axes, &coordinates, normalise), coordinates, stop)
    };
    let all = (masters.iter().map(|at| unnamed(at.clone(), Stop::Master)))
        .chain(named.iter().map(|at| instance(at, normalise(at), Stop::Between)))
        .chain(between.map(|at| unnamed(at, Stop::Between)));
    let (mut places, mut labels) = (HashSet::new(), HashSet::new());
    Ok(all
        .filter(|at| places.insert(at.coordinates.clone()) & labels.insert(at.variant.clone()))
        .collect())
}

/// The default, and every place at which some deltas reach their peak.
fn masters(font: &FontRef<'_>, axes: usize) -> Result<Vec<Vec<F2Dot14>>> {
    let mut peaks = BTreeSet::new();
    if let Some(gvar) = optional(font, "gvar", font.gvar()).map_err(in_table("gvar"))? {
        let glyphs = (0..u32::from(gvar.glyph_count()))
            .filter_map(|glyph| gvar.glyph_variation_data(glyph.into()).ok()?);
        // Every tuple takes four bytes, unless glyphs share theirs to waste our time.
        let tuples = glyphs
            .flat_map(|glyph| glyph.tuples().collect::<Vec<_>>())
            .take(gvar.offset_data().len());
        peaks.extend(tuples.map(|tuple| {
            (0..axes).map(|axis| tuple.peak().get(axis).unwrap_or_default()).collect()
        }));
    } else if let Some(table) = font.table_data(Tag::new(b"CFF2"))
        && let Some(store) = super::cff::parse(table.as_bytes())?.var_store()
    {
        for region in store.variation_region_list()?.variation_regions().iter().flatten() {
            let peak = |axis: usize| {
                region.region_axes().get(axis).map(|axis| axis.peak_coord()).unwrap_or_default()
            };
            peaks.insert((0..axes).map(peak).collect());
        }
    }
    let default = vec![F2Dot14::ZERO; axes];
    peaks.remove(&default);
    if peaks.len() >= MASTERS {
        return Err(Error::input(format!(
            "more masters than the limit of {MASTERS}; give --location"
        )));
    }
    Ok(std::iter::once(default).chain(peaks).collect())
}

/// The roundest user values that normalise to within a step of these coordinates, for a label.
fn to_user(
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
