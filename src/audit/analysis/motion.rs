//! Where, as an outline moves straight from one shape to another, its contours may come to meet in
//! a new way. Everywhere else its ink keeps its form, so one look does for a whole stretch.
//!
//! Every test is on a product of two vectors that move straight. That is a quadratic in the share of
//! the way, and it keeps a sign if its three Bernstein coefficients have it.

use super::box_tree::BoxTree;
use super::budget::Budget;
use super::cubic::{Cubic, taxicab};
use super::geometry::{cross, dot, minus};
use crate::audit::bounds::{Bounds, less, more};
use crate::audit::outline::Outline;
use crate::segment::Point;
use crate::simd::Simd;

/// The way is cut into as many stretches as a `u64` has bits.
pub(in crate::audit) const STRETCHES: u32 = u64::BITS;

/// In units. Curves that pass through each other by no more than this leave nothing that shows.
const SLACK: f64 = 0.5;

/// How often a pair of curves is halved before the way is.
const HALVINGS: u32 = 5;

/// The steps for one way, and for each of its segments.
const WORK: (usize, usize) = (20_000, 400);

/// An outline's closed contours as cubics, in units. Their number is the same at every location.
pub(in crate::audit) struct Pose {
    cubics: Vec<Cubic>,
    /// For each, the index of its contour's first, and the component that draws it.
    owners: Vec<(u32, Option<usize>)>,
}

/// One curve at the start of a way and at its end.
#[derive(Clone, Copy)]
struct Moving([Cubic; 2]);

pub(in crate::audit) struct Events {
    /// A bit for each stretch in which the form of the ink may change.
    pub stretches: u64,
    /// How many pairs of curves cross all the way.
    pub crossings: usize,
}

impl Pose {
    pub fn of(outline: &Outline) -> Self {
        let (room, scale) = (outline.segments.len() + outline.contours.len(), outline.unit.recip());
        let mut pose = Self { cubics: Vec::with_capacity(room), owners: Vec::with_capacity(room) };
        for contour in
            outline.contours.iter().filter(|it| it.segments.len() + usize::from(it.omits_line) > 1)
        {
            let first = pose.cubics.len();
            for index in contour.segments.clone() {
                let (points, last) = (outline.points(index), outline.points(index).len() - 1);
                let at = |index: usize| [points[index][0] * scale, points[index][1] * scale];
                let ends = [at(0), at(1), at(last - 1), at(last)];
                pose.cubics.push(Cubic::raised(last.min(3), ends));
            }
            if contour.omits_line {
                pose.cubics.push(Cubic([pose.cubics[first].start(); 4]));
            }
            pose.owners.resize(pose.cubics.len(), (first as u32, contour.component));
        }
        pose
    }

    pub fn len(&self) -> usize {
        self.cubics.len()
    }

    /// The pose halfway to another.
    pub fn halfway_to(&self, other: &Self) -> Option<Self> {
        let cubics = self.cubics.iter().zip(&other.cubics).map(|(&a, &b)| Moving([a, b]).middle());
        (self.len() == other.len())
            .then(|| Self { cubics: cubics.collect(), owners: self.owners.clone() })
    }

    /// What cannot be shown to be quiet counts as an event.
    pub fn events_on_way_to(&self, end: &Self, simd: Simd) -> Events {
        let mut search = Search {
            events: Events { stretches: 0, crossings: 0 },
            budget: Budget(WORK.0 + WORK.1 * self.len()),
        };
        if self.len() != end.len() || search.all(self, end, simd).is_none() {
            search.events.stretches = u64::MAX;
        }
        search.events
    }
}

struct Search {
    events: Events,
    budget: Budget,
}

/// The stretches from the first on, and their count.
type Span = (u32, u32);

impl Search {
    fn all(&mut self, start: &Pose, end: &Pose, simd: Simd) -> Option<()> {
        let moving = |index: usize| Moving([start.cubics[index], end.cubics[index]]);
        // What happens within one component is its base's affair.
        let is_own = |index: usize| start.owners[index].1.is_none();
        let matters = |a: usize, b: usize| is_own(a) || start.owners[a].1 != start.owners[b].1;
        for index in 0..start.len() {
            if is_own(index) {
                self.within(moving(index), (0, STRETCHES))?;
            }
            if index + 1 < start.len() && matters(index, index + 1) {
                self.between([moving(index), moving(index + 1)], (0, STRETCHES))?;
            }
        }
        let boxes = (0..start.len())
            .map(|index| start.cubics[index].bounds().union(end.cubics[index].bounds()));
        let budget = &mut Budget(self.budget.0);
        BoxTree::new(boxes).for_each_pair(simd, budget, |[a, b], _| match matters(a, b) {
            true => self.between([moving(a), moving(b)], (0, STRETCHES)),
            false => Some(()),
        })
    }

