//! The OpenType variation model, in normalised coordinates. The specification leaves the masters'
//! regions to the compiler; these are the ones that fontTools chooses.

use std::cmp::Ordering;

use crate::error::{Error, Result};
use crate::limits::MASTERS;

pub(super) struct Model {
    /// Each master's index and region. A region is zero at the masters before it.
    regions: Vec<(usize, Vec<Tent>)>,
}

/// A region's extent along one axis. With a peak of zero, the axis plays no part.
#[derive(Clone, Copy)]
struct Tent {
    lower: f64,
    peak: f64,
    upper: f64,
}

impl Model {
    /// The masters must be distinct, and one must be at the origin.
    pub fn new(masters: &[Vec<f64>]) -> Result<Self> {
        if masters.len() > MASTERS {
            return Err(Error::input(format!("more masters than the limit of {MASTERS}")));
        }
        let mut regions: Vec<(usize, Vec<Tent>)> = Vec::new();
        for index in order(masters) {
            let mut region: Vec<Tent> = masters[index].iter().map(|&at| Tent::widest(at)).collect();
            for (earlier, _) in &regions {
                exclude(&mut region, &masters[*earlier]);
            }
            regions.push((index, region));
        }
        Ok(Self { regions })
    }

    /// Each master's share in what lies at `place`.
    pub fn weights(&self, place: &[f64]) -> Vec<f64> {
        let mut weights = vec![0.0; self.regions.len()];
        for (master, region) in &self.regions {
            weights[*master] = scalar(region, place.iter().copied());
        }
        // A master's delta is the master less what the deltas before it give there.
        for (rank, (master, own)) in self.regions.iter().enumerate().rev() {
            let weight = weights[*master];
            if weight != 0.0 {
                for (earlier, region) in &self.regions[..rank] {
                    weights[*earlier] -= weight * scalar(region, own.iter().map(|tent| tent.peak));
                }
            }
        }
        weights
    }
}

impl Tent {
    fn widest(peak: f64) -> Self {
        let (lower, upper) = if peak > 0.0 { (0.0, 1.0) } else { (-1.0, 0.0) };
        Self { lower, peak, upper }
    }

    fn holds(self, at: f64) -> bool {
        at == self.peak || (self.peak != 0.0 && self.lower < at && at < self.upper)
    }

    /// How far `at` is from the peak towards the foot on its side.
    fn descent(self, at: f64) -> f64 {
        let foot = if at < self.peak { self.lower } else { self.upper };
        (at - self.peak) / (foot - self.peak)
    }

    fn height(self, at: f64) -> f64 {
        if self.peak == 0.0 || at == self.peak {
            1.0
        } else if self.holds(at) {
            let foot = if at < self.peak { self.lower } else { self.upper };
            (at - foot) / (self.peak - foot)
        } else {
            0.0
        }
    }
}

fn scalar(region: &[Tent], place: impl Iterator<Item = f64>) -> f64 {
    region.iter().zip(place).map(|(tent, at)| tent.height(at)).product()
}

/// Cuts a region back to a master inside it, along the axes where that loses least.
fn exclude(region: &mut [Tent], master: &[f64]) {
    if !region.iter().zip(master).all(|(tent, &at)| tent.holds(at)) {
        return;
    }
    let apart = region.iter().zip(master).filter(|(tent, at)| tent.peak != **at);
    let best = apart.map(|(tent, &at)| tent.descent(at)).fold(0.0, f64::max);
    for (tent, &at) in region.iter_mut().zip(master) {
        if at != tent.peak && tent.descent(at) == best {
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
