//! The document round a canvas: its heading, border and legend.

use std::fmt::Write;

use super::Canvas;
use super::colour::{GREY, GRID, INK, PAPER};
use super::text::{escaped, shortened, text, text_width};

/// In pixels.
const BORDER: f64 = 20.0;
const HEADER: f64 = 66.0;
const LEGEND_ROW: f64 = 22.0;
const SMALL: f64 = 12.0;

impl Canvas {
    /// One `svg` element on its own background, with a heading above and the legend below.
    pub fn into_svg(mut self, title: &str, subtitle: &str) -> String {
        let [view_width, view_height] = self.view.size;
        let (mut legend, mut x, mut y) = (String::new(), 0.0, view_height + LEGEND_ROW);
        for key in std::mem::take(&mut self.legend) {
            let length = 28.0 + text_width(key.name, SMALL);
            if x > 0.0 && x + length > view_width {
                (x, y) = (0.0, y + LEGEND_ROW);
            }
            let name = text([17.0, 4.0], key.name, SMALL, INK, "");
            let _ = writeln!(
                legend,
                "<g transform=\"translate({:.0} {y})\">{}{name}</g>",
                x + 11.0,
                key.sample
            );
            x += length + 14.0;
        }
        let (width, height) = (view_width + 2.0 * BORDER, HEADER + y + BORDER);
        let heading =
            text(
                [0.0, -34.0],
                &shortened(title, 17.0, view_width),
                17.0,
                INK,
                "font-weight=\"600\"",
            ) + &text([0.0, -14.0], &shortened(subtitle, SMALL, view_width), SMALL, GREY, "");
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" stroke-linecap=\"round\" \
             stroke-linejoin=\"round\" font-family=\"Helvetica, Arial, sans-serif\">\n\
             <title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAPER}\"/>\n\
             <g transform=\"translate({BORDER} {HEADER})\">\n{heading}\
             <rect width=\"{view_width}\" height=\"{view_height}\" fill=\"#fff\" stroke=\"{GRID}\"/>\n\
             {}{legend}</g>\n</svg>\n",
            escaped(title),
            self.elements(),
        )
    }
}