    /// Looks for where one curve may loop or turn back.
    fn within(&mut self, curve: Moving, span: Span) -> Option<()> {
        let is_quiet = curve.advances() || {
            let halves = curve.halves();
            halves.iter().all(Moving::advances) && self.is_steady(halves, HALVINGS)?
        };
        if is_quiet {
            Some(())
        } else {
            self.split(span, |search, half, span| search.within(curve.part(half), span))
        }
    }

    fn between(&mut self, pair: [Moving; 2], span: Span) -> Option<()> {
        if self.is_steady(pair, HALVINGS)? {
            return Some(());
        }
        self.split(span, |search, half, span| search.between(pair.map(|it| it.part(half)), span))
    }

    /// Marks a single stretch, or else searches each half of the span that has one unmarked.
    fn split(
        &mut self,
        (first, count): Span,
        search: impl Fn(&mut Self, usize, Span) -> Option<()>,
    ) -> Option<()> {
        if count == 1 {
            self.events.stretches |= 1 << first;
            return Some(());
        }
        for half in 0..2 {
            let span = (first + half as u32 * count / 2, count / 2);
            if !self.events.stretches >> span.0 & ((1 << span.1) - 1) != 0 {
                search(self, half, span)?;
            }
        }
        Some(())
    }

    /// Whether two curves keep apart, or keep crossing, all the way.
    fn is_steady(&mut self, [a, b]: [Moving; 2], halvings: u32) -> Option<bool> {
        self.budget.spend(1)?;
        if a.is_apart_from(&b) || a.moves_with(&b) {
            return Some(true);
        }
        // Curves that are nowhere parallel cross at most once, and only an end can undo that.
        if a.is_askew_to(&b) && a.has_ends_clear_of(&b) && b.has_ends_clear_of(&a) {
            self.events.crossings += 1;
            return Some(true);
        }
        let [a, b] = if a.bend() >= b.bend() { [a, b] } else { [b, a] };
        if halvings == 0 || a.bend() <= SLACK {
            return Some(false);
        }
        let [first, second] = a.halves();
        Some(
            self.is_steady([first, b], halvings - 1)?
                && self.is_steady([second, b], halvings - 1)?,
        )
    }
}

/// The Bernstein coefficients of the product of two moving vectors.
#[inline(always)]
fn product(
    times: impl Fn(Point, Point) -> f64,
    [a0, a1]: [Point; 2],
    [b0, b1]: [Point; 2],
) -> [f64; 3] {
    [times(a0, b0), 0.5 * (times(a0, b1) + times(a1, b0)), times(a1, b1)]
}

impl Moving {
    fn middle(&self) -> Cubic {
        let [from, to] = self.0;
        Cubic(std::array::from_fn(|i| [0, 1].map(|k| 0.5 * (from.0[i][k] + to.0[i][k]))))
    }

    /// The first or the second half of its way.
    fn part(&self, half: usize) -> Self {
        Self([[self.0[0], self.middle()], [self.middle(), self.0[1]]][half])
    }

    fn halves(&self) -> [Self; 2] {
        let (from, to) = (self.0[0].halves(), self.0[1].halves());
        [Self([from[0], to[0]]), Self([from[1], to[1]])]
    }

    #[inline(always)]
    fn vector(&self, from: usize, to: usize) -> [Point; 2] {
        [minus(self.0[0].0[to], self.0[0].0[from]), minus(self.0[1].0[to], self.0[1].0[from])]
    }

    /// About how far it is from being a line.
    fn bend(&self) -> f64 {
        let of = |Cubic([p0, p1, p2, p3]): Cubic| {
            more(
                taxicab(minus(minus(p2, p1), minus(p1, p0))),
                taxicab(minus(minus(p3, p2), minus(p2, p1))),
            )
        };
        more(of(self.0[0]), of(self.0[1]))
    }

    /// Whether it only ever runs forwards along its chord, or is too small to matter.
    fn advances(&self) -> bool {
        let chord = self.vector(0, 3);
        let runs_on =
            |leg: usize| product(dot, self.vector(leg, leg + 1), chord).iter().all(|&it| it >= 0.0);
        self.bend() <= SLACK || (0..3).all(runs_on)
    }

