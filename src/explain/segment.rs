//! The segment itself: its class, as `scan` gives it.

use serde_json::{Value, json};

use super::control::{Control, ExactPoint, float, point_at};
use super::frame::PlotFrame;
use super::report::{TextReport, number};
use super::{Analysis, json_number};
use crate::error::Result;
use crate::kernel::measures;
use crate::plot::{Bounds, Canvas, Marker, Stroke, Symbol, colour};
use crate::segment::{Class, Curve, Feature, Net, Point, Shape};
use crate::words::decimal;

pub(super) const SEGMENT: Stroke = Stroke::solid("segment", colour::BLUE, 2.8);
pub(super) const REST: Stroke = Stroke::solid("whole curve", colour::MIST, 1.4);
const POLYGON: Stroke = Stroke::solid("controls", colour::GREY, 1.0).dashed("4 4");
const COMB: Stroke = Stroke::solid("curvature", colour::SAND, 0.9);
pub(super) const END: Marker = Marker { name: "", colour: colour::BLUE, symbol: Symbol::Dot };
const HANDLE: Marker = Marker { name: "", colour: colour::GREY, symbol: Symbol::Square };
const TURN: Marker = Marker { name: "turn", colour: colour::RED, symbol: Symbol::Ring };

#[derive(Debug)]
pub(super) struct Segment {
    control: Control,
    frame: PlotFrame,
    class: Class,
    /// The parameters of the shape, each with its point.
    stops: Vec<(f64, ExactPoint)>,
    features: Vec<(Feature, ExactPoint)>,
    size: Option<f64>,
    outline: Net,
}

impl Segment {
    pub fn of(control: &Control, frame: &PlotFrame) -> Result<Self> {
        let (class, features) = control.bezier.classify_with_features()?;
        let curve = control.bezier.reduced();
        let with_point =
            |feature: Feature| Some((feature, point_at(&curve, feature.parameters().0)?));
        let parameters = [class.t0, class.t1].into_iter().flatten();
        Ok(Self {
            features: features.into_iter().filter_map(with_point).collect(),
            stops: parameters.filter_map(|t| Some((t, point_at(&curve, t)?))).collect(),
            size: size(control, frame, class),
            outline: frame.outline(&control.bezier),
            control: control.clone(),
            frame: frame.clone(),
            class,
        })
    }

    fn draw_polygon(&self, canvas: &mut Canvas) {
        let points: Vec<_> = self.local_points().collect();
        for run in points.split(Option::is_none) {
            canvas.polyline(&run.iter().flatten().copied().collect::<Vec<_>>(), POLYGON);
        }
        for (i, (point, homogeneous)) in points.iter().zip(&self.control.points).enumerate() {
            if let Some(point) = *point {
                let is_end = i == 0 || i + 1 == points.len();
                canvas.mark(point, if is_end { END } else { HANDLE }, &format!("P{i}"));
                continue;
            }
            let direction = [0, 1].map(|axis| float(&homogeneous[axis]));
            for neighbour in
                points[i.saturating_sub(1)..].iter().take(3 - usize::from(i == 0)).flatten()
            {
                canvas.ray(*neighbour, direction, POLYGON, &format!("to P{i}"));
            }
        }
    }

    fn local_points(&self) -> impl Iterator<Item = Option<Point>> {
        self.control
            .cartesian
            .iter()
            .map(|point| point.as_ref().map(|point| self.frame.local(point)))
    }
}

/// Returns the size of the largest feature. It is measured from the control points, so none may be
/// at infinity.
fn size(control: &Control, frame: &PlotFrame, class: Class) -> Option<f64> {
    let points = control.cartesian.iter().map(|point| Some(frame.local(point.as_ref()?)));
    let points: Vec<Point> = points.collect::<Option<_>>()?;
    let weights = || control.points.iter().map(|point| &point[2]);
    let heaviest = weights().map(|w| w * w.signum()).max().filter(|w| !w.is_zero())?;
    let weights: Vec<f64> = weights().map(|w| float(&(w / &heaviest))).collect();
    let [_, _, size] = measures::of_one(&points, control.is_rational().then_some(&weights), class)?;
    Some(frame.length(size)).filter(|size| !size.is_nan())
}

