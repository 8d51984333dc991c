//! Curvature combs.

use super::{Canvas, Stroke, distance};
use crate::segment::net::project;
use crate::segment::{Net, Point};

/// These lengths are in pixels: the distance between samples, the length that no tooth reaches, and
/// the widest gap that the rim spans.
const SPACING: f64 = 3.0;
const LONGEST: f64 = 46.0;
const GAP: f64 = 40.0;
/// Curvature far below this, per pixel, is not magnified: it may be only rounding.
const FAINT: f64 = 1e-4;

struct Tooth {
    root: Point,
    /// A unit vector, away from the centre of curvature.
    outward: Point,
    curvature: f64,
}

impl Canvas {
    /// Teeth grow with curvature, but level off so that a cusp does not dwarf the rest.
    pub fn comb(&mut self, curve: &Net, stroke: Stroke) {
        let curve = curve.in_pixels(&self.view);
        let (mut teeth, mut ahead) = (Vec::new(), 0.0);
        for chord in curve.chords(&self.view) {
            let ([from, to], [p, q]) = (chord.parameters, chord.ends);
            // A chord that reaches far out of view gets no more teeth than could show.
            let length = distance(p, q).min(self.view.size[0] + self.view.size[1]);
            while ahead < length {
                teeth.extend(tooth(&curve, from + (to - from) * ahead / length));
                ahead += SPACING;
            }
            ahead -= length;
        }
        teeth.retain(|tooth| self.view.shows(tooth.root));
        // Under extreme weights, even steps of the parameter all land on one point.
        teeth.dedup_by(|a, b| distance(a.root, b.root) < SPACING / 3.0);
        let mut curvatures: Vec<f64> = teeth.iter().map(|tooth| tooth.curvature).collect();
        curvatures.sort_by(f64::total_cmp);
        let Some(typical) = curvatures.get(curvatures.len() * 3 / 4) else { return };
        let knee = (1.2 * typical).max(FAINT);
        let tip = |tooth: &Tooth| {
            let length = LONGEST * tooth.curvature / libm::hypot(tooth.curvature, knee);
            [0, 1].map(|axis| tooth.root[axis] + length * tooth.outward[axis])
        };
        let rim = teeth.windows(2).map(|pair| [tip(&pair[0]), tip(&pair[1])]);
        let rim = rim.filter(|&[p, q]| distance(p, q) < GAP);
        // The rim takes every sample, to be smooth.
        self.stroke_pixels(
            teeth.iter().step_by(2).map(|tooth| [tooth.root, tip(tooth)]).chain(rim),
            stroke,
        );
    }
}

/// Returns the tooth at `t`. There is none at a pole or a cusp, and below degree 2.
fn tooth(curve: &Net, t: f64) -> Option<Tooth> {
    if curve.0.len() < 3 {
        return None;
    }
    let ([a, b, c], [point]) = (curve.reduce(t), curve.reduce(t));
    let root = project(point);
    // Moved to the origin and given weight 1, the curve has the derivatives of its numerator.
    let [a, b, c] = [a, b, c].map(|p| [0, 1].map(|i| (p[i] - root[i] * p[2]) / point[2]));
    let velocity = [0, 1].map(|i| (b[i] - a[i]) * (1.0 - t) + (c[i] - b[i]) * t);
    let bend = [0, 1].map(|i| a[i] - 2.0 * b[i] + c[i]);
    let (speed, degree) = (distance([0.0; 2], velocity), (curve.0.len() - 1) as f64);
    let [dx, dy] = velocity.map(|v| v / speed);
    let signed = (degree - 1.0) / degree * (dx * bend[1] - dy * bend[0]) / (speed * speed);
    let outward = [dy, -dx].map(|v| v * signed.signum());
    signed.is_finite().then_some(Tooth { root, outward, curvature: signed.abs() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn teeth_of_a_circle_point_outwards_with_its_curvature() {
        let arc = Net(vec![[5.0, 0.0, 1.0], [5.0, 5.0, 1.0], [0.0, 10.0, 2.0]]);
        for t in [0.0, 0.3, 1.0] {
            let Tooth { root, outward, curvature } = tooth(&arc, t).unwrap();
            assert!((curvature - 0.2).abs() < 1e-12);
            assert!(distance(root, outward.map(|v| 5.0 * v)) < 1e-12);
        }
    }
}
