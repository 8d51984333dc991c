//! The part of a design space over which a master has a say, in normalised coordinates.

/// A region's extent along one axis. With a peak of zero, the axis plays no part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tent {
    pub lower: f64,
    pub peak: f64,
    pub upper: f64,
}

/// The tents of the axes that play a part, each with its axis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region(Vec<(usize, Tent)>);

/// How a region's weight is worked out. An audit rounds as a scan of the same format does, so that
/// the two agree on every coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rounding {
    /// In f64, for sources.
    Double,
    /// In f32, for `gvar`.
    Single,
    /// In 16.16, for CFF2.
    Fixed,
}

impl Tent {
    /// The tent that rises from the default to `peak`, and stops there.
    pub fn up_to(peak: f64) -> Self {
        Self { lower: peak.min(0.0), peak, upper: peak.max(0.0) }
    }

    pub fn holds(self, at: f64) -> bool {
        at == self.peak || (self.peak != 0.0 && self.lower < at && at < self.upper)
    }

    /// The end of the tent on the side of `at`.
    pub fn foot(self, at: f64) -> f64 {
        if at < self.peak { self.lower } else { self.upper }
    }

    /// OpenType ignores a tent that is out of order or spans the default.
    fn plays_a_part(self) -> bool {
        let Self { lower, peak, upper } = self;
        peak != 0.0 && lower <= peak && peak <= upper && !(lower < 0.0 && upper > 0.0)
    }
}

impl Region {
    /// Takes a tent for each axis.
    pub fn new(tents: impl IntoIterator<Item = Tent>) -> Self {
        Self(tents.into_iter().enumerate().filter(|(_, tent)| tent.plays_a_part()).collect())
    }

    pub fn tents(&self) -> &[(usize, Tent)] {
        &self.0
    }

    /// 1 at the peak, falling to 0 at the edge.
    pub fn weight(&self, location: &[f64], rounding: Rounding) -> f64 {
        let mut weight = 1.0;
        for &(axis, tent) in &self.0 {
            let at = location.get(axis).copied().unwrap_or(0.0);
            if !tent.holds(at) {
                return 0.0;
            }
            if at != tent.peak {
                let (rise, run) = (at - tent.foot(at), tent.peak - tent.foot(at));
                weight = match rounding {
                    Rounding::Double => weight * (rise / run),
                    Rounding::Single => f64::from(weight as f32 * (rise as f32 / run as f32)),
                    Rounding::Fixed => (65536.0 * weight * rise / run).round() / 65536.0,
                };
            }
        }
        weight
    }
}
