//! Finds every point at which two strands cross or touch.
//!
//! Each strand stands for the polyline of its *leaves*: the flat pieces made by halving it again and
//! again, with their ends on the grid. Control polygons show that nearly all pieces keep apart,
//! so only the leaves near a contact are ever made. Those are intersected exactly.

use std::cmp::Ordering;

use super::super::box_tree::BoxTree;
use super::super::budget::Budget;
use super::super::cubic::{Cubic, taxicab};
use super::strand::{Rings, snap};
use crate::audit::bounds::{less, more};
use crate::segment::Point;
use crate::segment::vector::{between, cross, dot, minus};
use crate::simd::Simd;

/// Snapping moves the end of a leaf by less than this, so a wider gap is a true one.
const SNAP_MARGIN: f64 = 1.0;

/// An exact position on a ring: `numerator / denominator` of the way along a leaf, which is less than 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub strand: u32,
    leaf: u32,
    numerator: i64,
    denominator: i64,
}

pub(super) struct Contacts<'a> {
    rings: &'a Rings,
    tolerance: f64,
    /// Two positions at one point. They are equal at the tip of a stretch that is drawn twice.
    pub pairs: Vec<[Stop; 2]>,
    /// The strands that come within the tolerance of another.
    close_strands: Vec<u32>,
}

/// A strand, or what some halvings have left of it.
#[derive(Clone, Copy)]
struct Piece {
    cubic: Cubic,
    strand: u32,
    first_leaf: u32,
    halvings_left: u32,
}

/// Whether the second of two pieces follows the first, and whether the first follows the second.
type Joins = [bool; 2];

impl Stop {
    pub fn order(&self, other: &Self) -> Ordering {
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let by_leaf = (self.strand, self.leaf).cmp(&(other.strand, other.leaf));
        by_leaf.then_with(|| {
            times(self.numerator, other.denominator).cmp(&times(other.numerator, self.denominator))
        })
    }

