//! Which boxes along a contour overlap. Neighbours lie close, so a tree of runs needs no sorting.

use super::{Bounds, Budget};

/// Node `n` has the children `2n` and `2n + 1`; the leaves are the second half.
pub(super) struct Tree(Vec<Bounds>);

impl Tree {
    pub fn new(leaves: usize) -> Self {
        Self(Vec::with_capacity(2 * leaves.next_power_of_two()))
    }

    pub fn fill(&mut self, leaves: impl ExactSizeIterator<Item = Bounds>) {
        let half = leaves.len().next_power_of_two();
        self.0.clear();
        self.0.resize(half, Bounds::EMPTY);
        self.0.extend(leaves);
        self.0.resize(2 * half, Bounds::EMPTY);
        for node in (1..half).rev() {
            self.0[node] = self.0[2 * node].union(self.0[2 * node + 1]);
        }
    }

    pub fn extent(&self) -> f64 {
        self.0[1].extent()
    }

    /// Visits each pair of leaves that overlap, the earlier first.
    pub fn overlaps(
        &self,
        budget: &mut Budget,
        visit: &mut impl FnMut(usize, usize, &mut Budget) -> Option<()>,
    ) -> Option<()> {
        (1..self.0.len() / 2)
            .filter(|node| self.0[2 * node].meets(&self.0[2 * node + 1]))
            .try_for_each(|node| self.descend(2 * node, 2 * node + 1, budget, visit))
    }

    fn descend(
        &self,
        a: usize,
        b: usize,
        budget: &mut Budget,
        visit: &mut impl FnMut(usize, usize, &mut Budget) -> Option<()>,
    ) -> Option<()> {
        budget.spend(1)?;
        let half = self.0.len() / 2;
        if a >= half {
            return visit(a - half, b - half, budget);
        }
        let children = |k: u32| (2 * a + (k / 2) as usize, 2 * b + (k % 2) as usize);
        let mut meeting = (0..4).fold(0u32, |bits, k| {
            let (a, b) = children(k);
            bits | u32::from(self.0[a].meets(&self.0[b])) << k
        });
        while meeting != 0 {
            let (a, b) = children(meeting.trailing_zeros());
            self.descend(a, b, budget, visit)?;
            meeting &= meeting - 1;
        }
        Some(())
    }
}
