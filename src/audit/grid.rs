//! The locations at which a glyph's regions start, peak and end, and the lines between them.
//!
//! Along each line every point moves straight, at a steady pace.

use std::collections::{BTreeSet, HashMap};

use crate::glyph::{Design, Region};
use crate::limits::{SEARCH_LINES, SEARCH_NODES};

/// One step of a compiled font's coordinates.
const STEP: f64 = 1.0 / 16384.0;

/// A line shorter than this is a jump from one shape to another, with nothing between.
const JUMP: f64 = 0.004;

/// Past the limit on nodes, the corners are those of this many axes.
const CORNER_AXES: usize = 5;

pub(in crate::audit) struct Grid {
    /// The default comes first.
    pub nodes: Vec<Node>,
    pub lines: Vec<Line>,
    /// The four lines round each cell of two axes, as two pairs that face each other.
    pub cells: Vec<[[usize; 2]; 2]>,
    /// For each axis, its breakpoints in order. One that moves nothing has only the default.
    pub breaks: Vec<Vec<f64>>,
    /// Whether the lines and cells take in all of the space.
    pub is_whole: bool,
    indices: HashMap<Vec<u64>, usize>,
}

pub(in crate::audit) struct Node {
    pub location: Vec<f64>,
    /// Whether it is the default, or the peak of one of the glyph's own regions.
    pub is_master: bool,
}

#[derive(Clone, Copy)]
pub(in crate::audit) struct Line {
    /// Into the nodes. The first is nearer to the default.
    pub ends: [usize; 2],
    pub axis: usize,
}

impl Grid {
    /// `bases` are the designs of the glyph's components.
    pub fn of(design: &Design, bases: &[&Design]) -> Self {
        let (own, spans) = (design.regions(), &design.axes.spans);
        let all: Vec<&Region> =
            bases.iter().flat_map(|base| base.regions()).chain(design.regions()).collect();
        let breaks = breakpoints(design, &all);
        let mut grid = Self {
            nodes: Vec::new(),
            lines: Vec::new(),
            cells: Vec::new(),
            breaks,
            is_whole: false,
            indices: HashMap::new(),
        };
        let peak = |region: &&Region| {
            let mut location = vec![0.0; spans.len()];
            for &(axis, tent) in region.tents() {
                let [min, max] = *spans.get(axis)?;
                location[axis] = tent.peak.clamp(min, max);
            }
            Some(location)
        };
        grid.add(vec![0.0; spans.len()], true);
        own.iter().filter_map(peak).for_each(|location| grid.add(location, true));

        let active: Vec<usize> =
            (0..spans.len()).filter(|&axis| grid.breaks[axis].len() > 1).collect();
        let count = active
            .iter()
            .fold(1usize, |count, &axis| count.saturating_mul(grid.breaks[axis].len()));
        if count <= SEARCH_NODES {
            grid.add_product(&active, |values| values.to_vec());
        } else {
            // Bases come in no fixed order.
            let peaks: BTreeSet<_> =
                all.iter().filter_map(peak).map(|location| key(&location)).collect();
            peaks
                .into_iter()
                .for_each(|bits| grid.add(bits.into_iter().map(f64::from_bits).collect(), false));
            // Registered axes have tags in lower case, and are those that people combine.
            let mut first = active.clone();
            let is_registered =
                |axis: &usize| design.axes.list[*axis].tag.starts_with(char::is_lowercase);
            first.sort_by_key(|axis| !is_registered(axis));
            let registered = first.iter().filter(|axis| is_registered(axis)).count();
            first.truncate(if registered > 2 { registered.min(CORNER_AXES) } else { CORNER_AXES });
            grid.add_inner_neighbours();
            grid.add_product(&first, |values| vec![values[0], values[values.len() - 1]]);
        }
        grid.link();
        grid.is_whole = count <= SEARCH_NODES && active.len() <= 2 && !design.axes.is_warped;
        grid
    }

    pub fn node_at(&self, location: &[f64]) -> Option<usize> {
        self.indices.get(&key(location)).copied()
    }

    /// The location at a share of the way along a line.
    pub fn along(&self, line: Line, share: f64) -> Vec<f64> {
        let [from, to] = line.ends.map(|end| &self.nodes[end].location);
        from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
    }

