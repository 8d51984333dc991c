//! Designspace documents, formats 3 to 5: UFOs and their layers, placed on axes.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use roxmltree::Node;

use super::family::{Family, Names};
use super::files::Files;
use super::interpolation::Interpolation;
use super::oddities::Oddities;
use super::plist::lib_value;
use super::space::{Dimension, Map, Position, Space, bits};
use super::ufo::{Exports, Glyphs, Role, SKIP_EXPORT, Ufo};
use super::{attribute, children, finite, members, number, read_xml};
use crate::error::{Error, Result};
use crate::read::location::{self, Axis};
use crate::read::{Format, Input, Parts, ReadOptions, xml};

pub(super) const FORMAT: Format = Format {
    extensions: &["designspace"],
    recognises: |head| xml::root_name(head).is_some_and(|name| name == ROOT),
    open,
    includes: Some(includes),
    ..Format::PLAIN
};

const ROOT: &str = "designspace";

fn includes(input: Input) -> Vec<PathBuf> {
    let files = Files::around(&input);
    let paths = |root: Node| {
        let names = sources(root)?.into_iter().filter_map(|source| source.attribute("filename"));
        Ok(names.map(|name| files.identity(&portable(name))).collect())
    };
    input.into_bytes().and_then(|bytes| read_xml(&bytes, ROOT, paths)).unwrap_or_default()
}

fn portable(name: &str) -> PathBuf {
    name.replace('\\', "/").into()
}

fn open(input: Input, options: &ReadOptions) -> Result<Parts> {
    let files = Files::around(&input);
    let family = read_xml(&input.into_bytes()?, ROOT, |root| read(root, &files, options))?;
    Ok(family.into_parts(options))
}

/// A build leaves a designspace beside its compiled masters, which a walk reads by themselves.
fn sources<'a, 'i>(root: Node<'a, 'i>) -> Result<Vec<Node<'a, 'i>>> {
    let is_compiled = |source: &Node| {
        let name = source.attribute("filename").unwrap_or_default().to_ascii_lowercase();
        [".ttf", ".otf", ".woff", ".woff2"].iter().any(|ending| name.ends_with(ending))
    };
    match members(root, "sources", "source").collect::<Vec<_>>() {
        all if all.is_empty() => Err(Error::foreign("a designspace without sources")),
        all if all.iter().all(is_compiled) => {
            let first = all[0].attribute("filename").unwrap_or_default();
            let cause = "it is not a UFO but a compiled font, which is an input of its own";
            Err(Error::foreign(cause).at(format_args!("source {first}")))
        }
        all => Ok(all),
    }
}

fn read(root: Node, files: &Files, options: &ReadOptions) -> Result<Family> {
    let sources = sources(root)?;
    let mut family = Family::default();
    let mut positions = vec![None; sources.len()];
    match interpolation(root, &sources, options, &mut family) {
        Ok(Some(placed)) => (family.interpolation, positions) = (Some(placed.0), placed.1),
        Ok(None) => {}
        // The masters of a survey need no axes.
        Err(error) if options.is_survey() => family.errors.push(error),
        Err(error) => return Err(error),
    }

    let (mut glyphs, mut names) = (Glyphs::default(), Names::default());
    let (mut ufos, mut seen) = (HashMap::new(), HashSet::new());
    let mut add = |source: Node, position: Option<Position>, oddities: &mut Oddities| {
        let file = attribute(source, "filename")?;
        let within = |error: Error| error.at(format_args!("source {file}"));
        let (path, mut own) = (portable(file), Oddities::default());
        let identity = files.identity(&path);
        let open = || Ufo::open(files.follow(&path)?, &mut own);
        let ufo = ufos.entry(identity.clone()).or_insert_with(open).clone().map_err(within)?;
        let folder = ufo.folder(source.attribute("layer")).map_err(within)?;
        // One layer may stand at several positions, but is stored once.
        if seen.insert((identity, folder.to_owned())) || position.is_some() {
            let variant = Some(names.distinct(master_name(source, file)));
            let role = Role {
                variant,
                position,
                path: format!("../{}/", file.replace('\\', "/").trim_end_matches('/')),
                muted: muted(source),
                is_source: true,
            };
            glyphs.add(&ufo, folder, role, &mut own).map_err(within)?;
        }
        oddities.append(&own, within);
        Ok(())
    };
    let mut incomplete = HashSet::new();
    for (&source, position) in sources.iter().zip(positions) {
        if let Err(error) = add(source, position.clone(), &mut family.oddities) {
            family.errors.push(error);
            let placed = family.interpolation.as_ref().zip(position);
            incomplete.extend(placed.map(|(all, position)| bits(&all.space.choice(&position))));
        }
    }
    // Without one of its masters, an interpolation would be another font's.
    if let Some(Interpolation { samples, .. }) = &mut family.interpolation {
        samples.retain(|sample| !incomplete.contains(&bits(&sample.choice)));
    }
    // The specification has this list override those of the UFOs, even if it is absent.
    family.glyphs = glyphs.pending(Exports::skipping(lib_value(root, SKIP_EXPORT)));
    Ok(family)
}

fn master_name(source: Node, file: &str) -> String {
    let given = |name| source.attribute(name).filter(|value| !value.is_empty());
    let name = given("stylename").or(given("name")).unwrap_or(file);
    given("layer").map_or_else(|| name.to_owned(), |layer| format!("{name} / {layer}"))
}