    fn share(&self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

impl Piece {
    fn halves(&self) -> [Self; 2] {
        let ([first, second], halvings_left) = (self.cubic.halves(), self.halvings_left - 1);
        let first_leaf = self.first_leaf + (1 << halvings_left);
        [
            Self { cubic: first, halvings_left, ..*self },
            Self { cubic: second, halvings_left, first_leaf, ..*self },
        ]
    }

    fn snapped_ends(&self) -> [Point; 2] {
        [snap(self.cubic.start()), snap(self.cubic.end())]
    }
}

impl<'a> Contacts<'a> {
    /// `tolerance` is how far a leaf may stray from its chord, in steps of the grid.
    pub fn new(rings: &'a Rings, tolerance: f64) -> Self {
        Self { rings, tolerance, pairs: Vec::new(), close_strands: Vec::new() }
    }

    pub fn find_all(&mut self, simd: Simd, budget: &mut Budget) -> Option<()> {
        let (rings, strands) = (self.rings, &self.rings.strands);
        for (index, strand) in strands.iter().enumerate() {
            if !strand.cubic.advances() {
                self.within(&self.piece(index), rings.after(index) == index, budget)?;
            }
            if index + 1 < strands.len() {
                self.try_pair([index, index + 1], budget)?;
            }
        }
        let boxes = strands.iter().map(|strand| strand.cubic.bounds().grown(SNAP_MARGIN));
        BoxTree::new(boxes).for_each_pair(simd, budget, |pair, budget| self.try_pair(pair, budget))
    }

    #[inline(always)]
    fn try_pair(&mut self, [a, b]: [usize; 2], budget: &mut Budget) -> Option<()> {
        let [first, second] = [a, b].map(|index| &self.rings.strands[index]);
        let ring = &self.rings.rings[first.ring as usize].strands;
        let joins = [(b == a + 1) & (b < ring.end), (a == ring.start) & (b + 1 == ring.end)];
        match keep_apart(&first.cubic, &second.cubic, joins) {
            true => Some(()),
            false => self.find_between([a, b], joins, budget),
        }
    }

    pub fn find_between(
        &mut self,
        [a, b]: [usize; 2],
        joins: Joins,
        budget: &mut Budget,
    ) -> Option<()> {
        self.halve(&self.piece(a), &self.piece(b), joins, budget)
    }

    /// The nodes that lie clear of every other strand, each with its ring.
    pub fn clear_nodes(&self) -> impl Iterator<Item = (usize, Point)> {
        let mut is_close =
            vec![false; if self.close_strands.is_empty() { 0 } else { self.rings.strands.len() }];
        self.close_strands.iter().for_each(|&strand| is_close[strand as usize] = true);
        self.rings.rings.iter().enumerate().filter_map(move |(number, ring)| {
            let clear = ring.strands.clone().find(|&strand| is_close.get(strand) != Some(&true))?;
            Some((number, self.rings.strands[clear].cubic.start()))
        })
    }

    fn piece(&self, strand: usize) -> Piece {
        let cubic = self.rings.strands[strand].cubic;
        let halvings_left = cubic.halvings_to_flatten(self.tolerance);
        Piece { cubic, strand: strand as u32, first_leaf: 0, halvings_left }
    }

    /// Searches a piece against itself.
    fn within(&mut self, piece: &Piece, is_closed: bool, budget: &mut Budget) -> Option<()> {
        if piece.halvings_left == 0 || piece.cubic.advances() {
            return Some(());
        }
        let [first, second] = piece.halves();
        self.within(&first, false, budget)?;
        self.within(&second, false, budget)?;
        self.between(&first, &second, [true, is_closed], budget)
    }

    #[inline]
    fn between(&mut self, a: &Piece, b: &Piece, joins: Joins, budget: &mut Budget) -> Option<()> {
        let are_boxes_apart = !a.cubic.bounds().grown(SNAP_MARGIN).meets(&b.cubic.bounds());
        if are_boxes_apart || keep_apart(&a.cubic, &b.cubic, joins) {
            return Some(());
        }
        self.halve(a, b, joins, budget)
    }

    fn halve(&mut self, a: &Piece, b: &Piece, joins: Joins, budget: &mut Budget) -> Option<()> {
        budget.spend(1)?;
        if a.halvings_left < b.halvings_left {
            return self.halve(b, a, [joins[1], joins[0]], budget);
        }
        if a.halvings_left == 0 {
            self.intersect(a, b, joins);
            return Some(());
        }
        let [first, second] = a.halves();
        self.between(&first, b, [false, joins[1]], budget)?;
        self.between(&second, b, [joins[0], false], budget)
    }

    /// The ends of leaves are integers, so every product here is exact.
    fn intersect(&mut self, a: &Piece, b: &Piece, joins: Joins) {
        let ([a0, a1], [b0, b1]) = (a.snapped_ends(), b.snapped_ends());
        let whole = |[x, y]: Point| [x as i64, y as i64];
        let cross = |p: [i64; 2], q: [i64; 2]| p[0] * q[1] - p[1] * q[0];
        let dot = |p: [i64; 2], q: [i64; 2]| p[0] * q[0] + p[1] * q[1];
        let [along_a, along_b, gap] = [minus(a1, a0), minus(b1, b0), minus(b0, a0)].map(whole);
        self.close_strands.extend([a.strand, b.strand]);
        let turn = cross(along_a, along_b);
        if turn != 0 {
            let [on_a, on_b] = [along_b, along_a].map(|along| cross(gap, along) * turn.signum());
            let denominator = turn.abs();
            if (0..=denominator).contains(&on_a)
                && (0..=denominator).contains(&on_b)
                && joins == [false; 2]
            {
                self.pairs.push([self.stop(a, on_a, denominator), self.stop(b, on_b, denominator)]);
            }
            return;
        }
        let runs_on = joins != [false; 2] && dot(along_a, along_b) > 0;
        if cross(gap, along_a) != 0 || along_a == [0; 2] || along_b == [0; 2] || runs_on {
            return;
        }
        // The two lie on one line, so each end of one that is on the other is a contact.
        for (host, start, along, guest, ends) in
            [(a, a0, along_a, b, [b0, b1]), (b, b0, along_b, a, [a0, a1])]
        {
            for (share, end) in (0..).zip(ends) {
                let (numerator, denominator) =
                    (dot(whole(minus(end, start)), along), dot(along, along));
                if (0..=denominator).contains(&numerator) {
                    self.pairs.push([
                        self.stop(host, numerator, denominator),
                        self.stop(guest, share, 1),
                    ]);
                }
            }
        }
    }

    /// The end of a leaf is named as the start of the next, so that a position has one name.
    fn stop(&self, leaf: &Piece, numerator: i64, denominator: i64) -> Stop {
        let Piece { strand, first_leaf, .. } = *leaf;
        if numerator < denominator {
            Stop { strand, leaf: first_leaf, numerator, denominator }
        } else if first_leaf + 1 < 1 << self.piece(strand as usize).halvings_left {
            Stop { strand, leaf: first_leaf + 1, numerator: 0, denominator: 1 }
        } else {
            Stop {
                strand: self.rings.after(strand as usize) as u32,
                leaf: 0,
                numerator: 0,
                denominator: 1,
            }
        }
    }

    /// A stop's parameter on its strand.
    pub fn parameter(&self, stop: &Stop) -> f64 {
        (f64::from(stop.leaf) + stop.share())
            / f64::from(1u32 << self.piece(stop.strand as usize).halvings_left)
    }

    /// A stop's point, and the exact directions in which the ring leaves it: backwards and forwards.
    /// `strand_before` is the one that the stop's own follows.
    pub fn surroundings(&self, stop: &Stop, strand_before: usize) -> (Point, [Point; 2]) {
        let [start, end] = self.leaf(stop.strand as usize, stop.leaf);
        let [before_start, before_end] = match (stop.numerator, stop.leaf) {
            (0, 0) => self.leaf(strand_before, u32::MAX),
            (0, leaf) => self.leaf(stop.strand as usize, leaf - 1),
            _ => [start, end],
        };
        (between(start, end, stop.share()), [minus(before_start, before_end), minus(end, start)])
    }

    /// The bits of a leaf's number say which half it lies in at each halving.
    fn leaf(&self, strand: usize, number: u32) -> [Point; 2] {
        let mut piece = self.piece(strand);
        while piece.halvings_left > 0 {
            piece = piece.halves()[(number >> (piece.halvings_left - 1) & 1) as usize];
        }
        piece.snapped_ends()
    }
}

/// Whether a line shows that two curves meet nowhere but at their join.
#[inline(always)]
fn keep_apart(a: &Cubic, b: &Cubic, joins: Joins) -> bool {
    match joins {
        [false, false] => lies_beside(a, b) | lies_beside(b, a),
        [true, false] => part_at_join(a, b),
        [false, true] => part_at_join(b, a),
        [true, true] => false,
    }
}

/// Whether `b` lies outside the band along `a`'s chord that holds `a`.
#[inline(always)]
fn lies_beside(a: &Cubic, b: &Cubic) -> bool {
    let chord = a.chord();
    let height = |point: Point| cross(chord, minus(point, a.start()));
    let (first, second, margin) =
        (height(a.0[1]), height(a.0[2]), 2.0 * SNAP_MARGIN * taxicab(chord));
    let [h0, h1, h2, h3] = b.0.map(height);
    let (lowest, highest) = (less(less(h0, h1), less(h2, h3)), more(more(h0, h1), more(h2, h3)));
    (lowest > more(more(first, second), 0.0) + margin)
        | (highest < less(less(first, second), 0.0) - margin)
}

/// Whether a line through the join has one curve behind it and the other ahead.
#[inline(always)]
fn part_at_join(before: &Cubic, after: &Cubic) -> bool {
    let (u, v, node) = (before.chord(), after.chord(), before.end());
    let (u_length, v_length) = (dot(u, u).sqrt(), dot(v, v).sqrt());
    let ahead = [u[0] * v_length + v[0] * u_length, u[1] * v_length + v[1] * u_length];
    let reach = |point: Point| dot(minus(point, node), ahead);
    // The margin keeps rounding from parting two curves that run back over each other.
    let margin = SNAP_MARGIN * taxicab(ahead) + 1e-9 * u_length * v_length * (u_length + v_length);
    (reach(before.0[0]) < -margin)
        & (reach(before.0[1]) <= 0.0)
        & (reach(before.0[2]) <= 0.0)
        & (reach(after.0[1]) >= 0.0)
        & (reach(after.0[2]) >= 0.0)
        & (reach(after.0[3]) > margin)
}