    /// The glyph's own masters are never past the limit, since reading bounds them.
    fn add(&mut self, location: Vec<f64>, is_master: bool) {
        if is_master || self.nodes.len() < SEARCH_NODES {
            self.indices.entry(key(&location)).or_insert_with(|| {
                self.nodes.push(Node { location, is_master });
                self.nodes.len() - 1
            });
        }
    }

    /// Adds every combination of some breakpoints of these axes.
    fn add_product(&mut self, axes: &[usize], choose: impl Fn(&[f64]) -> Vec<f64>) {
        let mut locations = vec![self.nodes[0].location.clone()];
        for &axis in axes {
            let values = choose(&self.breaks[axis]);
            locations = locations
                .iter()
                .flat_map(|it| values.iter().map(|&value| moved(it, axis, value)))
                .collect();
        }
        locations.into_iter().for_each(|location| self.add(location, false));
    }

    /// Gives each node on one axis a way back to the default, and each other a line to follow.
    fn add_inner_neighbours(&mut self) {
        for index in 0..self.nodes.len() {
            let mut location = self.nodes[index].location.clone();
            let Some(axis) = location.iter().rposition(|&value| value != 0.0) else { continue };
            while let Some(inner) = self
                .inwards(&location, axis)
                .filter(|it| self.node_at(it).is_none() && self.nodes.len() < SEARCH_NODES)
            {
                location = inner;
                self.add(location.clone(), false);
            }
        }
    }

    /// The next breakpoint towards the default.
    fn inwards(&self, location: &[f64], axis: usize) -> Option<Vec<f64>> {
        let (breaks, at) = (&self.breaks[axis], location[axis]);
        let index = breaks.iter().position(|&value| value == at).filter(|_| at != 0.0)?;
        Some(moved(location, axis, breaks[if at > 0.0 { index - 1 } else { index + 1 }]))
    }

    fn link(&mut self) {
        let mut ending_at = HashMap::new();
        for outer in 0..self.nodes.len() {
            for axis in 0..self.breaks.len() {
                let location = &self.nodes[outer].location;
                let inner = self
                    .inwards(location, axis)
                    .filter(|it| (it[axis] - location[axis]).abs() > JUMP);
                if let Some(inner) = inner
                    .and_then(|it| self.node_at(&it))
                    .filter(|_| self.lines.len() < SEARCH_LINES)
                {
                    ending_at.insert((outer, axis), self.lines.len());
                    self.lines.push(Line { ends: [inner, outer], axis });
                }
            }
        }
        for same_end in self.lines.chunk_by(|a, b| a.ends[1] == b.ends[1]) {
            for (a, b) in same_end
                .iter()
                .flat_map(|a| same_end.iter().map(move |b| (a, b)))
                .filter(|(a, b)| a.axis < b.axis)
            {
                let sides = |own: &Line, other: &Line| {
                    Some([
                        *ending_at.get(&(other.ends[0], own.axis))?,
                        ending_at[&(own.ends[1], own.axis)],
                    ])
                };
                self.cells.extend(sides(a, b).zip(sides(b, a)).map(<[_; 2]>::from));
            }
        }
    }
}

fn breakpoints(design: &Design, regions: &[&Region]) -> Vec<Vec<f64>> {
    let spans = &design.axes.spans;
    let mut breaks = vec![vec![0.0]; spans.len()];
    for &(axis, tent) in
        regions.iter().flat_map(|region| region.tents()).filter(|it| it.0 < spans.len())
    {
        // A tent that drops at its peak is at nothing one step further on.
        let lower = if tent.lower == tent.peak { tent.lower - STEP } else { tent.lower };
        let upper = if tent.upper == tent.peak { tent.upper + STEP } else { tent.upper };
        breaks[axis].extend([lower, tent.peak, upper].into_iter().chain(spans[axis]));
    }
    for (values, &[min, max]) in breaks.iter_mut().zip(spans) {
        values.retain(|&value| value == 0.0 || (min..=max).contains(&value));
        values.iter_mut().for_each(|value| *value += 0.0);
        values.sort_by(f64::total_cmp);
        values.dedup();
    }
    breaks
}

pub(super) fn moved(location: &[f64], axis: usize, value: f64) -> Vec<f64> {
    let mut location = location.to_vec();
    location[axis] = value;
    location
}

fn key(location: &[f64]) -> Vec<u64> {
    location.iter().map(|value| (value + 0.0).to_bits()).collect()
}
