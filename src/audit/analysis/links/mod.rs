//! How well a glyph's masters correspond. A *link* is a line of its grid, with the drawings at its ends.

mod components;
mod kinks;
mod order;
mod start;

use std::borrow::Cow;

use super::geometry::{cross, distance};
use crate::audit::bounds::Bounds;
use crate::audit::grid::{Grid, Line};
use crate::glyph::{Design, Drawing, Glyph, NodeKind};
use crate::segment::Point;

/// All that the rules of masters look at.
pub(in crate::audit) struct Masters<'a> {
    glyph: &'a Glyph,
    pub design: &'a Design,
    pub grid: &'a Grid,
    /// The length in which thresholds are counted.
    pub unit: f64,
    /// One for each node of the grid, or none if the design is not interpolated.
    drawings: Vec<Cow<'a, Drawing>>,
}

#[derive(Clone, Copy)]
pub(in crate::audit) struct Link<'a> {
    pub line: Line,
    pub drawings: [&'a Drawing; 2],
    /// Whether its outer end is a master, where somebody has chosen an order of nodes and contours.
    pub ends_at_master: bool,
}

/// One closed contour at the two ends of a link.
#[derive(Clone, Copy)]
pub(in crate::audit) struct Pair<'a> {
    pub contour: usize,
    pub points: [&'a [Point]; 2],
    pub kinds: &'a [NodeKind],
}

impl<'a> Masters<'a> {
    pub fn new(glyph: &'a Glyph, design: &'a Design, grid: &'a Grid) -> Self {
        let is_linked = design.interpolates() && design.axes.is_surveyed;
        let nodes = grid.nodes.iter().filter(|_| is_linked);
        let drawings: Option<_> = nodes.map(|node| design.at(&node.location)).collect();
        let own_size =
            || Bounds::of(design.default_drawing().into_iter().flat_map(|it| &it.points)).extent();
        let unit = design.item.scale.size.unwrap_or_else(own_size) / 1000.0;
        Self { glyph, design, grid, unit, drawings: drawings.unwrap_or_default() }
    }

    pub fn is_shown(&self, line: Line, share: f64) -> bool {
        self.design.shown.at(&self.grid.along(line, share))
    }

    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        let link = |&line: &Line| {
            let drawings = [&**self.drawings.get(line.ends[0])?, &self.drawings[line.ends[1]]];

            let ends_at_master = self.grid.nodes[line.ends[1]].is_master;
            (drawings[0].kinds == drawings[1].kinds).then_some(Link {
                line,
                drawings,
                ends_at_master,
            })
        };
        self.grid.lines.iter().filter_map(link)
    }
}

impl<'a> Link<'a> {
    pub fn pairs(self) -> impl Iterator<Item = Pair<'a>> {
        let [from, _] = self.drawings;
        let pairs = from.contours.iter().enumerate().map(move |(contour, stored)| Pair {
            contour,
            points: self.drawings.map(|drawing| &drawing.points[stored.nodes.clone()]),
            kinds: &from.kinds[stored.nodes.clone()],
        });
        pairs.filter(|pair| pair.kinds.len() > 2 && pair.kinds[0] != NodeKind::Move)
    }
}

impl Pair<'_> {
    /// That of the first control polygon.
    pub fn perimeter(&self) -> f64 {
        let points = self.points[0];
        points.iter().zip(points.iter().cycle().skip(1)).map(|(&p, &q)| distance(p, q)).sum()
    }

    /// The signed area of the control polygon is a quadratic in the share of the way. These are its
    /// Bernstein coefficients.
    pub fn areas(&self) -> [f64; 3] {
        let [a, b] = self.points;
        let mut sums = [0.0; 3];
        for (i, j) in (0..a.len()).map(|j| (j.checked_sub(1).unwrap_or(a.len() - 1), j)) {
            let terms = [
                cross(a[i], a[j]),
                0.5 * (cross(a[i], b[j]) + cross(b[i], a[j])),
                cross(b[i], b[j]),
            ];
            sums = [0, 1, 2].map(|k| sums[k] + 0.5 * terms[k]);
        }
        sums
    }
}

/// The value of a quadratic from its Bernstein coefficients.
pub(in crate::audit) fn quadratic_at([a, b, c]: [f64; 3], u: f64) -> f64 {
    a * (1.0 - u) * (1.0 - u) + 2.0 * b * u * (1.0 - u) + c * u * u
}
