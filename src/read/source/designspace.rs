//! Designspace documents, formats 3 to 5: UFOs and their layers, placed on axes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use roxmltree::Node;

use super::family::{self, Interpolation, Names};
use super::files::read_file;
use super::space::{Dimension, Map, Position, Space};
use super::ufo::{Glyphs, Role, Ufo};
use super::{attribute, children, finite, members, number, read_xml};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::read::location::Axis;
use crate::read::{Format, Input, Parts, xml};

pub(super) const FORMAT: Format = Format {
    extensions: &["designspace"],
    recognises: |head| xml::root_name(head).is_some_and(|name| name == ROOT),
    open,
    includes,
    ..Format::PLAIN
};

const ROOT: &str = "designspace";

fn includes(path: &Path) -> Vec<PathBuf> {
    let paths = |root: Node| {
        let names = members(root, "sources", "source").filter_map(|s| s.attribute("filename"));
        Ok(names.map(|name| beside(path, name)).collect())
    };
    read_file(path).and_then(|bytes| read_xml(&bytes, ROOT, paths)).unwrap_or_default()
}

fn beside(document: &Path, name: &str) -> PathBuf {
    document.with_file_name(name.replace('\\', "/"))
}

fn open(input: Input, options: &Options) -> Result<Parts> {
    let path = input.path().unwrap_or(Path::new("")).to_owned();
    read_xml(&input.into_bytes()?, ROOT, |root| read(root, &path, options))
}

fn read(root: Node, path: &Path, options: &Options) -> Result<Parts> {
    let sources: Vec<Node> = members(root, "sources", "source").collect();
    if sources.is_empty() {
        return Err(Error::foreign("a designspace without sources"));
    }
    let (interpolation, positions) = interpolation(root, &sources, options)?.unzip();
    let mut positions = positions.into_iter().flatten();

    let (mut glyphs, mut names) = (Glyphs::default(), Names::default());
    let (mut ufos, mut seen) = (HashMap::new(), HashSet::new());
    let mut add = |source: Node| {
        let position = positions.next();
        let file = attribute(source, "filename")?;
        let within = |error: Error| error.at(format_args!("source {file}"));
        let ufo_path = beside(path, file);
        let ufo_path = ufo_path.canonicalize().unwrap_or(ufo_path);
        let ufo = ufos.entry(ufo_path.clone()).or_insert_with_key(|path| Ufo::open(path));
        let ufo = ufo.clone().map_err(within)?;
        let folder = ufo.folder(source.attribute("layer")).map_err(within)?;
        // One layer may stand at several positions, but is stored once.
        if !seen.insert((ufo_path, folder.to_owned())) && position.is_none() {
            return Ok(());
        }
        let variant = Some(names.distinct(master_name(source, file)));
        glyphs.add(&ufo, folder, Role { variant, position, muted: muted(source) }).map_err(within)
    };
    let problems: Vec<Error> = sources.iter().filter_map(|&source| add(source).err()).collect();
    // Without one of its masters, an interpolation would be another font's.
    let is_whole = interpolation.is_none() || problems.is_empty();
    Ok(family::parts(problems, if is_whole { glyphs.pending() } else { Vec::new() }, interpolation))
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

/// What the options ask for, with each source's position. The axes are not looked at otherwise.
fn interpolation(
    root: Node,
    sources: &[Node],
    options: &Options,
) -> Result<Option<(Interpolation, Vec<Position>)>> {
    if !crate::read::location::is_wanted(options) {
        return Ok(None);
    }
    let dimensions = members(root, "axes", "axis").map(dimension).collect::<Result<_>>()?;
    let mut space = Space { dimensions, ..Space::default() };
    let default: Position = space.dimensions.iter().map(Dimension::default).collect();
    let at = |owner: Node, tag, base: &[f64]| position(&space.dimensions, owner, tag, base);

    let positions: Vec<Position> =
        sources.iter().map(|&source| at(source, "location", &default)).collect::<Result<_>>()?;
    let labels: HashMap<_, _> = (members(root, "labels", "label"))
        .filter_map(|label| Some((label.attribute("name")?, label)))
        .collect();
    let instance = |instance: Node| {
        let Some(name) = instance.attribute("location") else {
            return at(instance, "location", &default);
        };
        let unknown = || Error::input(format!("an instance is at `{name}`, which no label names"));
        at(*labels.get(name).ok_or_else(unknown)?, "location", &default)
    };
    space.instances =
        members(root, "instances", "instance").map(instance).collect::<Result<_>>()?;
    for mapping in members(root, "axes", "mappings").flat_map(|all| children(all, "mapping")) {
        let input = at(mapping, "input", &default)?;
        let output = at(mapping, "output", &input)?;
        space.warps.push((input, output));
    }

    for position in &positions {
        space.dimensions.iter_mut().zip(position).for_each(|(d, &value)| d.reach(value));
    }
    space.masters.clone_from(&positions);
    let Some(stops) = space.stops(options)? else { return Ok(None) };
    let defaults = positions.iter().filter(|p| space.normalise(p).iter().all(|&v| v == 0.0));
    let choices: Vec<_> = defaults.map(|position| space.choice(position)).collect();
    if let Some(stop) = stops.iter().find(|stop| !choices.contains(&stop.choice)) {
        return Err(Error::input("no source is at the default location").at(&stop.label));
    }
    Ok(Some((Interpolation { space, stops, survey: options.survey }, positions)))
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
fn position(dimensions: &[Dimension], owner: Node, tag: &str, base: &[f64]) -> Result<Position> {
    let mut position = base.to_vec();
    for element in members(owner, tag, "dimension") {
        let name = attribute(element, "name")?;
        // Font compilers, too, pass over an axis that is not declared.
        let Some(index) = dimensions.iter().position(|d| d.name == name) else { continue };
        position[index] = match element.has_attribute("uservalue") {
            true => dimensions[index].design(number(element, "uservalue")?),
            false => number(element, "xvalue")?,
        };
    }
    Ok(position)
}
