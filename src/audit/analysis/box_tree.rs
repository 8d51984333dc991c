//! Finds the boxes that overlap, a vector of them at a time.

use std::ops::Range;

use super::budget::Budget;
use crate::audit::bounds::Bounds;
use crate::segment::Point;
use crate::simd::{LaneWork, Lanes, MAX_WIDTH, Mask, Simd, each, set_bits};

/// The children of a node. Their answers fill one word.
const FAN: usize = 64;

const PAIRS_AT_ONCE: usize = 1 << 14;

/// Up to this many boxes stay in the order of their contours, which is coherent enough.
const UNSORTED: usize = 1024;

pub(super) struct BoxTree {
    /// The boxes themselves come first, and a level of at most [`FAN`] last.
    levels: Vec<Level>,
    /// The caller's index for each box; empty if they were not sorted.
    indices: Vec<u32>,
}

/// The least x and y, and the greatest x and y, as four columns in one allocation. Each is padded
/// to whole vectors with boxes that meet nothing.
struct Level {
    sides: Vec<f64>,
    len: usize,
}

impl Level {
    fn new(boxes: impl ExactSizeIterator<Item = Bounds>) -> Self {
        let (len, room) = (boxes.len(), boxes.len().next_multiple_of(MAX_WIDTH));
        let mut sides = vec![f64::NAN; 4 * room];
        for (i, Bounds { low, high }) in boxes.enumerate() {
            [sides[i], sides[room + i]] = low;
            [sides[2 * room + i], sides[3 * room + i]] = high;
        }
        Self { sides, len }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> Bounds {
        let side = |column: usize| self.sides[column * (self.sides.len() / 4) + index];
        Bounds { low: [side(0), side(1)], high: [side(2), side(3)] }
    }

    fn children(&self, node: usize) -> Range<usize> {
        node * FAN..self.len.min((node + 1) * FAN)
    }

    /// Visits the children of two nodes that meet. Within one node, the second of a pair must come
    /// at least `gap` after the first.
    #[inline(always)]
    fn meeting<L: Lanes>(
        &self,
        token: L::Token,
        [first, second]: [usize; 2],
        gap: usize,
        mut visit: impl FnMut(usize, usize),
    ) {
        let (room, own) = (self.sides.len() / 4, self.children(first));
        let columns = [0, 1, 2, 3].map(|side| &self.sides[side * room..(side + 1) * room]);
        // For each child of the first node, a bit for each child of the second.
        let mut answers = [0u64; FAN];
        for at in self.children(second).step_by(L::WIDTH) {
            let [left, bottom, right, top] =
                each!(side in 4 => L::load(token, &columns[side][at..]));
            let earlier = own.start..own.end.min(at + L::WIDTH);
            let [x0, y0, x1, y1] = columns.map(|column| &column[earlier.clone()]);
            for (i, answer) in answers[..x0.len()].iter_mut().enumerate() {
                let meets = left.le(L::splat(token, x1[i]))
                    & bottom.le(L::splat(token, y1[i]))
                    & L::splat(token, x0[i]).le(right)
                    & L::splat(token, y0[i]).le(top);
                *answer |= meets.bits() << (at % FAN);
            }
        }
        let mut any = 0;
        for (i, answer) in answers[..own.len()].iter_mut().enumerate() {
            *answer &= u64::MAX.unbounded_shl(if first == second { i + gap } else { 0 } as u32);
            any |= u64::from(*answer != 0) << i;
        }
        for i in set_bits(any) {
            for j in set_bits(answers[i]) {
                visit(own.start + i, second * FAN + j);
            }
        }
    }
}

impl BoxTree {
    pub fn new(boxes: impl ExactSizeIterator<Item = Bounds>) -> Self {
        let (mut levels, mut indices) = (vec![Level::new(boxes)], Vec::new());
        if levels[0].len > UNSORTED {
            let given = &levels[0];
            indices.extend(0..given.len as u32);
            indices.sort_by_cached_key(|&index| z_order(given.get(index as usize)));
            levels[0] = Level::new(indices.iter().map(|&index| given.get(index as usize)));
        }
        while let Some(level) = levels.last().filter(|level| level.len > FAN) {
            let around = |node: usize| {
                level
                    .children(node)
                    .map(|child| level.get(child))
                    .fold(Bounds::EMPTY, Bounds::union)
            };
            levels.push(Level::new((0..level.len.div_ceil(FAN)).map(around)));
        }
        Self { levels, indices }
    }

