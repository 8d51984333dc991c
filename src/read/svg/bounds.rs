//! Bounding boxes, to which `transform-box: fill-box` refers.

use super::geometry::{Length, Matrix, Size, apply};
use super::path;
use super::tree::Element;
use crate::batch::Origin;
use crate::read::pen::Pen;
use crate::segment::Point;

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    /// The least and the greatest corner; `None` if nothing is drawn.
    pub corners: Option<[Point; 2]>,
    /// Whether it leaves out something that we cannot measure, such as text.
    pub is_partial: bool,
}

impl Bounds {
    /// Of what the element draws itself, in a viewport of this size.
    pub fn of(element: &Element<'_>, path_data: Option<&str>, viewport: Size) -> Self {
        let mut bounds = Self { corners: None, is_partial: element.name == "text" };
        let mut pair = |names: [&str; 2]| {
            [0, 1].map(|axis| {
                let Some(text) = element.attribute(names[axis]) else { return 0.0 };
                let length = Length::parse(text).and_then(|length| length.of(viewport[axis]));
                bounds.is_partial |= length.is_none();
                length.unwrap_or(0.0)
            })
        };
        let points = match element.name {
            "path" => extremes(path_data.unwrap_or_default()),
            "line" => vec![pair(["x1", "y1"]), pair(["x2", "y2"])],
            "rect" | "image" | "foreignObject" => {
                let ([x, y], [width, height]) = (pair(["x", "y"]), pair(["width", "height"]));
                vec![[x, y], [x + width, y + height]]
            }
            "circle" | "ellipse" => {
                let radii = if element.name == "circle" { ["r"; 2] } else { ["rx", "ry"] };
                let ([x, y], [rx, ry]) = (pair(["cx", "cy"]), pair(radii));
                vec![[x - rx, y - ry], [x + rx, y + ry]]
            }
            "polyline" | "polygon" => {
                let text = element.attribute("points").unwrap_or_default();
                svgtypes::PointsParser::from(text).map(Point::from).collect()
            }
            _ => Vec::new(),
        };
        points.into_iter().for_each(|point| bounds.include(point));
        bounds
    }

    fn include(&mut self, point: Point) {
        let [least, most] = self.corners.unwrap_or([point; 2]);
        self.corners =
            Some([[0, 1].map(|i| least[i].min(point[i])), [0, 1].map(|i| most[i].max(point[i]))]);
    }

    /// As in a browser, a turned child counts with its whole box.
    pub fn include_child(&mut self, child: Self, matrix: Matrix) {
        self.is_partial |= child.is_partial;
        if let Some([[x0, y0], [x1, y1]]) = child.corners {
            for corner in [[x0, y0], [x1, y0], [x0, y1], [x1, y1]] {
                self.include(apply(matrix, corner));
            }
        }
    }
}

/// The ends of a path's segments, and the points at which they turn back along an axis.
fn extremes(data: &str) -> Vec<Point> {
    let mut pen = Pen::default();
    // An error is reported when the path is read for its rows.
    path::draw(data, &mut pen).ok();
    let batch = pen.finish().batch;
    let mut found = Vec::new();
    if let Origin::Outlines { lines, .. } = &batch.origin {
        found.extend(lines.iter().flat_map(|line| line.ends));
    }
    for segments in batch.blocks.iter().map(|block| block.segments()) {
        for row in 0..segments.len() {
            let points = segments.points(row);
            let weights = segments.weights(row).unwrap_or_else(|| vec![1.0; points.len()]);
            let turns = (0..2).flat_map(|axis| turns(&points, &weights, axis));
            found.extend(turns.chain([0.0, 1.0]).map(|t| at(&points, &weights, t)));
        }
    }
    found
}

/// For a cubic and for a rational quadratic, velocity has the sign of a (1−t)² + b (1−t) t + c t².
fn turns(points: &[Point], w: &[f64], axis: usize) -> impl Iterator<Item = f64> + use<> {
    let leg = |from: usize, to: usize| (points[to][axis] - points[from][axis]) * w[from] * w[to];
    let (a, b, c) = match points.len() {
        3 => (leg(0, 1), leg(0, 2), leg(1, 2)),
        _ => (leg(0, 1), 2.0 * leg(1, 2), leg(2, 3)),
    };
    // In t/(1−t), the roots are a/q and q/c.
    let q = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
    [a / (a + q), q / (q + c)].into_iter().filter(|t| (0.0..1.0).contains(t))
}

fn at(points: &[Point], weights: &[f64], t: f64) -> Point {
    let s = 1.0 - t;
    let basis = match points.len() {
        3 => [s * s, 2.0 * s * t, t * t, 0.0],
        _ => [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t],
    };
    let sum = |value: &dyn Fn(usize) -> f64| -> f64 {
        (0..points.len()).map(|i| basis[i] * weights[i] * value(i)).sum()
    };
    [0, 1].map(|axis| sum(&|i| points[i][axis]) / sum(&|_| 1.0))
}
