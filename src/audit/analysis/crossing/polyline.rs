//! A contour as straight edges in general position. A place on it is a length from its start.

use super::{Bounds, Budget, DEGREE, Outline, Piece, Point, Tree};
use super::{between, cross, distance, follows, minus};

/// How often a segment may be halved: one that may meet another, and one that only bounds an area.
const HALVINGS: (u32, u32) = (16, 3);
/// The steps that a vertex counts for.
const VERTEX_WORK: usize = 4;
/// The steps that a crossing counts for.
const CROSSING_WORK: usize = 16;
/// Bounds the memory: the most vertices, and the most crossings.
const MOST: usize = 2_000_000;

struct Vertex {
    point: Point,
    place: f64,
    /// The area that a ray from the origin has swept so far.
    area: f64,
    /// The segment of the edge that starts here, and the edge's parameters on it.
    index: usize,
    span: [f64; 2],
    searched: bool,
}

pub(super) struct Polyline {
    vertices: Vec<Vertex>,
    origin: Point,
    pub is_closed: bool,
    /// Strands this close are in contact.
    pub touch: f64,
}

impl Polyline {
    pub fn new(
        outline: &Outline,
        members: &[(usize, bool)],
        touch: f64,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (first, last) = (members[0].0, members[members.len() - 1].0);
        let (origin, is_closed) = (outline.points(first)[0], follows(outline, last, first, touch));
        let mut line = Self { vertices: Vec::new(), origin, is_closed, touch };
        for (i, &(index, meets)) in members.iter().enumerate() {
            let (points, whole) = (outline.points(index), [0.0, 1.0]);
            let how = (index, meets, if meets { HALVINGS.0 } else { HALVINGS.1 });
            if points.len() <= 4 {
                line.flatten(&Piece::<4>::new(outline, index), whole, how, budget)?;
            } else {
                line.flatten(&Piece::<{ DEGREE + 1 }>::new(outline, index), whole, how, budget)?;
            }
            let next = members.get(i + 1);
            if next.is_none() && is_closed {
                line.push(line.vertices[0].point, index, [1.0; 2], false);
            } else if next.is_none_or(|&(next, _)| !follows(outline, index, next, touch)) {
                line.push(line.nudged(points[points.len() - 1]), index, [1.0; 2], false);
            }
        }
        Some(line)
    }

    fn flatten<const N: usize>(
        &mut self,
        piece: &Piece<N>,
        [from, to]: [f64; 2],
        (index, searched, halvings): (usize, bool, u32),
        budget: &mut Budget,
    ) -> Option<()> {
        if halvings == 0 || piece.is_flat(self.touch / 2.0) {
            self.push(self.nudged(piece.points()[0]), index, [from, to], searched);
            return budget.spend(VERTEX_WORK).filter(|()| self.vertices.len() <= MOST);
        }
        let ([first, second], middle) = (piece.halves(), from.midpoint(to));
        self.flatten(&first, [from, middle], (index, searched, halvings - 1), budget)?;
        self.flatten(&second, [middle, to], (index, searched, halvings - 1), budget)
    }

    /// Moves the next vertex by far less than `touch`, so that it lies on no other edge.
    fn nudged(&self, point: Point) -> Point {
        let count = self.vertices.len() as u64 + 1;
        let mixed = count.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let bits = (mixed ^ (mixed >> 29)).wrapping_mul(mixed | 1);
        let shift = |bits: u64| f64::from(bits as i32) / f64::from(i32::MAX) * self.touch * 1e-4;
        minus(minus(point, self.origin), [shift(bits), shift(bits >> 32)])
    }

    fn push(&mut self, point: Point, index: usize, span: [f64; 2], searched: bool) {
        let (place, area) = self.vertices.last().map_or((0.0, 0.0), |last| {
            (last.place + distance(last.point, point), last.area + cross(last.point, point) / 2.0)
        });
        self.vertices.push(Vertex { point, place, area, index, span, searched });
    }

    /// The two places of each crossing of edges, the earlier first.
    pub fn crossings(&self, tree: &mut Tree, budget: &mut Budget) -> Option<Vec<[f64; 2]>> {
        let vertices = &self.vertices;
        let edges: Vec<_> = vertices.windows(2).filter(|edge| edge[0].searched).collect();
        tree.fill(edges.iter().map(|edge| Bounds::of([&edge[0].point, &edge[1].point])));
        let place_on = |edge: &[Vertex], line: &[Vertex]| {
            let along = minus(line[1].point, line[0].point);
            let [from, to] = [0, 1].map(|end| cross(along, minus(edge[end].point, line[0].point)));
            let opposite = from.min(to) < 0.0 && from.max(to) > 0.0;
            opposite.then(|| edge[0].place + from / (from - to) * (edge[1].place - edge[0].place))
        };
        let mut found = Vec::new();
        tree.overlaps(budget, &mut |i, j, budget| {
            if let Some(first) = place_on(edges[i], edges[j])
                && let Some(second) = place_on(edges[j], edges[i])
            {
                budget.spend(CROSSING_WORK).filter(|()| found.len() < MOST)?;
                found.push([first, second]);
            }
            Some(())
        })?;
        Some(found)
    }

    pub fn length(&self) -> f64 {
        self.vertices[self.vertices.len() - 1].place
    }

    /// The edge that holds a place, and how far along it the place is.
    fn edge(&self, place: f64) -> (&Vertex, &Vertex, f64) {
        let inner = &self.vertices[1..self.vertices.len() - 1];
        let i = inner.partition_point(|vertex| vertex.place <= place);
        let (from, to) = (&self.vertices[i], &self.vertices[i + 1]);
        let length = (to.place - from.place).max(f64::MIN_POSITIVE);
        (from, to, ((place - from.place) / length).clamp(0.0, 1.0))
    }

    /// A place may be off either end of a closed line.
    pub fn at(&self, place: f64) -> Point {
        let place = if self.is_closed { place.rem_euclid(self.length()) } else { place };
        let (from, to, share) = self.edge(place);
        between(from.point, to.point, share)
    }

    /// The segment and its parameter.
    pub fn source(&self, place: f64) -> (usize, f64) {
        let (&Vertex { index, span: [from, to], .. }, _, share) = self.edge(place);
        (index, from + share * (to - from))
    }

    /// The area swept and the length run from one place forwards to another, maybe past the end.
    pub fn arc(&self, from: f64, to: f64) -> (f64, f64) {
        let area_to = |place| {
            let (from, to, share) = self.edge(place);
            from.area + share * (to.area - from.area)
        };
        let lap = if to < from { self.length() } else { 0.0 };
        (area_to(to) - area_to(from) + area_to(lap), to - from + lap)
    }
}