    /// Visits each pair of boxes that overlap or touch, once. Two that follow each other are left out,
    /// since along a contour they always do.
    pub fn for_each_pair(
        &self,
        simd: Simd,
        budget: &mut Budget,
        mut visit: impl FnMut([usize; 2], &mut Budget) -> Option<()>,
    ) -> Option<()> {
        let mut pairs = Vec::with_capacity(PAIRS_AT_ONCE.min(2 * self.levels[0].len));
        let mut pending = vec![(self.levels.len() - 1, [0, 0])];
        while !pending.is_empty() {
            let mut steps = 0;
            simd.run(Pairs {
                tree: self,
                pending: &mut pending,
                pairs: &mut pairs,
                steps: &mut steps,
            });
            budget.spend(steps + pairs.len())?;
            for &[a, b] in &pairs {
                visit([a as usize, b as usize], budget)?;
            }
            pairs.clear();
        }
        Some(())
    }

    /// The boxes that hold a point.
    pub fn holding(&self, point: Point, budget: &mut Budget) -> Option<Vec<u32>> {
        let mut nodes = vec![0];
        for level in self.levels.iter().rev() {
            budget.spend(nodes.len())?;
            let children = nodes.into_iter().flat_map(|node| level.children(node));
            nodes = children.filter(|&child| level.get(child).holds(point)).collect();
        }
        Some(nodes.into_iter().map(|leaf| self.index(leaf)).collect())
    }

    #[inline(always)]
    fn index(&self, leaf: usize) -> u32 {
        self.indices.get(leaf).copied().unwrap_or(leaf as u32)
    }
}

/// Searches pairs of nodes until it has found a batch of pairs of boxes.
struct Pairs<'a> {
    tree: &'a BoxTree,
    /// Each is a level, and two nodes whose children are there.
    pending: &'a mut Vec<(usize, [usize; 2])>,
    pairs: &'a mut Vec<[u32; 2]>,
    steps: &'a mut usize,
}

impl LaneWork for Pairs<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self, token: L::Token) {
        let Self { tree, pending, pairs, steps } = self;
        while pairs.len() + *steps < PAIRS_AT_ONCE
            && let Some((depth, nodes)) = pending.pop()
        {
            // A node meets itself, but a box need not be told so.
            let gap = if depth > 0 { 0 } else { 1 + usize::from(tree.indices.is_empty()) };
            tree.levels[depth].meeting::<L>(
                token,
                nodes,
                gap,
                #[inline(always)]
                |i, j| {
                    let [a, b] = [tree.index(i), tree.index(j)];
                    if depth > 0 {
                        pending.push((depth - 1, [i, j]));
                    } else if a.abs_diff(b) > 1 {
                        pairs.push([a.min(b), a.max(b)]);
                    }
                },
            );
            *steps += FAN;
        }
    }
}

/// Interleaves the bits of a box's centre, so that boxes close in this order lie close.
fn z_order(Bounds { low, high }: Bounds) -> u64 {
    let spread = |value: f64| {
        let masks = [
            0x0000_ffff_0000_ffff,
            0x00ff_00ff_00ff_00ff,
            0x0f0f_0f0f_0f0f_0f0f,
            0x3333_3333_3333_3333,
            0x5555_5555_5555_5555,
        ];
        let steps = [16, 8, 4, 2, 1].into_iter().zip(masks);
        steps.fold(u64::from(value as u32), |bits, (shift, mask): (u32, u64)| {
            (bits | bits << shift) & mask
        })
    };
    spread(low[0] + high[0]) | spread(low[1] + high[1]) << 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_finds_the_pairs_of_a_plain_loop() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 1, 7, 64, 65, 300, 4200] {
            let mut corner = || [0; 2].map(|_| f64::from(random.u16(..400)));
            let boxes: Vec<_> = (0..count).map(|_| Bounds::of(&[corner()]).grown(3.0)).collect();
            let all = (0..count).flat_map(|i| (i + 2..count).map(move |j| [i as u32, j as u32]));
            let expected: Vec<_> =
                all.filter(|&[i, j]| boxes[i as usize].meets(&boxes[j as usize])).collect();
            let tree = BoxTree::new(boxes.iter().copied());
            for simd in Simd::available() {
                let mut pairs = Vec::new();
                tree.for_each_pair(simd, &mut Budget(usize::MAX), |pair, _| {
                    pairs.push(pair.map(|index| index as u32));
                    Some(())
                });
                pairs.sort_unstable();
                assert_eq!(pairs, expected, "{count} boxes");
            }
        }
    }
}
