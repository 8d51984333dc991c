//! Labels, each put where it covers least.

use std::f64::consts::TAU;

use super::text::{text, text_width};
use super::{View, colour, distance, lerp};
use crate::segment::Point;

const SIZE: f64 = 13.0;
/// From the labelled point to the edge of its label, in pixels.
const GAPS: [f64; 4] = [10.0, 16.0, 24.0, 36.0];
const DIRECTIONS: u8 = 16;

#[derive(Clone, Copy)]
struct Area {
    centre: Point,
    half: [f64; 2],
}

impl Area {
    fn meets(&self, other: &Self) -> bool {
        (0..2).all(|i| (self.centre[i] - other.centre[i]).abs() < self.half[i] + other.half[i])
    }
}

#[derive(Default)]
pub(super) struct Labels {
    wanted: Vec<(Point, String, &'static str)>,
    /// What no label may cover.
    taken: Vec<Area>,
    /// Samples of the strokes, with the cost of covering each.
    ink: Vec<(Area, f64)>,
}

impl Labels {
    pub fn add(&mut self, pixel: Point, label: &str, colour: &'static str) {
        if !label.is_empty() {
            self.wanted.push((pixel, label.to_owned(), colour));
        }
    }

    pub fn avoid_marker(&mut self, centre: Point) {
        self.avoid(centre, [6.0; 2]);
    }

    pub fn avoid(&mut self, centre: Point, half: [f64; 2]) {
        self.taken.push(Area { centre, half });
    }

    pub fn avoid_stroke(&mut self, p: Point, q: Point, width: f64) {
        let length = distance(p, q);
        let samples = (length / 5.0).ceil();
        self.ink.extend((0..samples as usize).map(|i| {
            let centre = lerp(p, q, (i as f64 + 0.5) / samples);
            (Area { centre, half: [2.0; 2] }, width * width * width * length / samples)
        }));
    }

    /// Earlier labels choose first. One for which there is no room is left out.
    pub fn elements(mut self, view: &View) -> String {
        let mut elements = String::new();
        for (pixel, label, fill) in std::mem::take(&mut self.wanted) {
            let half = [text_width(&label, SIZE) / 2.0 + 2.0, SIZE * 0.55];
            let Some(area) = self.best_place(pixel, half, view) else { continue };
            self.taken.push(area);
            let (at, middle) =
                ([area.centre[0], area.centre[1] + SIZE * 0.35], "text-anchor=\"middle\"");
            let halo = format!(
                "{middle} stroke=\"{}\" stroke-width=\"3\" paint-order=\"stroke\"",
                colour::PAPER
            );
            elements += &text(at, &label, SIZE, fill, &halo);
        }
        elements
    }

    fn best_place(&self, pixel: Point, half: [f64; 2], view: &View) -> Option<Area> {
        let candidates = GAPS.into_iter().flat_map(|gap| {
            (0..DIRECTIONS).map(move |turn| {
                let (sin, cos) = libm::sincos(TAU * f64::from(turn) / f64::from(DIRECTIONS));
                let offset =
                    |i: usize, unit: f64| gap * unit + half[i] * (1.5 * unit).clamp(-1.0, 1.0);
                (Area { centre: [pixel[0] + offset(0, cos), pixel[1] - offset(1, sin)], half }, gap)
            })
        });
        let is_free = |area: &Area| {
            let corner = |sign: f64| [0, 1].map(|i| area.centre[i] + sign * half[i]);
            view.shows(corner(-1.0))
                && view.shows(corner(1.0))
                && !self.taken.iter().any(|other| area.meets(other))
        };
        let costs = candidates.filter(|(area, _)| is_free(area)).map(|(area, gap)| {
            let covered = self.ink.iter().filter(|(sample, _)| area.meets(sample));
            (area, 5.0 * gap + covered.map(|(_, cost)| cost).sum::<f64>())
        });
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(area, _)| area)
    }
}
