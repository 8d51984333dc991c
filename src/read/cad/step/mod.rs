//! STEP and IFC files (ISO 10303-21). Records are indexed by id, and only those that curves need are
//! parsed.

mod apostrophes;
mod context;
mod curve;
mod ifc;
mod index;
mod keywords;
mod packing;
mod records;
mod short_names;
mod syntax;
mod units;

use std::sync::Arc;

use memchr::memmem;

use self::context::{Context, curves_in_context};
use self::curve::Curves;
use self::records::at_entity;
use super::encoding::{narrow, narrow_head};
use super::oddities::{Oddities, Tally};
use super::{Entity, Provenance, Settings};
use crate::error::{Error, Result};
use crate::read::{Format, Input, Part, Parts, ReadOptions};

pub(super) const FORMAT: Format = Format {
    extensions: &["step", "stp", "stpz", "p21", "ifc"],
    recognises: |head| packing::recognises(&narrow_head(head)),
    open,
    ..Format::PLAIN
};

/// Bytes of curve records in a part: some thousands of spans.
const PART_BYTES: usize = 128 << 10;

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let settings = Settings::of(options);
    let packed = input.into_bytes()?;
    let size = packed.len() as u64;
    let bytes = narrow(packing::unpack(packed)?)?;
    let unpacked_size = bytes.len() as u64;
    let tally = Tally::default();
    let start = start_of_sections(&bytes, &tally)?;
    let (records, problems) = index::index(bytes, start, &tally);

    let mut curves = curves_in_context(&records);
    curves.retain(|(_, context)| !context.is_parametric || settings.parameter_space);
    let lines = records.lines(curves.iter().map(|&(index, _)| index));
    let (mut groups, mut group, mut filled) = (Vec::new(), Vec::new(), 0);
    for ((index, context), line) in curves.into_iter().zip(lines) {
        if filled >= PART_BYTES {
            groups.push(std::mem::take(&mut group));
            filled = 0;
        }
        filled += records.all[index].body.len();
        group.push((index, line, context));
    }
    groups.push(group);

    let (curves, count) = (Arc::new(Curves::new(records)), groups.len() as u64);
    let tallies = tally.split(groups.len());
    let parts = groups.into_iter().zip(tallies).map(move |(group, tally)| {
        let curves = Arc::clone(&curves);
        let entities =
            group.into_iter().map(move |(at, line, context)| entity(&curves, at, line, context));
        let part = Part::new(size / count, move || Ok(settings.piece(entities, tally)));
        Ok(Part { cost: unpacked_size / count, ..part })
    });
    Ok(Box::new(problems.into_iter().map(Err).chain(parts)))
}

/// Past the first keyword. A file that does not start with it is still read if it has points.
fn start_of_sections(bytes: &[u8], tally: &Tally) -> Result<usize> {
    const FIRST: &[u8] = b"ISO-10303-21;";
    if let Some(start) = packing::past_signature(bytes) {
        return Ok(start);
    }
    let point = ["CARTESIAN_POINT", "IFCCARTESIANPOINT"]
        .iter()
        .find_map(|word| memmem::find(bytes, word.as_bytes()));
    let point = point
        .ok_or_else(|| Error::foreign("not a STEP file: it does not start with `ISO-10303-21;`"))?;
    tally.add("it does not start with `ISO-10303-21;`", || "line 1".to_owned());
    Ok(memmem::find(&bytes[..point], FIRST).map_or(0, |at| at + FIRST.len()))
}

fn entity(curves: &Curves, index: usize, line: u64, context: Context) -> Result<Entity> {
    let id = curves.records.all[index].id;
    let Context { is_parametric, unit, accuracy } = context;
    let mut oddities = Oddities::default();
    Ok(Entity {
        name: format!("#{id}"),
        line: Some(line),
        contour: 0,
        spline: curves.spline(index, &mut oddities).map_err(|error| at_entity(error, id))?,
        provenance: if is_parametric { Provenance::ParameterSpace } else { Provenance::Stored },
        unit,
        accuracy,
        oddities,
    })
}