/// A title, and what the shape means.
fn describe(shape: Shape) -> (&'static str, &'static str) {
    match shape {
        Shape::Arch => ("Arch", "no inflection, cusp or loop"),
        Shape::Inflection => ("Inflection", "curvature changes sign once"),
        Shape::TwoInflections => ("Two inflections", "curvature changes sign twice"),
        Shape::Cusp => ("Cusp", "it stops and leaves the way it came"),
        Shape::Loop => ("Loop", "it passes one point twice"),
        Shape::Line => ("Line", "straight, never reversing"),
        Shape::Fold => ("Fold", "straight, and turns back on itself"),
        Shape::Multiple => ("Several features", "more features than one shape can tell"),
        Shape::Point => ("Point", "it never moves"),
        Shape::Spatial => ("Spatial", "it lies in no plane"),
        Shape::Invalid => ("Through infinity", "its denominator is zero for some t from 0 to 1"),
    }
}

impl Analysis for Segment {
    fn headline(&self) -> Option<String> {
        Some(describe(self.class.shape).0.to_owned())
    }

    fn tell(&self, report: &mut TextReport<'_>) {
        let Class { curve, shape, .. } = self.class;
        let kind = if self.control.is_rational() { "Rational" } else { "Polynomial" };
        report
            .section(&format!("{kind} Bézier segment of degree {}", self.control.bezier.degree()));
        report.row("points", &self.control);
        report.row("curve", curve);
        report.row("shape", format!("{shape}: {}", describe(shape).1));
        for (i, (t, point)) in self.stops.iter().enumerate() {
            let coordinates = report.coordinates(point.each_ref().map(float));
            report.row(&format!("t{i}"), format!("{}, at {coordinates}", number(*t)));
        }
        for (feature, point) in self.features.iter().filter(|_| shape == Shape::Multiple) {
            let ((t, u), coordinates) =
                (feature.parameters(), report.coordinates(point.each_ref().map(float)));
            let again = u.map(|u| format!(" and {}", number(u))).unwrap_or_default();
            report.row(feature.name(), format!("t = {}{again}, at {coordinates}", number(t)));
        }
        if let Some(size) = self.size {
            report.row("size", number(size));
        }
    }

    fn member(&self) -> Option<(&'static str, Value)> {
        let coordinate =
            |axis: usize| self.stops.first().map(|(_, point)| json_number(float(&point[axis])));
        let feature = |(feature, point): &(Feature, ExactPoint)| {
            let ((t, u), [x, y]) =
                (feature.parameters(), point.each_ref().map(float).map(json_number));
            json!({"kind": feature.name(), "t": t, "u": u, "x": x, "y": y})
        };
        let columns = json!({
            "degree": self.control.bezier.degree(),
            "rational": self.control.is_rational(),
            "curve": self.class.curve.name(),
            "shape": self.class.shape.name(),
            "t0": self.class.t0,
            "t1": self.class.t1,
            "x": coordinate(0),
            "y": coordinate(1),
            "size": self.size,
            "features": self.features.iter().map(feature).collect::<Value>(),
        });
        Some(("segment", columns))
    }

    fn widen(&self, bounds: &mut Bounds) {
        bounds.include(self.local_points().flatten());
        let mut samples: Vec<Point> =
            (0..=64).map(|i| self.outline.at(f64::from(i) / 64.0)).collect();
        if self.class.curve == Curve::Invalid {
            // The far ones are on their way to infinity.
            samples.sort_by(|p, q| libm::hypot(p[0], p[1]).total_cmp(&libm::hypot(q[0], q[1])));
            samples.truncate(36);
        }
        if self.class.curve != Curve::Point || self.local_points().all(|point| point.is_none()) {
            bounds.include(samples);
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        if self.class.curve == Curve::Point {
            canvas.mark(self.outline.at(0.5), END, "");
        } else {
            canvas.curve(&self.outline, SEGMENT);
            canvas.curve(&self.outline.complement(), REST);
        }
        self.draw_polygon(canvas);
        if self.class.curve == Curve::Line {
            for (feature, point) in &self.features {
                let t = feature.parameters().0;
                canvas.mark(self.frame.local(point), TURN, &format!("t = {}", decimal(t, 3)));
            }
        } else {
            canvas.comb(&self.outline, COMB);
        }
    }
}
