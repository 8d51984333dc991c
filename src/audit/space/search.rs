//! Chooses the locations at which one design is looked at.

use crate::audit::analysis::motion::{Pose, STRETCHES};
use crate::audit::check::{Checker, Look};
use crate::audit::grid::{Grid, moved};
use crate::audit::merge::LocationMerger;
use crate::audit::outline::Outline;
use crate::audit::rules::Claims;
use crate::batch::LocationKind;
use crate::glyph::{Design, Glyph, Sample, View};
use crate::limits::SEARCH_SEGMENTS;
use crate::simd::set_bits;

/// Three strokes that cross can open a hole between them with no other event.
const STROKES_ROUND_A_HOLE: usize = 3;

/// Symmetric shapes line up exactly halfway, which can hide a fault.
const NEAR_MIDDLE: f64 = 0.46;

pub(super) struct Search<'a> {
    pub glyph: &'a Glyph,
    pub design: &'a Design,
    pub grid: Grid,
    pub claims: Claims,
    /// What is known of each node of the grid.
    stations: Vec<Option<Station>>,
    /// The segments that it may still draw.
    pub room: usize,
}

/// A location that has been looked at.
struct Station {
    pose: Pose,
    has_seed: bool,
}

/// A line between two locations, along one axis.
struct Way<'a> {
    start: &'a [f64],
    axis: usize,
    end: f64,
}

impl<'a> Search<'a> {
    pub fn new(glyph: &'a Glyph, design: &'a Design) -> Self {
        // A lone component has the faults of its base, wherever they are.
        let is_composed = design
            .default_drawing()
            .is_some_and(|it| it.components.len() + it.contours.len().min(1) > 1);
        let grid =
            Grid::of(design, &if is_composed { glyph.designs_under(design) } else { Vec::new() });
        let stations = grid.nodes.iter().map(|_| None).collect();
        Self { glyph, design, grid, claims: Claims::default(), stations, room: SEARCH_SEGMENTS }
    }

    fn is_on(&self) -> bool {
        self.design.axes.is_surveyed && self.design.interpolates()
    }

    /// Whether some of the space was left out.
    pub fn is_partial(&self) -> bool {
        self.is_on() && (!self.grid.is_whole || self.room == 0)
    }

    /// Whether to look at one of the font's samples. Those at its masters lend it their labels.
    pub fn needs(&self, sample: &Sample) -> bool {
        let is_own =
            || self.grid.node_at(&sample.location).is_some() && sample.kind == LocationKind::Master;
        !self.is_on()
            || ((is_own() || self.design.axes.is_warped) && self.design.shown.at(&sample.location))
    }

    /// Keeps what the search needs of a view, if that is at a node.
    pub fn note(&mut self, view: &View, outline: &Outline, look: &Look) {
        if let Some(node) = view.site.and_then(|(_, location)| self.grid.node_at(location))
            && self.is_on()
            && !self.grid.lines.is_empty()
            && self.spend(outline.segments.len())
        {
            self.stations[node] =
                Some(Station { pose: Pose::of(outline), has_seed: look.has_seed });
        }
    }

    fn spend(&mut self, segments: usize) -> bool {
        self.room = self.room.saturating_sub(1 + segments);
        self.room > 0
    }

    /// Looks at any location, without a label. Nothing is found where the glyph is never seen.
    pub fn probe(&mut self, location: &[f64], checker: &mut Checker) -> Option<Look> {
        let view =
            self.design.view(location, self.kind_at(location), None).filter(|_| self.room > 0)?;
        let errors = checker.checked.errors.len();
        let mut look = checker.look(self.glyph, &view);
        look.found.retain(|_| self.design.shown.at(location));
        // One refusal is enough.
        self.spend(if checker.checked.errors.len() > errors {
            usize::MAX - 1
        } else {
            checker.outline.segments.len()
        });
        Some(look)
    }

