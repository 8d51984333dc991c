//! An elliptical arc as rational quadratics, by the implementation notes of SVG 1.1 (F.6).

use crate::read::pen::Pen;
use crate::segment::Point;

pub(super) struct Arc {
    pub radii: [f64; 2],
    pub rotation_degrees: f64,
    pub large: bool,
    pub sweep: bool,
    pub end: Point,
}

/// A half turn is drawn as two quarters, though its arithmetic rounds.
const WIDEST_PIECE: f64 = std::f64::consts::FRAC_PI_2 + 1e-3;

/// An arc flatter than this would round to a parabola, or a weight of exactly 1.
const HEAVIEST_WEIGHT: f64 = 1f64.next_down();

impl Arc {
    /// In equal pieces of at most a quarter turn. `libm` gives the same bits on every machine.
    pub fn draw(&self, pen: &mut Pen) {
        let (start, [rx, ry]) = (pen.current(), self.radii.map(f64::abs));
        if start == self.end {
            return;
        }
        if rx == 0.0 || ry == 0.0 {
            return pen.line_to(self.end);
        }
        // Work where the ellipse is a unit circle, from the middle of the chord.
        let (sin, cos) = libm::sincos((self.rotation_degrees % 180.0).to_radians());
        let [dx, dy] = [0, 1].map(|axis| (self.end[axis] - start[axis]) / 2.0);
        let half_chord = [(cos * dx + sin * dy) / rx, (cos * dy - sin * dx) / ry];
        let length = libm::hypot(half_chord[0], half_chord[1]);
        // Radii too short to span the chord grow until they do.
        let radius = length.max(1.0);
        let small_half = libm::asin(length / radius);
        let half_turn = if self.large { std::f64::consts::PI - small_half } else { small_half };

        let along = half_chord.map(|component| component / length);
        let side = if self.sweep { 1.0 } else { -1.0 };
        let place = |forward: f64, outward: f64| -> Point {
            let u = rx * radius * (forward * along[0] + side * outward * along[1]);
            let v = ry * radius * (forward * along[1] - side * outward * along[0]);
            [start[0] + dx + (cos * u - sin * v), start[1] + dy + (sin * u + cos * v)]
        };
        // The height over the chord, cos θ − cos H, in a form that does not cancel for flat arcs.
        let height = |angle: f64| {
            2.0 * libm::sin((half_turn + angle) / 2.0) * libm::sin((half_turn - angle) / 2.0)
        };

        let pieces = ((2.0 * half_turn / WIDEST_PIECE).ceil() as usize).clamp(1, 4);
        let step = half_turn / pieces as f64;
        let (tangent, weight) = (libm::tan(step), libm::cos(step).min(HEAVIEST_WEIGHT));
        for piece in 0..pieces {
            let from = 2.0 * step * piece as f64 - half_turn;
            let (sin_from, cos_from) = libm::sincos(from);
            let control = place(sin_from + tangent * cos_from, height(from) - tangent * sin_from);
            let to = from + 2.0 * step;
            let end = if piece + 1 == pieces { self.end } else { place(libm::sin(to), height(to)) };
            pen.segment(&[pen.current(), control, end], &[1.0, weight, 1.0]);
        }
    }
}
