//! Chooses the locations at which a face is read.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use skrifa::raw::tables::avar::Avar;
use skrifa::raw::tables::fvar::Fvar;
use skrifa::raw::types::{F2Dot14, Fixed};
use skrifa::raw::{FontRef, ReadError};

use super::axes::{axes_of, normalised, to_user};
use super::{cff, gvar, tables};
use crate::batch::LocationKind;
use crate::error::{Error, Result};
use crate::glyph::axes::Axes;
use crate::limits::MASTERS;
use crate::read::ReadOptions;
use crate::read::location::{self, Axis, Location};

/// One reading of a face.
pub(super) struct Instance {
    pub variant: Option<Arc<str>>,
    /// Normalised, and mapped by `avar`. Empty for the outlines as they are stored.
    pub coordinates: Vec<F2Dot14>,
    pub location_kind: Option<LocationKind>,
    /// Set for an audit of a variable font.
    pub axes: Option<Arc<Axes>>,
}

impl Instance {
    pub fn as_stored(face: Option<&str>) -> Self {
        Self {
            variant: face.map(Arc::from),
            coordinates: Vec::new(),
            location_kind: None,
            axes: None,
        }
    }
}

/// `deltas` is the table that moves the outlines, and `face` their name if the file has several.
pub(super) fn instances(
    font: &FontRef<'_>,
    deltas: &str,
    face: Option<&str>,
    options: &ReadOptions,
    problems: &mut Vec<Error>,
) -> Result<Vec<Instance>> {
    let as_stored = vec![Instance::as_stored(face)];
    if !location::is_wanted(options) {
        return Ok(as_stored);
    }
    let Some(fvar) = tables::optional::<Fvar<'_>>(font, "fvar")? else {
        return Ok(as_stored);
    };
    let (axes, named) = design_space(&fvar).map_err(tables::within("fvar"))?;
    let listed = usize::from(fvar.instance_count());
    if named.len() < listed && (options.instances || options.location.is_empty()) {
        let cause = format!("it holds only {} of its {listed} named instances", named.len());
        problems.push(Error::input(cause).at("table fvar"));
    }
    let asked = location::asked_for(options, &axes, &named)?;
    if axes.is_empty() {
        return Ok(as_stored);
    }

    let avar = tables::optional::<Avar<'_>>(font, "avar")?;
    if let Some(avar) = &avar {
        let maps = avar.axis_segment_maps().iter().take(axes.len()).flatten().count();
        if maps < axes.len() {
            return Err(tables::within("avar")(ReadError::OutOfBounds));
        }
    }
    let normalise = |location: &[f64]| normalised(&fvar, avar.as_ref(), location);
    let for_audit = options
        .is_audit
        .then(|| axes_of(font, &fvar, avar.as_ref(), &axes, face, asked.is_none()).into());
    let instance = |location: &[f64], coordinates, location_kind| {
        let label = location::label(&axes, location);
        let variant = face.map_or(label.clone(), |face| format!("{face} {label}").into());
        Instance {
            variant: Some(variant),
            coordinates,
            location_kind: Some(location_kind),
            axes: for_audit.clone(),
        }
    };
    if let Some(locations) = asked {
        return Ok(locations
            .iter()
            .map(|at| instance(at, normalise(at), LocationKind::Chosen))
            .collect());
    }

    let masters = masters(font, deltas, axes.len())?;
    let places: Vec<Vec<f64>> =
        masters.iter().map(|at| at.iter().map(|value| value.to_f64()).collect()).collect();
    let between = location::between(&places).into_iter().map(|(i, j, share)| {
        location::lerp(&places[i], &places[j], share).into_iter().map(F2Dot14::from_f64).collect()
    });
    let unnamed = |coordinates: Vec<F2Dot14>, location_kind| {
        instance(&to_user(&axes, &coordinates, normalise), coordinates, location_kind)
    };
    let all = (masters.iter().map(|at| unnamed(at.clone(), LocationKind::Master)))
        .chain(named.iter().map(|at| instance(at, normalise(at), LocationKind::Between)))
        .chain(between.map(|at| unnamed(at, LocationKind::Between)));
    let (mut places, mut labels) = (HashSet::new(), HashSet::new());
    Ok(all
        .filter(|at| places.insert(at.coordinates.clone()) & labels.insert(at.variant.clone()))
        .collect())
}

/// The default, and every place at which some deltas reach their peak.
fn masters(font: &FontRef<'_>, deltas: &str, axes: usize) -> Result<Vec<Vec<F2Dot14>>> {
    let mut peaks = BTreeSet::new();
    if deltas.eq_ignore_ascii_case("gvar")
        && let Some(gvar) = gvar::table(font, deltas)?
    {
        let glyphs = (0..gvar.glyph_count())
            .filter_map(|glyph| gvar.glyph_variation_data(glyph.into()).ok()?);
        // Every tuple takes four bytes, unless glyphs share theirs to waste our time.
        let tuples = glyphs
            .flat_map(|glyph| glyph.tuples().collect::<Vec<_>>())
            .take(gvar.offset_data().len());
        peaks.extend(tuples.map(|tuple| {
            (0..axes).map(|axis| tuple.peak().get(axis).unwrap_or_default()).collect()
        }));
    } else if deltas == "CFF2"
        && let Some(store) = cff::parse(tables::required(font, deltas)?, 0)?.var_store()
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
        return Err(Error::naming_options(|option| {
            let location = option("location");
            Error::input(format!("more masters than the limit of {MASTERS}; give {location}"))
        }));
    }
    Ok(std::iter::once(default).chain(peaks).collect())
}

/// The axes, and the named instances that are whole.
fn design_space(fvar: &Fvar<'_>) -> Result<(Vec<Axis>, Vec<Location>), ReadError> {
    let axes = fvar.axes()?.iter().map(|axis| Axis {
        tag: axis.axis_tag().to_string(),
        min: axis.min_value().to_f64(),
        default: axis.default_value().to_f64(),
        max: axis.max_value().to_f64(),
    });
    let axes: Vec<Axis> = axes.collect();
    if axes.len() != usize::from(fvar.axis_count()) {
        return Err(ReadError::OutOfBounds);
    }
    // An instance is two small numbers, and then a 16.16 number for each axis.
    let values = |record: &[u8]| {
        let values = record.get(4..4 + 4 * axes.len())?.as_chunks().0.iter();
        Some(values.map(|&value| Fixed::from_bits(i32::from_be_bytes(value)).to_f64()).collect())
    };
    let start = fvar.axis_instance_arrays_offset().to_u32() as usize + size_of_val(fvar.axes()?);
    let records = fvar.offset_data().as_bytes().get(start..).unwrap_or_default();
    let records = records.chunks(usize::from(fvar.instance_size()).max(1));
    let named = records.take(fvar.instance_count().into()).map_while(values).collect();
    Ok((axes, named))
}
