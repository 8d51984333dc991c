//! How strokes and markers look.

use crate::colour;
use crate::segment::Point;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    /// Its name in the legend.
    pub name: &'static str,
    pub colour: &'static str,
    /// Wider strokes lie over narrower ones.
    pub width: f64,
    pub dashes: &'static str,
}

impl Stroke {
    pub const fn solid(name: &'static str, colour: &'static str, width: f64) -> Self {
        Self { name, colour, width, dashes: "none" }
    }

    pub const fn dashed(self, dashes: &'static str) -> Self {
        Self { dashes, ..self }
    }

    pub(super) fn element(&self, path: &str) -> String {
        let Self { colour, width, dashes, .. } = self;
        format!(
            "<path fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" \
             stroke-dasharray=\"{dashes}\" d=\"{path}\"/>\n"
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Symbol {
    Dot,
    Ring,
    Square,
    Diamond,
    Cross,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Marker {
    /// Its name in the legend; empty for none.
    pub name: &'static str,
    pub colour: &'static str,
    pub symbol: Symbol,
}

impl Marker {
    pub(super) fn element(&self, [x, y]: Point) -> String {
        let (solid, hollow) = ((self.colour, colour::PAPER), (colour::PAPER, self.colour));
        let (outline, (fill, stroke)) = match self.symbol {
            Symbol::Dot => ("m-5 0a5 5 0 0 0 10 0a5 5 0 0 0-10 0z", solid),
            Symbol::Ring => ("m-7 0a7 7 0 0 0 14 0a7 7 0 0 0-14 0z", ("none", self.colour)),
            Symbol::Square => ("m-3.5-3.5h7v7h-7z", hollow),
            Symbol::Diamond => ("m0-7l7 7l-7 7l-7-7z", solid),
            Symbol::Cross => ("m-5 0h10m-5-5v10", hollow),
        };
        format!(
            "<path fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"1.5\" \
             d=\"M{x:.2} {y:.2}{outline}\"/>\n"
        )
    }
}
