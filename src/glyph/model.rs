//! The OpenType variation model, in normalised coordinates. The specification leaves the masters'
//! regions to the compiler; these are the ones that fontTools chooses.

use std::cmp::Ordering;

use super::region::{Region, Rounding, Tent};
use crate::error::{Error, Result};
use crate::limits::MASTERS;

pub(crate) struct Model {
    /// A master's region is zero at the masters before it.
    masters: Vec<Master>,
}

struct Master {
    index: usize,
    location: Vec<f64>,
    region: Region,
}

impl Model {
    /// The masters must be distinct, and one must be at the origin.
    pub fn new(masters: &[Vec<f64>]) -> Result<Self> {
        if masters.len() > MASTERS {
            return Err(Error::input(format!("more masters than the limit of {MASTERS}")));
        }
        let mut ranked: Vec<Master> = Vec::new();
        for index in order(masters) {
            let location = masters[index].clone();
            let mut tents: Vec<Tent> = location.iter().map(|&at| widest(at)).collect();
            for earlier in &ranked {
                exclude(&mut tents, &earlier.location);
            }
            ranked.push(Master { index, location, region: Region::new(tents) });
        }
        Ok(Self { masters: ranked })
    }

    pub fn regions(&self) -> impl Iterator<Item = &Region> {
        self.masters.iter().map(|master| &master.region)
    }

    /// Each master's share in what lies at a location.
    pub fn weights(&self, location: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; self.masters.len()];
        for master in &self.masters {
            weights[master.index] = master.region.weight(location, Rounding::Double);
        }
        // A master's delta is the master less what the deltas before it give there.
        for (rank, master) in self.masters.iter().enumerate().rev() {
            let weight = weights[master.index];
            if weight != 0.0 {
                for earlier in &self.masters[..rank] {
                    let there = earlier.region.weight(&master.location, Rounding::Double);
                    weights[earlier.index] -= weight * there;
                }
            }
        }
        weights
    }
}

fn widest(peak: f64) -> Tent {
    let (lower, upper) = if peak > 0.0 { (0.0, 1.0) } else { (-1.0, 0.0) };
    Tent { lower, peak, upper }
}

/// How far `at` is from the peak towards the foot on its side.
fn descent(tent: Tent, at: f64) -> f64 {
    (at - tent.peak) / (tent.foot(at) - tent.peak)
}

/// Cuts a region back to a master inside it, along the axes where that loses least.
fn exclude(region: &mut [Tent], master: &[f64]) {
    if !region.iter().zip(master).all(|(tent, &at)| tent.holds(at)) {
        return;
    }
    let apart = region.iter().zip(master).filter(|(tent, at)| tent.peak != **at);
    let best = apart.map(|(tent, &at)| descent(*tent, at)).fold(0.0, f64::max);
    for (tent, &at) in region.iter_mut().zip(master) {
        if at != tent.peak && descent(*tent, at) == best {
            *(if at < tent.peak { &mut tent.lower } else { &mut tent.upper }) = at;
        }
    }
}

/// Masters on fewer axes come first; then those in line with more masters that lie on one axis.
fn order(masters: &[Vec<f64>]) -> Vec<usize> {
    let moved = |master: &Vec<f64>| -> Vec<(usize, f64)> {
        master.iter().copied().enumerate().filter(|(_, at)| *at != 0.0).collect()
    };
    let moves: Vec<_> = masters.iter().map(moved).collect();
    let on_axis: Vec<_> = moves.iter().filter(|m| m.len() == 1).map(|m| m[0]).collect();
    let key = |moves: &Vec<(usize, f64)>| {
        let off_line = moves.iter().filter(|step| !on_axis.contains(step)).count();
        let axes: Vec<_> = moves.iter().map(|step| step.0).collect();
        let signs: Vec<_> = moves.iter().map(|step| step.1 > 0.0).collect();
        let sizes: Vec<_> = moves.iter().map(|step| step.1.abs()).collect();
        (moves.len(), off_line, axes, signs, sizes)
    };
    let keys: Vec<_> = moves.iter().map(key).collect();
    let mut order: Vec<usize> = (0..masters.len()).collect();
    order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).unwrap_or(Ordering::Equal));
    order
}