fn muted(source: Node) -> HashSet<String> {
    let glyphs = children(source, "glyph").filter(|glyph| glyph.attribute("mute") == Some("1"));
    glyphs.filter_map(|glyph| glyph.attribute("name")).map(str::to_owned).collect()
}

/// What the options ask for, with the position of each source that takes part. The axes are not
/// looked at otherwise.
fn interpolation(
    root: Node,
    sources: &[Node],
    options: &ReadOptions,
    family: &mut Family,
) -> Result<Option<(Interpolation, Vec<Option<Position>>)>> {
    if !location::is_wanted(options) {
        return Ok(None);
    }
    let dimensions = members(root, "axes", "axis").map(dimension).collect::<Result<_>>()?;
    let mut space = Space { dimensions, ..Space::default() };
    if space.dimensions.is_empty() {
        return Ok(None);
    }
    let default = space.default_position();

    let mut positions = Vec::new();
    for &source in sources {
        let place = format!("source {}", source.attribute("filename").unwrap_or_default());
        let at = position(&space, source, "location", &default, &mut family.oddities);
        let at = at.map_err(|error| error.at(&place))?;
        let takes_part = space.holds(&at) && space.has_choice(&at);
        if !takes_part {
            family.oddities.note(place, "it lies outside the axes, and is not interpolated");
        }
        positions.push(takes_part.then_some(at));
    }
    space.masters = positions.iter().flatten().cloned().collect();
    if options.is_survey() || options.instances {
        space.instances = instances(root, &space, family);
    }
    for mapping in members(root, "axes", "mappings").flat_map(|all| children(all, "mapping")) {
        let input = position(&space, mapping, "input", &default, &mut family.oddities)?;
        let output = position(&space, mapping, "output", &input, &mut family.oddities)?;
        space.warps.push((input, output));
    }

    let Some(mut interpolation) = Interpolation::new(space, options)? else { return Ok(None) };
    let Interpolation { space, samples, .. } = &mut interpolation;
    let defaults = space.masters.iter().filter(|p| space.normalise(p).iter().all(|&v| v == 0.0));
    let complete: HashSet<_> = defaults.map(|position| bits(&space.choice(position))).collect();
    let mut reported = HashSet::new();
    for sample in samples.extract_if(.., |sample| !complete.contains(&bits(&sample.choice))) {
        if reported.insert(bits(&sample.choice)) {
            family
                .errors
                .push(Error::input("no source is at the default location").at(sample.label));
        }
    }
    Ok(Some((interpolation, positions)))
}

/// The positions of the instances that a font compiler would build.
fn instances(root: Node, space: &Space, family: &mut Family) -> Vec<Position> {
    let default = space.default_position();
    let labels: HashMap<_, _> = (members(root, "labels", "label"))
        .filter_map(|label| Some((label.attribute("name")?, label)))
        .collect();
    let mut positions = Vec::new();
    for (index, instance) in members(root, "instances", "instance").enumerate() {
        let export = lib_value(instance, "com.schriftgestaltung.export");
        if export.is_some_and(|flag| flag.to_number() == Some(0.0)) {
            continue;
        }
        let owner = instance.attribute("location").map_or(Ok(instance), |name| {
            let unknown = || Error::input(format!("it is at `{name}`, which no label names"));
            labels.get(name).copied().ok_or_else(unknown)
        });
        let place = match instance.attribute("stylename").or(instance.attribute("name")) {
            Some(name) => format!("instance {name}"),
            None => format!("instance {index}"),
        };
        match owner.and_then(|o| position(space, o, "location", &default, &mut family.oddities)) {
            Ok(at) if space.has_choice(&at) => positions.push(at),
            Ok(_) => {
                let cause = "it is at no value of a discrete axis, and is left out";
                family.oddities.note(place, cause);
            }
            Err(error) => family.errors.push(error.at(place)),
        }
    }
    positions
}

fn dimension(element: Node) -> Result<Dimension> {
    let name = attribute(element, "name")?;
    let values = element.attribute("values").unwrap_or_default().split_whitespace().map(finite);
    let values: Vec<f64> = values
        .collect::<Option<_>>()
        .ok_or_else(|| Error::input("its values are not numbers").at(format!("axis {name}")))?;
    let end = |name, pick: fn(f64, f64) -> f64| {
        values.iter().copied().reduce(pick).map_or_else(|| number(element, name), Ok)
    };
    let axis = Axis {
        tag: element.attribute("tag").unwrap_or(name).to_owned(),
        min: end("minimum", f64::min)?,
        default: number(element, "default")?,
        max: end("maximum", f64::max)?,
    };
    let pairs = children(element, "map").map(|m| Ok((number(m, "input")?, number(m, "output")?)));
    Dimension::new(name.to_owned(), axis, Map::new(pairs.collect::<Result<_>>()?), values)
}

/// `base`, changed by the dimensions in the child of `owner` that is called `tag`.
fn position(
    space: &Space,
    owner: Node,
    tag: &str,
    base: &[f64],
    oddities: &mut Oddities,
) -> Result<Position> {
    let mut position = base.to_vec();
    for element in members(owner, tag, "dimension") {
        let name = attribute(element, "name")?;
        let Some(index) = space.dimensions.iter().position(|d| d.name == name) else {
            let cause = "it is not declared, and is ignored in a location";
            oddities.note(format_args!("axis {name}"), cause);
            continue;
        };
        position[index] = match element.has_attribute("uservalue") {
            true => space.dimensions[index].design(number(element, "uservalue")?),
            false => number(element, "xvalue")?,
        };
    }
    Ok(position)
}
