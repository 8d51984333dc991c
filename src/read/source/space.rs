//! A source's design space, and the choice of the places in it that are read.
//!
//! Users speak in user units, masters stand at a [`Position`] in design units, and the model works
//! in normalised ones.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::glyph::Model;
use crate::glyph::axes::{Axes, AxisMap};
use crate::limits::MASTERS;
use crate::read::ReadOptions;
use crate::read::location::{self, Axis, Location};

/// A value for each axis, in design units.
pub(super) type Position = Vec<f64>;

/// A piecewise linear function. It has slope one beyond its ends, and is the identity if empty.
#[derive(Clone, Default)]
pub(super) struct Map(Vec<(f64, f64)>);

#[derive(Clone)]
pub(super) struct Dimension {
    pub name: String,
    pub axis: Axis,
    to_design: Map,
    to_user: Map,
    /// The only user values of a discrete axis; empty for a continuous one.
    values: Vec<f64>,
    span: [f64; 3],
}

#[derive(Clone, Default)]
pub(super) struct Space {
    pub dimensions: Vec<Dimension>,
    pub masters: Vec<Position>,
    pub instances: Vec<Position>,
    /// Positions that stand for others, as in version 2 of the `avar` table.
    pub warps: Vec<(Position, Position)>,
}

/// A place to interpolate at.
pub(super) struct SampleLocation {
    pub label: Arc<str>,
    /// The design values of the discrete axes. Only masters that share them take part.
    pub choice: Vec<f64>,
    pub position: Position,
    pub normalised: Arc<[f64]>,
}

impl Map {
    /// Of pairs with one input, the last counts.
    pub fn new(mut pairs: Vec<(f64, f64)>) -> Self {
        pairs.reverse();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.dedup_by_key(|pair| pair.0);
        Self(pairs)
    }

    pub fn pairs(&self) -> &[(f64, f64)] {
        &self.0
    }

    pub fn inverse(&self) -> Self {
        Self::new(self.0.iter().map(|&(x, y)| (y, x)).collect())
    }

