//! Outlines as sources store them: lists of points, where each on-curve point ends a segment.

use crate::batch::Item;
use crate::error::{Error, Result};
use crate::read::pen::Pen;
use crate::segment::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// The first point of an open contour.
    Move,
    Line,
    Curve,
    Quadratic,
    /// It has three off-curve points before it.
    Quartic,
    OffCurve,
}

pub(super) type Contour = Vec<(Point, Kind)>;

#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub contours: Vec<Contour>,
    /// The names of the glyphs that it uses. They give no rows here, but it is not blank with them.
    pub components: Vec<String>,
    /// Some point has a path of its own between the masters.
    pub moves_on_curves: bool,
}

impl Outline {
    /// Adds a contour, unless it is empty. A closed one is turned to start on the curve.
    pub fn push(&mut self, contour: Result<Contour>) -> Result<()> {
        let index = self.contours.len();
        let mut contour = contour.map_err(|error| error.at(format_args!("contour {index}")))?;
        let first_on = contour.iter().position(|node| node.1 != Kind::OffCurve);
        contour.rotate_left(first_on.unwrap_or(0));
        // Points that draw nothing, and kinds that draw alike, must not make masters differ.
        while contour.first().is_some_and(|node| node.1 == Kind::Move)
            && contour.pop_if(|node| node.1 == Kind::OffCurve).is_some()
        {}
        let mut before = contour.last().map(|node| node.1);
        for (_, kind) in &mut contour {
            if matches!(kind, Kind::Curve | Kind::Quadratic) && before != Some(Kind::OffCurve) {
                *kind = Kind::Line;
            }
            before = Some(*kind);
        }
        if !contour.is_empty() {
            self.contours.push(contour);
        }
        Ok(())
    }

    pub fn is_blank(&self) -> bool {
        self.contours.is_empty() && self.components.is_empty()
    }

    /// Fails unless the two differ in coordinates alone, and those can be blended linearly.
    pub fn check_blends_with(&self, default: &Self) -> Result<()> {
        if self.moves_on_curves {
            let cause = "cannot be interpolated: cuspid does not read higher-order interpolation";
            return Err(Error::input(cause));
        }
        let differs = |what, ours: usize, theirs: usize| {
            Error::input(format!(
                "cannot be interpolated: its {what} number {ours}, and the default master's {theirs}"
            ))
        };
        if self.contours.len() != default.contours.len() {
            return Err(differs("contours", self.contours.len(), default.contours.len()));
        }
        for (index, (ours, theirs)) in self.contours.iter().zip(&default.contours).enumerate() {
            let error = if ours.len() != theirs.len() {
                differs("points", ours.len(), theirs.len())
            } else if ours.iter().zip(theirs).any(|(a, b)| a.1 != b.1) {
                Error::input("cannot be interpolated: its point types are not the default master's")
            } else {
                continue;
            };
            return Err(error.at(format_args!("contour {index}")));
        }
        Ok(())
    }

    /// The weighted sum of matching outlines, whose weights add up to one. It starts from the
    /// heaviest, so that a master, and any coordinate that all masters share, comes out as stored.
    pub fn blend(masters: &[&Self], weights: &[f64]) -> Self {
        let terms = || masters.iter().zip(weights).filter(|(_, weight)| **weight != 0.0);
        let Some((base, _)) = terms().max_by(|a, b| a.1.total_cmp(b.1)) else {
            return Self::default();
        };
        let mut sum = Self { contours: base.contours.clone(), ..Self::default() };
        for (master, weight) in terms() {
            let pairs = master.contours.iter().flatten().zip(base.contours.iter().flatten());
            for ((sum, _), ((p, _), (q, _))) in sum.contours.iter_mut().flatten().zip(pairs) {
                *sum = [0, 1].map(|i| sum[i] + weight * (p[i] - q[i]));
            }
        }
        sum
    }

    pub fn draw(&self, item: Item, pen: &mut Pen) {
        pen.item("glyph", item, |pen| {
            self.trace(pen);
            Ok(())
        });
    }

    /// The numbers of the segments depend on the points' kinds, never on their coordinates.
    fn trace(&self, pen: &mut Pen) {
        let mut controls = Vec::new();
        for contour in &self.contours {
            controls.clear();
            let (start, kind) = contour[0];
            if kind == Kind::OffCurve {
                controls.extend(contour.iter().map(|node| node.0));
                let implied = midpoint(controls[controls.len() - 1], start);
                pen.move_to(implied);
                draw_quadratics(&controls, implied, pen);
                continue;
            }
            pen.move_to(start);
            let closing = (kind != Kind::Move).then_some(&contour[0]);
            for &(point, kind) in contour[1..].iter().chain(closing) {
                match kind {
                    Kind::OffCurve => {
                        controls.push(point);
                        continue;
                    }
                    Kind::Move | Kind::Line => pen.line_to(point),
                    Kind::Curve if controls.len() >= 2 => draw_cubics(&controls, point, pen),
                    Kind::Quartic => {
                        pen.segment(&[&[pen.current()], &controls[..], &[point]].concat(), &[])
                    }
                    Kind::Curve | Kind::Quadratic => draw_quadratics(&controls, point, pen),
                }
                controls.clear();
            }
        }
    }
}

fn midpoint(p: Point, q: Point) -> Point {
    [p[0].midpoint(q[0]), p[1].midpoint(q[1])]
}

fn draw_quadratics(controls: &[Point], end: Point, pen: &mut Pen) {
    for pair in controls.windows(2) {
        pen.quadratic_to(pair[0], midpoint(pair[0], pair[1]));
    }
    match controls.last() {
        Some(&last) => pen.quadratic_to(last, end),
        None => pen.line_to(end),
    }
}

/// Two controls make one cubic. More make a uniform B-spline, with one more cubic for each.
fn draw_cubics(controls: &[Point], end: Point, pen: &mut Pen) {
    let last = controls.len() - 1;
    let mut handles = vec![controls[0]];
    for (leg, pair) in controls.windows(2).enumerate() {
        let pieces = 1 + usize::from(leg > 0) + usize::from(leg + 1 < last);
        handles.extend((1..pieces).map(|cut| {
            let t = cut as f64 / pieces as f64;
            [0, 1].map(|i| pair[0][i] + t * (pair[1][i] - pair[0][i]))
        }));
    }
    handles.push(controls[last]);
    for i in (0..handles.len()).step_by(2) {
        let joint = handles.get(i + 2).map_or(end, |&next| midpoint(handles[i + 1], next));
        pen.cubic_to(handles[i], handles[i + 1], joint);
    }
}
