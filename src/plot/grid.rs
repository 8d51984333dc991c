//! A faint grid at round coordinates.

use std::fmt::Write;

use super::text::{text, text_width};
use super::{Canvas, Stroke, colour};
use crate::segment::Point;
use crate::words::decimal;

const SIZE: f64 = 10.0;
/// The least distance between lines, in pixels.
const SPACING: f64 = 56.0;

impl Canvas {
    /// Numbers the point p as `origin` + p · `unit`. There is no grid if f64 cannot tell its lines
    /// apart.
    pub fn grid(&mut self, origin: Point, unit: f64) {
        let ([low, high], [width, height]) = (self.view.range(0), self.view.size);
        let least = (high - low) * SPACING / width * unit;
        let power = libm::pow(10.0, libm::log10(least).floor());
        let step = [1.0, 2.0, 5.0, 10.0].map(|m| m * power).into_iter().find(|&step| step >= least);
        let Some(step) = step.filter(|step| step.is_normal()) else { return };
        let counts = [0, 1].map(|i| self.view.range(i).map(|end| (origin[i] + end * unit) / step));
        if !counts.as_flattened().iter().all(|count| count.abs() < 1e12) {
            return;
        }
        let (mut path, mut numbers) = (String::new(), String::new());
        for (axis, [first, last]) in counts.into_iter().enumerate() {
            let mut free_from = 36.0;
            for value in (first.ceil() as i64..=last.floor() as i64).map(|i| i as f64 * step) {
                let at = self.view.pixel([(value - origin[axis]) / unit; 2])[axis];
                let number = decimal(value, 13);
                let length = text_width(&number, SIZE);
                let (start, fits) = if axis == 0 {
                    let _ = write!(path, "M{at:.1} 0v{height}");
                    ([at + 3.0, height - 5.0], at >= free_from && at + length + 6.0 < width)
                } else {
                    let _ = write!(path, "M0 {at:.1}h{width}");
                    ([4.0, at - 3.0], (16.0..height - 16.0).contains(&at))
                };
                if fits {
                    free_from = at + length + 8.0;
                    self.labels
                        .avoid([start[0] + length / 2.0, start[1] - 4.0], [length / 2.0, 5.0]);
                    numbers += &text(start, &number, SIZE, colour::GREY, "");
                }
            }
        }
        self.backdrop += &(Stroke::solid("", colour::GRID, 1.0).element(&path) + &numbers);
    }
}
