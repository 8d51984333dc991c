//! The properties that say whether a path is plain ink. Only an audit reads them.

use crate::batch::Paint;

/// What an element says, or inherits, of its paint. `None` is not said.
#[derive(Clone, Copy, Default)]
pub(in crate::read::svg) struct Painting {
    has_fill: Option<bool>,
    has_stroke: Option<bool>,
    is_even_odd: Option<bool>,
    /// It is part of a clipping path, whose paint is never used.
    pub clips: bool,
}

impl Painting {
    /// `None` for any other property.
    pub(super) fn of(name: &str, value: &str) -> Option<Self> {
        let value = value.trim_ascii();
        let is = |word: &str| value.eq_ignore_ascii_case(word);
        let said = |flag: bool| (!is("inherit") && !is("unset")).then_some(flag);
        let is_painted = !is("none") && !is("transparent");
        let nothing = Self::default();
        Some(match name {
            "fill" => Self { has_fill: said(is_painted), ..nothing },
            "stroke" => Self { has_stroke: said(is_painted && !is("initial")), ..nothing },
            "fill-rule" => Self { is_even_odd: said(is("evenodd")), ..nothing },
            _ => return None,
        })
    }

    /// What this says, and where it is silent, what `earlier` does.
    pub fn over(self, earlier: Self) -> Self {
        Self {
            has_fill: self.has_fill.or(earlier.has_fill),
            has_stroke: self.has_stroke.or(earlier.has_stroke),
            is_even_odd: self.is_even_odd.or(earlier.is_even_odd),
            clips: self.clips || earlier.clips,
        }
    }

    /// A stroke covers what goes wrong at the edge of a fill, so a stroked path counts as unfilled.
    pub fn paint(self) -> Paint {
        match (self.has_fill, self.has_stroke, self.is_even_odd) {
            _ if self.clips => Paint::Unfilled,
            (Some(false), ..) | (_, Some(true), _) => Paint::Unfilled,
            (.., Some(true)) => Paint::EvenOdd,
            _ => Paint::NonZero,
        }
    }
}
