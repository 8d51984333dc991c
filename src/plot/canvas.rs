//! What is drawn, clipped to the view and kept in layers.

use std::fmt::Write;

use super::labels::Labels;
use super::{Marker, Stroke, View, distance};
use crate::segment::{Net, Point};

/// An entry of the legend, with its sample drawn about the origin.
pub(super) struct Key {
    pub name: &'static str,
    pub sample: String,
}

pub(crate) struct Canvas {
    pub(super) view: View,
    pub(super) backdrop: String,
    pub(super) labels: Labels,
    /// The legend has entries only for what is in view.
    pub(super) legend: Vec<Key>,
    strokes: Vec<(f64, String)>,
    markers: String,
}

impl Canvas {
    pub fn new(view: View) -> Self {
        let (backdrop, labels, legend, strokes, markers) = Default::default();
        Self { view, backdrop, labels, legend, strokes, markers }
    }

    pub fn curve(&mut self, curve: &Net, stroke: Stroke) {
        let chords = curve.in_pixels(&self.view).chords(&self.view);
        self.stroke_pixels(chords.into_iter().map(|chord| chord.ends), stroke);
    }

    pub fn polyline(&mut self, points: &[Point], stroke: Stroke) {
        let view = self.view;
        self.stroke_pixels(
            points.windows(2).map(|pair| [pair[0], pair[1]].map(|p| view.pixel(p))),
            stroke,
        );
    }

    /// Draws a ray from `start` to the edge of the view, with a label on the way if there is one.
    pub fn ray(&mut self, start: Point, [dx, dy]: Point, stroke: Stroke, label: &str) {
        let [dx, dy, _] = self.view.homogeneous_pixel([dx, dy, 0.0]);
        let ends = self.view.clip(self.view.pixel(start), [dx, dy], [0.0, f64::INFINITY]);
        self.stroke_pixels(ends, stroke);
        if let Some([p, q]) = ends {
            self.labels.add(super::lerp(p, q, 0.8), label, super::colour::GREY);
        }
    }

    /// Draws the infinite line through `point`.
    pub fn line(&mut self, point: Point, direction: Point, stroke: Stroke) {
        for sign in [1.0, -1.0] {
            self.ray(point, direction.map(|v| sign * v), stroke, "");
        }
    }

    /// Draws a marker at `point`. `label` may be empty.
    pub fn mark(&mut self, point: Point, marker: Marker, label: &str) {
        let pixel = self.view.pixel(point);
        if self.view.shows(pixel) {
            self.markers += &marker.element(pixel);
            self.labels.avoid_marker(pixel);
            self.labels.add(pixel, label, marker.colour);
            self.add_key(marker.name, marker.element([0.0; 2]));
        }
    }

    pub(super) fn stroke_pixels(
        &mut self,
        lines: impl IntoIterator<Item = [Point; 2]>,
        stroke: Stroke,
    ) {
        let (mut path, mut reached) = (String::new(), None);
        for [p, q] in lines {
            let Some([p, q]) = self.view.clip(p, [q[0] - p[0], q[1] - p[1]], [0.0, 1.0]) else {
                continue;
            };
            if reached.is_none_or(|last| distance(last, p) > 0.01) {
                let _ = write!(path, "M{:.2} {:.2}", p[0], p[1]);
            }
            let _ = write!(path, " {:.2} {:.2}", q[0], q[1]);
            reached = Some(q);
            self.labels.avoid_stroke(p, q, stroke.width);
        }
        if !path.is_empty() {
            self.strokes.push((stroke.width, stroke.element(&path)));
            self.add_key(stroke.name, stroke.element("M-10 0h20"));
        }
    }

    /// The elements within the view, from the bottom up.
    pub(super) fn elements(mut self) -> String {
        self.strokes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let strokes: String = self.strokes.into_iter().map(|(_, element)| element).collect();
        self.backdrop + &strokes + &self.markers + &self.labels.elements(&self.view)
    }

    fn add_key(&mut self, name: &'static str, sample: String) {
        if !name.is_empty() && self.legend.iter().all(|key| key.name != name) {
            self.legend.push(Key { name, sample });
        }
    }
}
