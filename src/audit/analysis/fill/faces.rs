//! The faces of the graph, and their winding numbers.
//!
//! The darts form cycles. Each cluster has one outer cycle, which lies in a face of a larger cluster
//! or outside them all, and each of its other cycles bounds a face.

use super::super::box_tree::BoxTree;
use super::super::budget::Budget;
use super::graph::Graph;
use super::{BLOCK, OUTSIDE};
use crate::audit::bounds::Bounds;
use crate::segment::Point;

const UNSET: usize = usize::MAX;

pub(super) struct Faces {
    /// For each dart of an original edge, the face on its left.
    pub left_of: Vec<usize>,
    /// For each face.
    pub windings: Vec<i32>,
}

struct Cycle {
    first_dart: usize,
    area: f64,
}

struct Cluster {
    outer: usize,
    bounds: Bounds,
    /// Its original edges.
    edges: Vec<usize>,
    /// One of its nodes, clear of all other clusters if any is.
    probe: Option<Point>,
}

/// Why there are no faces.
pub(super) enum Failure {
    OutOfBudget,
    /// Snapping has made a leaf vanish, so that the edges do not fit the plane.
    NotPlanar,
}

impl Faces {
    /// `clear_nodes` has nodes that lie clear of other rings, each with its ring.
    pub fn of(
        graph: &Graph,
        clear_nodes: impl Iterator<Item = (usize, Point)>,
        budget: &mut Budget,
    ) -> Result<Self, Failure> {
        let (cycles, cycle_of) = cycles(graph).ok_or(Failure::NotPlanar)?;
        let mut clusters = clusters(graph, &cycles, &cycle_of);
        let edges: usize = clusters.iter().map(|cluster| cluster.edges.len()).sum();
        // This is Euler's formula. The first cycle is only a stand-in for the outside.
        if graph.vertices + cycles.len() - 1 != edges + 2 * clusters.len() {
            return Err(Failure::NotPlanar);
        }
        for (ring, node) in clear_nodes {
            clusters[graph.cluster_of[ring] as usize].probe.get_or_insert(node);
        }
        // The area of an outer cycle is negative, so the largest cluster comes first.
        clusters.sort_by(|a, b| cycles[a.outer].area.total_cmp(&cycles[b.outer].area));

        let mut steps = vec![0; graph.edges.len()];
        for edge in &graph.edges {
            steps[edge.original] += if edge.follows_original { edge.weight } else { -edge.weight };
        }
        // Every cycle but the outer ones bounds a face of its own.
        let mut face_of = vec![OUTSIDE; cycles.len()];
        clusters.iter().for_each(|cluster| face_of[cluster.outer] = UNSET);
        let inner: Vec<usize> =
            (0..cycles.len()).filter(|&cycle| face_of[cycle] != UNSET).collect();
        inner.iter().enumerate().for_each(|(face, &cycle)| face_of[cycle] = face);
        let mut windings = vec![None; cycles.len()];
        windings[OUTSIDE] = Some(0);
        let mut nesting = Nesting::new(graph, &clusters, &cycle_of);
        let mut pending = Vec::new();
        for (rank, cluster) in clusters.iter().enumerate() {
            let around = nesting.cycle_around(rank, budget).ok_or(Failure::OutOfBudget)?;
            (face_of[cluster.outer], windings[cluster.outer]) = (face_of[around], windings[around]);
            pending.push(cluster.outer);
            while let Some(cycle) = pending.pop() {
                let own = windings[cycle].unwrap_or(0);
                for dart in darts(graph, cycles[cycle].first_dart) {
                    let step = if dart % 2 == 0 { steps[dart / 2] } else { -steps[dart / 2] };
                    match windings[cycle_of[dart ^ 1]].replace(own - step) {
                        None => pending.push(cycle_of[dart ^ 1]),
                        Some(known) if known != own - step => return Err(Failure::NotPlanar),
                        Some(_) => {}
                    }
                }
            }
        }
        Ok(Self {
            left_of: cycle_of
                .into_iter()
                .map(|cycle| face_of.get(cycle).copied().unwrap_or(UNSET))
                .collect(),
            windings: inner.iter().map(|&cycle| windings[cycle].unwrap_or_default()).collect(),
        })
    }
}

fn darts(graph: &Graph, first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), move |&dart| {
        Some(graph.next[dart]).filter(|&next| next != first)
    })
}

/// The cycles, and each dart's. `None` if the darts do not form cycles.
fn cycles(graph: &Graph) -> Option<(Vec<Cycle>, Vec<usize>)> {
    let is_original = |dart: usize| graph.edges[dart / 2].original == dart / 2;
    let mut cycles = Vec::with_capacity(graph.next.len() + 1);
    cycles.push(Cycle { first_dart: UNSET, area: 0.0 });
    let mut cycle_of = vec![UNSET; graph.next.len()];
    for first_dart in 0..graph.next.len() {
        if cycle_of[first_dart] != UNSET || !is_original(first_dart) {
            continue;
        }
        let mut area = 0.0;
        for dart in darts(graph, first_dart) {
            let was_free = std::mem::replace(&mut cycle_of[dart], cycles.len()) == UNSET;
            (was_free && is_original(dart)).then_some(())?;
            area += graph.edges[dart / 2].area * [1.0, -1.0][dart % 2];
        }
        cycles.push(Cycle { first_dart, area });
    }
    Some((cycles, cycle_of))
}

