//! STEP files (ISO 10303-21). Records are indexed by id, and only those that curves need are parsed.

mod context;
mod curve;
mod packing;
mod records;
mod syntax;
mod units;

use std::sync::Arc;

use self::context::{Context, curves_in_context};
use self::curve::Curves;
use self::records::{Records, at_entity};
use super::{Entity, Provenance, Settings};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::read::{Format, Input, Part, Parts};

pub(super) const FORMAT: Format = Format {
    extensions: &["step", "stp", "stpz", "p21"],
    recognises: packing::recognises,
    open,
    ..Format::PLAIN
};

/// Bytes of curve records in a part: some thousands of spans.
const PART_BYTES: usize = 128 << 10;

fn open(input: Input, options: &Options) -> Result<Parts> {
    let settings = Settings::of(options);
    let packed = input.into_bytes()?;
    let size = packed.len() as u64;
    let bytes = packing::unpack(packed)?;
    let unpacked_size = bytes.len() as u64;
    let start = packing::past_signature(&bytes)
        .ok_or_else(|| Error::foreign("not a STEP file: it does not start with `ISO-10303-21;`"))?;
    let (records, problems) = Records::index(bytes, start);

    let (mut groups, mut group, mut filled) = (Vec::new(), Vec::new(), 0);
    for (index, context) in curves_in_context(&records) {
        if context.is_parametric && !settings.parameter_space {
            continue;
        }
        if filled >= PART_BYTES {
            groups.push(std::mem::take(&mut group));
            filled = 0;
        }
        filled += records.all[index].body.len();
        group.push((index, context));
    }
    groups.push(group);

    let (curves, count) = (Arc::new(Curves::new(records)), groups.len() as u64);
    let parts = groups.into_iter().map(move |group| {
        let curves = Arc::clone(&curves);
        let entities = group.into_iter().map(move |(at, context)| entity(&curves, at, context));
        let part = Part::new(size / count, move || Ok(settings.piece(entities)));
        Ok(Part { cost: unpacked_size / count, ..part })
    });
    Ok(Box::new(problems.into_iter().map(Err).chain(parts)))
}

fn entity(curves: &Curves, index: usize, context: Context) -> Result<Entity> {
    let id = curves.records.all[index].id;
    let Context { is_parametric, unit, accuracy } = context;
    Ok(Entity {
        name: format!("#{id}"),
        spline: curves.spline(index).map_err(|error| at_entity(error, id))?,
        provenance: if is_parametric { Provenance::ParameterSpace } else { Provenance::Stored },
        unit,
        accuracy,
        ..Entity::default()
    })
}