    fn moves_with(&self, other: &Self) -> bool {
        let travel = |curve: &Self, i: usize| minus(curve.0[1].0[i], curve.0[0].0[i]);
        let keeps_pace = |curve: &Self| {
            (0..4).all(|i| taxicab(minus(travel(curve, i), travel(self, 0))) <= SLACK)
        };
        let lies_on = |order: [usize; 4]| {
            (0..2).all(|end| (0..4).all(|i| self.0[end].0[i] == other.0[end].0[order[i]]))
        };
        (keeps_pace(self) && keeps_pace(other)) || lies_on([0, 1, 2, 3]) || lies_on([3, 2, 1, 0])
    }

    /// Tries the lines that most often part two curves.
    fn is_apart_from(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.boxes(), other.boxes());
        let precedes = |a: &[Bounds; 2], b: &[Bounds; 2], axis: usize| {
            (a[0].high[axis] <= b[0].low[axis] + SLACK)
                & (a[1].high[axis] <= b[1].low[axis] + SLACK)
        };
        if precedes(&ours, &theirs, 0)
            | precedes(&theirs, &ours, 0)
            | precedes(&ours, &theirs, 1)
            | precedes(&theirs, &ours, 1)
        {
            return true;
        }
        let ([u0, u1], [v0, v1]) = (self.vector(0, 3), other.vector(0, 3));
        let (u, v) = ([unit(u0), unit(u1)], [unit(v0), unit(v1)]);
        let across = |[[x0, y0], [x1, y1]]: [Point; 2]| [[-y0, x0], [-y1, x1]];
        let ahead = |end: usize| unit([u[end][0] + v[end][0], u[end][1] + v[end][1]]);
        [across(u), across(v), [ahead(0), ahead(1)], u, v]
            .iter()
            .any(|&normal| self.is_parted_from(other, normal))
    }

    #[inline(always)]
    fn boxes(&self) -> [Bounds; 2] {
        [self.0[0].bounds(), self.0[1].bounds()]
    }

    /// Whether a line with this normal has one curve on each side, all the way.
    #[inline(always)]
    fn is_parted_from(&self, other: &Self, normal: [Point; 2]) -> bool {
        // A normal that turns far is short halfway, and would stretch the slack.
        if dot(normal[0], normal[1]) < 0.3 {
            return false;
        }
        let ([our_low, our_high], [their_low, their_high]) =
            (self.heights(normal), other.heights(normal));
        let is_under = |high: [f64; 3], low: [f64; 3]| {
            (high[0] <= low[0] + SLACK) & (high[1] <= low[1] + SLACK) & (high[2] <= low[2] + SLACK)
        };
        is_under(our_high, their_low) | is_under(their_high, our_low)
    }

    /// The least and the greatest of each Bernstein coefficient of its points' heights along a normal.
    #[inline(always)]
    fn heights(&self, normal: [Point; 2]) -> [[f64; 3]; 2] {
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for i in 0..4 {
            let height = product(dot, normal, [self.0[0].0[i], self.0[1].0[i]]);
            for k in 0..3 {
                (low[k], high[k]) = (less(low[k], height[k]), more(high[k], height[k]));
            }
        }
        [low, high]
    }

    /// Whether no tangent of one is ever parallel to a tangent of the other.
    fn is_askew_to(&self, other: &Self) -> bool {
        let (mut least, mut greatest) = (f64::INFINITY, f64::NEG_INFINITY);
        for (i, j) in (0..9).map(|pair| (pair / 3, pair % 3)) {
            for turn in product(cross, self.vector(i, i + 1), other.vector(j, j + 1)) {
                (least, greatest) = (less(least, turn), more(greatest, turn));
            }
        }
        (least >= 0.0) != (greatest <= 0.0)
    }

    fn has_ends_clear_of(&self, other: &Self) -> bool {
        [0, 3].into_iter().all(|end| {
            Self(self.0.map(|cubic| Cubic([cubic.0[end]; 4]))).is_clear_of(other, HALVINGS)
        })
    }

    fn is_clear_of(&self, curve: &Self, halvings: u32) -> bool {
        curve.is_apart_from(self)
            || (halvings > 0
                && curve.bend() > SLACK
                && curve.halves().iter().all(|half| self.is_clear_of(half, halvings - 1)))
    }
}

/// Zero stays zero.
#[inline(always)]
fn unit(vector: Point) -> Point {
    let scale = more(dot(vector, vector), f64::MIN_POSITIVE).sqrt().recip();
    [vector[0] * scale, vector[1] * scale]
}
