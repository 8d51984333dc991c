//! What a rule found in a glyph's masters.

use std::collections::HashMap;

use crate::audit::analysis::links::Masters;
use crate::audit::grid::{Grid, Line};
use crate::glyph::Part;

/// A fault's range is found to this many parts of its line.
const STEPS: u16 = 256;

pub(in crate::audit) struct MasterFault {
    /// The first is the one to point at.
    pub parts: Vec<Part>,
    pub place: Where,
    pub size: f64,
    pub words: Words,
}

pub(in crate::audit) enum Where {
    /// In the stored master at this location.
    Master(Vec<f64>),
    /// The shares of the way at which it is worst, starts to show, and ends.
    Line { line: Line, worst: f64, range: [f64; 2] },
}

#[derive(Default)]
pub(in crate::audit) struct Words {
    pub text: String,
    /// The node of the grid whose master is to be mended. Its name ends the message.
    pub blamed: Option<usize>,
}

impl From<String> for Words {
    fn from(text: String) -> Self {
        Self { text, blamed: None }
    }
}

impl MasterFault {
    /// A fault that shows all along a line.
    pub(super) fn halfway(parts: Vec<Part>, line: Line, size: f64, words: Words) -> Self {
        Self { parts, place: Where::Line { line, worst: 0.5, range: [0.0, 1.0] }, size, words }
    }

    /// Its range is where it `shows` on both sides of the worst.
    pub(super) fn on_line(
        parts: Vec<Part>,
        line: Line,
        worst: f64,
        shows: impl Fn(f64) -> bool,
        size: f64,
        words: Words,
    ) -> Self {
        let range = [0.0, 1.0].map(|end| reach(worst, end, &shows));
        Self { parts, place: Where::Line { line, worst, range }, size, words }
    }

    fn ends(&self) -> Option<[usize; 2]> {
        let Where::Line { line, .. } = self.place else { return None };
        Some(line.ends)
    }
}

/// Takes faults with the words for mending either end of their line. The master at fault is the one
/// whose mend settles the most of them, or else the one further from the default.
pub(super) fn blame(found: Vec<(MasterFault, [String; 2])>) -> impl Iterator<Item = MasterFault> {
    let mut settled = HashMap::<_, usize>::new();
    for (fault, mends) in &found {
        for (node, mend) in fault.ends().into_iter().flatten().zip(mends) {
            *settled.entry((fault.parts[0], node, mend.clone())).or_default() += 1;
        }
    }
    found.into_iter().filter_map(move |(fault, mends)| {
        let ends = fault.ends()?;
        let counts = [0, 1].map(|end| settled[&(fault.parts[0], ends[end], mends[end].clone())]);
        let end = usize::from(counts[0] <= counts[1]);
        Some(MasterFault {
            words: Words { text: mends[end].clone(), blamed: Some(ends[end]) },
            ..fault
        })
    })
}

/// Keeps the worst of the faults that one mend settles, over the range of all that adjoin it.
pub(super) fn one_for_each_mend(
    mut faults: Vec<MasterFault>,
    masters: &Masters,
) -> Vec<MasterFault> {
    faults.retain_mut(|fault| fault.place.keep_shown(masters));
    faults.sort_by(|a, b| b.size.total_cmp(&a.size));
    let (mut kept, mut indices) = (Vec::<MasterFault>::new(), HashMap::new());
    for fault in faults {
        let words = matches!(fault.place, Where::Master(_)).then(|| fault.words.text.clone());
        let index =
            *indices.entry((fault.parts[0], fault.words.blamed, words)).or_insert(kept.len());
        match kept.get_mut(index) {
            Some(worst) => worst.place.extend_over(&fault.place, masters.grid),
            None => kept.push(fault),
        }
    }
    kept
}

impl Where {
    /// Cuts the range to where no alternate stands in for the design. Returns whether any is left.
    fn keep_shown(&mut self, masters: &Masters) -> bool {
        let Self::Line { line, worst, range } = self else { return true };
        let is_shown = |share| masters.is_shown(*line, share);
        let nearest = |a: &f64, b: &f64| (a - *worst).abs().total_cmp(&(b - *worst).abs());
        // The ends are masters, where nothing is wrong.
        let inside = steps(range[0], range[1]).filter(|&share| share < 1.0).chain([*worst]);
        let Some(start) = inside.filter(|&share| is_shown(share)).min_by(nearest) else {
            return false;
        };
        (*worst, *range) = (start, range.map(|end| reach(start, end, is_shown)));
        true
    }

    /// Takes in another's range, if that carries on from its own along the same axis.
    fn extend_over(&mut self, other: &Self, grid: &Grid) {
        let (Self::Line { line, range, .. }, Self::Line { line: next, range: theirs, .. }) =
            (self, other)
        else {
            return;
        };
        let [from, to] = line.ends.map(|node| grid.nodes[node].location[line.axis]);
        let [a, b] = theirs.map(|share| (grid.along(*next, share)[line.axis] - from) / (to - from));
        let adjoins =
            next.axis == line.axis && next.ends.iter().any(|node| line.ends.contains(node));
        let gap = (a.min(b) - range[1]).max(range[0] - a.max(b));
        if adjoins && gap < 1.0 / f64::from(STEPS) {
            *range = [range[0].min(a.min(b)), range[1].max(a.max(b))];
        }
    }
}

fn steps(from: f64, to: f64) -> impl Iterator<Item = f64> {
    (1..=STEPS).map(move |step| from + (to - from) * f64::from(step) / f64::from(STEPS))
}

/// How far towards `to` something holds without a break.
fn reach(from: f64, to: f64, holds: impl Fn(f64) -> bool) -> f64 {
    steps(from, to).take_while(|&share| holds(share)).last().unwrap_or(from)
}
