//! Draws a curve from the points at which it meets vertical and horizontal lines. Unlike a search
//! for changes of sign, this misses no thin cusp and no repeated line.

use std::collections::BTreeMap;

use super::{Canvas, Stroke, distance, lerp};
use crate::segment::Point;

/// The side of a cell, in pixels: less than a stroke's width, which hides how a cell is joined up.
const CELL: f64 = 2.0;
/// Where the lattice starts, in cells. Lines at round or symmetric coordinates then miss its
/// corners.
const START: [f64; 2] = [-0.381_966, -0.723_607];
/// How far a point may lie from the chord that replaces it, in pixels.
const TOLERANCE: f64 = 0.05;

impl Canvas {
    /// The least and greatest corner of what shows.
    pub fn window(&self) -> [Point; 2] {
        let [x, y] = [0, 1].map(|axis| self.view.range(axis));
        [[x[0], y[0]], [x[1], y[1]]]
    }

    /// `crossings(axis, value)` gives the other coordinate of each point at which that of `axis`
    /// has this value.
    pub fn contour(&mut self, crossings: impl Fn(usize, f64) -> Vec<f64>, stroke: Stroke) {
        let [low, high] = self.window();
        let step = (high[0] - low[0]) / self.view.size[0] * CELL;
        let counts = self.view.size.map(|side| (side / CELL) as i32 + 1);
        let mut pixels = Vec::new();
        let mut cells: BTreeMap<[i32; 2], Vec<usize>> = BTreeMap::new();
        for (axis, other) in [(0, 1), (1, 0)] {
            for line in 0..=counts[axis] {
                let value = low[axis] + (f64::from(line) + START[axis]) * step;
                for crossing in crossings(axis, value) {
                    let index = ((crossing - low[other]) / step - START[other]).floor();
                    if (0.0..f64::from(counts[other])).contains(&index) {
                        for side in [line - 1, line] {
                            let cell = ordered(axis, side, index as i32);
                            cells.entry(cell).or_default().push(pixels.len());
                        }
                        pixels.push(self.view.pixel(ordered(axis, value, crossing)));
                    }
                }
            }
        }
        let mut links = vec![Vec::new(); pixels.len()];
        for [a, b] in cells.values().flat_map(|ends| join(ends, &pixels)) {
            links[a].push(b);
            links[b].push(a);
        }
        let paths = paths(links).into_iter();
        let paths = paths.map(|path| path.into_iter().map(|i| pixels[i]).collect::<Vec<_>>());
        self.stroke_pixels(paths.flat_map(|path| chords(&path)), stroke);
    }
}

fn ordered<T>(axis: usize, along: T, across: T) -> [T; 2] {
    if axis == 0 { [along, across] } else { [across, along] }
}

/// Links each point on a cell's border with the farthest, so that branches run through the cell.
fn join(ends: &[usize], pixels: &[Point]) -> Vec<[usize; 2]> {
    let link = |&a: &usize| {
        let reach = |b: usize| distance(pixels[a], pixels[b]);
        let others = ends.iter().copied().filter(|&b| b != a);
        others.max_by(|&b, &c| reach(b).total_cmp(&reach(c))).map(|b| [a.min(b), a.max(b)])
    };
    let mut links: Vec<_> = ends.iter().filter_map(link).collect();
    links.sort_unstable();
    links.dedup();
    links
}

/// Walks that use every link once, starting from loose ends first.
fn paths(mut links: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let mut starts: Vec<usize> = (0..links.len()).collect();
    starts.sort_by_key(|&start| links[start].len().is_multiple_of(2));
    let mut paths = Vec::new();
    for start in starts {
        while !links[start].is_empty() {
            let (mut path, mut at) = (vec![start], start);
            while let Some(next) = links[at].pop() {
                links[next].retain(|&back| back != at);
                path.push(next);
                at = next;
            }
            paths.push(path);
        }
    }
    paths
}

/// Fewer and longer pieces that follow the path.
fn chords(mut path: &[Point]) -> Vec<[Point; 2]> {
    let mut chords = Vec::new();
    while path.len() > 1 {
        let is_straight = |&end: &usize| {
            let (p, q) = (path[0], path[end]);
            path[1..end].iter().all(|&r| {
                let foot = lerp(p, q, (distance(p, r) / distance(p, q)).min(1.0));
                distance(r, foot) <= TOLERANCE
            })
        };
        let end = (1..path.len()).take_while(is_straight).last().unwrap_or(1);
        chords.push([path[0], path[end]]);
        path = &path[end..];
    }
    chords
}
