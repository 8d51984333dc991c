//! What a rule found in a glyph's masters.

use std::collections::HashMap;

use crate::audit::space::Line;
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
        let range = [0.0, 1.0].map(|end: f64| {
            let shares =
                (1..=STEPS).map(|step| worst + (end - worst) * f64::from(step) / f64::from(STEPS));
            shares.take_while(|&share| shows(share)).last().unwrap_or(worst)
        });
        Self { parts, place: Where::Line { line, worst, range }, size, words }
    }

    fn ends(&self) -> Option<[usize; 2]> {
        let Where::Line { line, .. } = self.place else { return None };
        Some(line.ends)
    }
}

/// Takes faults with the words for mending either end of their line. The master at fault is the one
/// that disagrees with the most neighbours, or else the one further from the default.
pub(super) fn blame(found: Vec<(MasterFault, [String; 2])>) -> impl Iterator<Item = MasterFault> {
    let mut quarrels = HashMap::<_, usize>::new();
    for (fault, _) in &found {
        fault
            .ends()
            .into_iter()
            .flatten()
            .for_each(|node| *quarrels.entry((fault.parts[0], node)).or_default() += 1);
    }
    found.into_iter().filter_map(move |(fault, [inner, outer])| {
        let ends = fault.ends()?;
        let counts = ends.map(|node| quarrels[&(fault.parts[0], node)]);
        let (text, node) = if counts[0] > counts[1] { (inner, ends[0]) } else { (outer, ends[1]) };
        Some(MasterFault { words: Words { text, blamed: Some(node) }, ..fault })
    })
}