    pub fn at(&self, x: f64) -> f64 {
        let (below, above) = self.0.split_at(self.0.partition_point(|pair| pair.0 <= x));
        match (below.last(), above.first()) {
            (Some(&(x0, y0)), Some(&(x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
            (Some(&(x0, y0)), None) | (None, Some(&(x0, y0))) => y0 + (x - x0),
            (None, None) => x,
        }
    }
}

impl Dimension {
    pub fn new(name: String, axis: Axis, to_design: Map, values: Vec<f64>) -> Result<Self> {
        if !(axis.min <= axis.default && axis.default <= axis.max) {
            return Err(Error::input("its default is outside its range").at(format!("axis {name}")));
        }
        let [min, default, max] = [axis.min, axis.default, axis.max].map(|v| to_design.at(v));
        let span = [min.min(max).min(default), default, min.max(max).max(default)];
        Ok(Self { name, axis, to_user: to_design.inverse(), to_design, values, span })
    }

    /// Names the default in design units, which a round trip through the map could miss by a hair.
    pub fn with_default(mut self, default: f64) -> Self {
        self.span[1] = default;
        self.reach(default);
        self
    }

    pub fn default(&self) -> f64 {
        self.span[1]
    }

    /// The least, default and greatest design value.
    pub fn span(&self) -> [f64; 3] {
        self.span
    }

    pub fn design(&self, user: f64) -> f64 {
        if user == self.axis.default { self.default() } else { self.to_design.at(user) }
    }

    /// Widens the design range to hold a master.
    pub fn reach(&mut self, design: f64) {
        self.span = [self.span[0].min(design), self.span[1], self.span[2].max(design)];
    }

    /// The listed value of a discrete axis that stands at this design value.
    fn listed(&self, design: f64) -> Option<f64> {
        self.values.iter().copied().find(|&user| self.design(user) == design)
    }

    fn user(&self, design: f64) -> f64 {
        let clamped = || self.to_user.at(design).max(self.axis.min).min(self.axis.max);
        self.listed(design).unwrap_or_else(clamped)
    }

    fn is_discrete(&self) -> bool {
        !self.values.is_empty()
    }

    fn normalise(&self, design: f64) -> f64 {
        let [min, default, max] = self.span;
        let design = design.max(min).min(max);
        let end = if design < default { min } else { max };
        let ratio = (design - default) / (end - default).abs();
        if self.is_discrete() || ratio.is_nan() { 0.0 } else { ratio }
    }
}

impl Space {
    /// Where to interpolate, or `None` to read the masters as stored. Every choice of locations is
    /// made here.
    pub fn samples(&self, options: &ReadOptions) -> Result<Option<Vec<SampleLocation>>> {
        let axes = self.axes();
        let named: Vec<Location> = self.instances.iter().map(|at| self.location(at)).collect();
        let locations = match location::asked_for(options, &axes, &named)? {
            Some(locations) => locations,
            None if options.is_survey() && !axes.is_empty() => self.survey(&axes),
            None => return Ok(None),
        };
        // An instance keeps its stored position, so that one on a master gives just that master.
        let stored: HashMap<_, _> = (named.iter().zip(&self.instances))
            .filter(|(_, position)| self.holds(position))
            .map(|(location, position)| (bits(location), position))
            .collect();
        let warp = self.warp()?;
        let sample = |location: &Location| {
            self.check_discrete(location)?;
            let position = match stored.get(&bits(location)) {
                Some(&position) => position.clone(),
                None => self.each(location).map(|(d, user)| d.design(user)).collect(),
            };
            Ok(SampleLocation {
                label: location::label(&axes, location),
                choice: self.choice(&position),
                normalised: warp(self.normalise(&position)).into(),
                position,
            })
        };
        locations.iter().map(sample).collect::<Result<_>>().map(Some)
    }

    /// What its glyphs keep of it.
    pub fn to_axes(&self, is_surveyed: bool) -> Result<Axes> {
        let span = |d: &Dimension| [d.axis.min, d.axis.max].map(|user| d.normalise(d.design(user)));
        Ok(Axes {
            list: self.axes(),
            spans: self.dimensions.iter().map(span).map(|[a, b]| [a.min(b), a.max(b)]).collect(),
            prefix: String::new(),
            is_surveyed,
            is_warped: !self.warps.is_empty(),
            map: Box::new(Warped { space: self.clone(), warp: self.warp()? }),
            swapped: HashMap::new(),
        })
    }

    /// The instances and points between masters, but not the masters, which are read as stored.
    fn survey(&self, axes: &[Axis]) -> Vec<Location> {
        let masters = &self.masters[..self.masters.len().min(MASTERS)];
        let places: Vec<_> =
            masters.iter().map(|at| [self.normalise(at), self.choice(at)].concat()).collect();
        let pairs = location::between(&places)
            .into_iter()
            .filter(|&(i, j, _)| self.choice(&masters[i]) == self.choice(&masters[j]));
        let between = pairs.map(|(i, j, share)| location::lerp(&masters[i], &masters[j], share));
        let mut seen: HashSet<_> =
            masters.iter().map(|at| location::label(axes, &self.location(at))).collect();
        let locations = self.instances.iter().cloned().chain(between).map(|at| self.location(&at));
        locations.filter(|at| seen.insert(location::label(axes, at))).collect()
    }

    fn axes(&self) -> Vec<Axis> {
        self.dimensions.iter().map(|d| d.axis.clone()).collect()
    }

    pub fn holds(&self, position: &[f64]) -> bool {
        self.each(position).all(|(d, value)| (d.span[0]..=d.span[2]).contains(&value))
    }

    /// Whether it is at a listed value of every discrete axis.
    pub fn has_choice(&self, position: &[f64]) -> bool {
        self.each(position).all(|(d, value)| !d.is_discrete() || d.listed(value).is_some())
    }

    pub fn default_position(&self) -> Position {
        self.dimensions.iter().map(Dimension::default).collect()
    }

    pub fn choice(&self, position: &[f64]) -> Vec<f64> {
        self.each(position).filter(|(d, _)| d.is_discrete()).map(|(_, value)| value).collect()
    }

    pub fn normalise(&self, position: &[f64]) -> Vec<f64> {
        self.each(position).map(|(d, value)| d.normalise(value)).collect()
    }

    fn each<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = (&'a Dimension, f64)> {
        self.dimensions.iter().zip(values.iter().copied())
    }

    fn location(&self, position: &[f64]) -> Location {
        self.each(position).map(|(d, v)| d.user(v)).collect()
    }

    fn check_discrete(&self, location: &[f64]) -> Result<()> {
        let Some((d, value)) =
            self.each(location).find(|(d, value)| d.is_discrete() && !d.values.contains(value))
        else {
            return Ok(());
        };
        let values = d.values.iter().map(f64::to_string).collect::<Vec<_>>().join(", ");
        Err(Error::input(format!("its axis {} cannot be {value}, only {values}", d.axis.tag)))
    }

    /// The shifts that the warps ask for, interpolated as outlines are.
    fn warp(&self) -> Result<impl Fn(Vec<f64>) -> Vec<f64> + use<>> {
        let (mut from, mut to): (Vec<_>, Vec<_>) =
            self.warps.iter().map(|(from, to)| (self.normalise(from), self.normalise(to))).unzip();
        let origin = vec![0.0; self.dimensions.len()];
        if !from.contains(&origin) {
            from.push(origin.clone());
            to.push(origin);
        }
        let model = Model::new(&from)?;
        if (1..from.len()).any(|i| from[..i].contains(&from[i])) {
            return Err(Error::input("two of its axis mappings have the same input"));
        }
        Ok(move |place: Vec<f64>| {
            let weights = model.weights(&place);
            let shift = |axis: usize| -> f64 {
                (0..from.len()).map(|i| weights[i] * (to[i][axis] - from[i][axis])).sum()
            };
            (0..place.len()).map(|axis| (place[axis] + shift(axis)).clamp(-1.0, 1.0)).collect()
        })
    }
}

struct Warped<W> {
    space: Space,
    warp: W,
}

impl<W: Fn(Vec<f64>) -> Vec<f64> + Send + Sync> AxisMap for Warped<W> {
    fn to_user(&self, location: &[f64], choice: &[f64]) -> Vec<f64> {
        let mut choice = choice.iter().copied();
        let design = |(d, at): (&Dimension, f64)| {
            let ([min, default, max], chosen) =
                (d.span, d.is_discrete().then(|| choice.next()).flatten());
            d.user(
                chosen.unwrap_or(default + at.abs() * (if at < 0.0 { min } else { max } - default)),
            )
        };
        self.space.each(location).map(design).collect()
    }

    fn normalise(&self, user: &[f64]) -> Vec<f64> {
        (self.warp)(self.space.each(user).map(|(d, user)| d.normalise(d.design(user))).collect())
    }
}

/// Coordinates as the key of a hash map, where −0 is 0.
pub(super) fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|value| (value + 0.0).to_bits()).collect()
}