    /// Returns whether the location has the seed of a fault, and no fault.
    fn visit(
        &mut self,
        location: &[f64],
        checker: &mut Checker,
        merger: &mut LocationMerger<'a>,
    ) -> Option<bool> {
        let Look { found, has_seed } = self.probe(location, checker)?;
        let is_uneasy = has_seed && found.is_empty();
        if self.design.shown.at(location) {
            merger.add_at(found, Some((self.design, location)), true);
        }
        Some(is_uneasy)
    }

    pub fn run(&mut self, checker: &mut Checker, merger: &mut LocationMerger<'a>) -> Option<()> {
        if !self.is_on()
            || !checker
                .config
                .running_on_glyph(self.design.item.unused)
                .iter()
                .any(|rule| !rule.is_of_masters())
        {
            return None;
        }
        for node in 0..self.grid.nodes.len() {
            if self.stations[node].is_none() && (node > 0 || !self.grid.lines.is_empty()) {
                let has_seed =
                    self.visit(&self.grid.nodes[node].location.clone(), checker, merger)?;
                self.stations[node] = Some(Station { pose: Pose::of(&checker.outline), has_seed });
            }
        }
        let stations = std::mem::take(&mut self.stations);
        let mut is_eventful = Vec::new();
        for line in self.grid.lines.clone() {
            let [start, end] = line.ends.map(|node| self.grid.nodes[node].location.clone());
            let way = Way { start: &start, axis: line.axis, end: end[line.axis] };
            let ends = [stations[line.ends[0]].as_ref()?, stations[line.ends[1]].as_ref()?];
            is_eventful.push(self.follow(&way, ends, checker, merger)?);
        }
        // What enters a cell crosses one of its sides, so a cell with quiet sides is left alone.
        for cell in self
            .grid
            .cells
            .clone()
            .into_iter()
            .filter(|cell| cell.as_flattened().iter().any(|&it| is_eventful[it]))
        {
            for (sides, across) in [(cell[0], cell[1][0]), (cell[1], cell[0][0])] {
                let middle = |side: usize| {
                    let [a, b] = self.grid.lines[side].ends.map(|node| stations[node].as_ref());
                    Some(Station { pose: a?.pose.halfway_to(&b?.pose)?, has_seed: false })
                };
                let Some((first, second)) = middle(sides[0]).zip(middle(sides[1])) else {
                    continue;
                };
                let ([start, end], axis) = (
                    sides.map(|side| self.grid.along(self.grid.lines[side], 0.5)),
                    self.grid.lines[across].axis,
                );
                self.follow(
                    &Way { start: &start, axis, end: end[axis] },
                    [&first, &second],
                    checker,
                    merger,
                )?;
            }
        }
        Some(())
    }

    /// Looks once between each two events on a way. Returns whether it has any.
    fn follow(
        &mut self,
        way: &Way,
        ends: [&Station; 2],
        checker: &mut Checker,
        merger: &mut LocationMerger<'a>,
    ) -> Option<bool> {
        self.spend(ends[0].pose.len()).then_some(())?;
        let events = ends[0].pose.events_on_way_to(&ends[1].pose, checker.simd);
        let mut visit = |stretches: f64| {
            let (from, share) = (way.start[way.axis], stretches / f64::from(STRETCHES));
            self.visit(
                &moved(way.start, way.axis, from + share * (way.end - from)),
                checker,
                merger,
            )
        };
        let mut quiet_from = 0;
        for event in set_bits(events.stretches).chain([STRETCHES as usize]) {
            let (from, length) = (quiet_from as f64, (event - quiet_from) as f64);
            // A quiet run that reaches an end has the form that was seen there.
            let seen = [quiet_from == 0, event == STRETCHES as usize];
            let has_seed = (0..2).any(|end| seen[end] && ends[end].has_seed);
            let may_open =
                events.crossings >= STROKES_ROUND_A_HOLE && length >= f64::from(STRETCHES / 2);
            if (seen == [false; 2] || (length > 0.0 && (has_seed || may_open)))
                && visit(from + NEAR_MIDDLE * length)?
                && length > 4.0
            {
                visit(from + 0.2 * length)?;
                visit(from + 0.8 * length)?;
            }
            quiet_from = event + 1;
        }
        Some(events.stretches != 0)
    }
}