fn clusters(graph: &Graph, cycles: &[Cycle], cycle_of: &[usize]) -> Vec<Cluster> {
    let blank = || Cluster { outer: UNSET, bounds: Bounds::EMPTY, edges: Vec::new(), probe: None };
    let mut clusters: Vec<_> = (0..graph.clusters).map(|_| blank()).collect();
    for (index, edge) in
        graph.edges.iter().enumerate().filter(|(index, edge)| edge.original == *index)
    {
        let ring = graph.strands[edge.strands.start].ring;
        let cluster = &mut clusters[graph.cluster_of[ring as usize] as usize];
        cluster.bounds = cluster.bounds.union(edge.bounds);
        cluster.edges.push(index);
        for cycle in [cycle_of[2 * index], cycle_of[2 * index + 1]] {
            if cycles.get(cluster.outer).is_none_or(|outer| cycles[cycle].area < outer.area) {
                cluster.outer = cycle;
            }
        }
    }
    clusters
}

/// Finds the face in which each cluster lies.
struct Nesting<'a> {
    graph: &'a Graph,
    /// The largest comes first.
    clusters: &'a [Cluster],
    cycle_of: &'a [usize],
    /// Over the clusters, if they are many.
    tree: Option<BoxTree>,
    /// Round each block of strands, if there are many.
    blocks: Vec<Bounds>,
    /// The cycles that a ray has crossed, and in which sense.
    crossed: Vec<(usize, i32)>,
}

impl<'a> Nesting<'a> {
    fn new(graph: &'a Graph, clusters: &'a [Cluster], cycle_of: &'a [usize]) -> Self {
        let tree =
            (clusters.len() > BLOCK).then(|| BoxTree::new(clusters.iter().map(|it| it.bounds)));
        let blocks = graph.strands.chunks(BLOCK).filter(|_| tree.is_some());
        let blocks =
            blocks.map(|block| Bounds::of(block.iter().flat_map(|it| &it.cubic.0))).collect();
        Self { graph, clusters, cycle_of, tree, blocks, crossed: Vec::new() }
    }

    /// The smallest cluster around another has the face, so the larger ones are tried in rising order.
    fn cycle_around(&mut self, rank: usize, budget: &mut Budget) -> Option<usize> {
        let cluster = &self.clusters[rank];
        let first_node =
            || self.graph.strands[self.graph.edges[cluster.edges[0]].strands.start].cubic.start();
        let probe = cluster.probe.unwrap_or_else(first_node);
        // Trying the nearest in size first spares nested rings a search that would find them all.
        let nearest = rank.saturating_sub(BLOCK);
        for larger in (nearest..rank).rev() {
            if let Some(cycle) = self.cycle_in(larger, probe, budget)? {
                return Some(cycle);
            }
        }
        let Some(tree) = self.tree.as_ref().filter(|_| nearest > 0) else { return Some(OUTSIDE) };
        let mut others = tree.holding(probe, budget)?;
        others.sort_unstable();
        for larger in others.into_iter().rev().filter(|&other| (other as usize) < nearest) {
            if let Some(cycle) = self.cycle_in(larger as usize, probe, budget)? {
                return Some(cycle);
            }
        }
        Some(OUTSIDE)
    }

    /// The inner cycle of one cluster that holds a point, if any does. `None` if the budget runs out.
    #[inline]
    fn cycle_in(
        &mut self,
        rank: usize,
        point: Point,
        budget: &mut Budget,
    ) -> Option<Option<usize>> {
        let Self { graph, clusters, cycle_of, blocks, crossed, .. } = self;
        let cluster = &clusters[rank];
        if !cluster.bounds.holds(point) {
            return Some(None);
        }
        let ray = Bounds { low: point, high: [f64::INFINITY, point[1]] };
        crossed.clear();
        budget.spend(1 + cluster.edges.len() / 8)?;
        for &index in cluster.edges.iter().filter(|&&index| graph.edges[index].bounds.meets(&ray)) {
            let (strands, mut count) = (&graph.edges[index].strands, 0);
            for block in strands.start / BLOCK..strands.end.div_ceil(BLOCK) {
                if blocks.get(block).is_none_or(|bounds| bounds.meets(&ray)) {
                    budget.spend(4)?;
                    let within =
                        strands.start.max(block * BLOCK)..strands.end.min((block + 1) * BLOCK);
                    count += graph.strands[within]
                        .iter()
                        .map(|it| it.cubic.crossings_right_of(point))
                        .sum::<i32>();
                }
            }
            crossed.extend([(cycle_of[2 * index], count), (cycle_of[2 * index + 1], -count)]);
        }
        crossed.sort_unstable();
        let winds_round = |run: &&[(usize, i32)]| run.iter().map(|it| it.1).sum::<i32>() > 0;
        let cycle = crossed.chunk_by(|a, b| a.0 == b.0).find(winds_round).map(|run| run[0].0);
        Some(cycle.filter(|&cycle| cycle != cluster.outer))
    }
}
