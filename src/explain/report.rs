//! The layout of the report that people read.

use std::fmt::{Display, Write};

use super::frame::PlotFrame;
use crate::segment::Point;
use crate::words::decimal;

const DIGITS: usize = 6;

pub(super) struct TextReport<'a> {
    pub text: String,
    frame: &'a PlotFrame,
}

impl<'a> TextReport<'a> {
    pub fn new(frame: &'a PlotFrame) -> Self {
        Self { text: String::new(), frame }
    }

    pub fn section(&mut self, heading: &str) {
        let gap = if self.text.is_empty() { "" } else { "\n" };
        let _ = writeln!(self.text, "{gap}{heading}");
    }

    pub fn row(&mut self, name: &str, value: impl Display) {
        let _ = writeln!(self.text, "  {name:<14}{value}");
    }

    /// Writes a point to six digits of the curve's size, so a curve far from the origin gets more.
    pub fn coordinates(&self, point: Point) -> String {
        let magnitude = |value: f64| libm::log10(value.abs()).floor();
        let [x, y] = point.map(|value| {
            match DIGITS as f64 + magnitude(value) - magnitude(self.frame.length(1.0)) {
                ..0.0 => "0".to_owned(),
                digits => decimal(value, (digits as usize).clamp(DIGITS, 17)),
            }
        });
        format!("({x}, {y})")
    }
}

pub(super) fn number(value: f64) -> String {
    decimal(value, DIGITS)
}
