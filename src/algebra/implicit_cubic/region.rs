//! Where to look for points.

use std::fmt;
use std::str::FromStr;

use dashu_ratio::RBig;

use crate::error::Error;
use crate::exact::IBig;
use crate::parse;

/// A closed rectangle with exact corners. It holds no point at infinity.
///
/// ```
/// let region: cuspid::algebra::Region = "2,0.1,-1/3,5".parse()?;
/// assert_eq!(region.to_string(), "-1/3,1/10,2,5");
/// # Ok::<(), cuspid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    low: [RBig; 2],
    high: [RBig; 2],
}

impl Region {
    /// The least and the greatest corner, rounded.
    pub fn corners(&self) -> [[f64; 2]; 2] {
        [&self.low, &self.high].map(|corner| corner.each_ref().map(|v| v.to_f64().value()))
    }

    /// Four linear forms in x, y and 1, of which none is negative just within it.
    pub(super) fn edges(&self) -> impl Iterator<Item = [IBig; 3]> {
        [(&self.low, 1), (&self.high, -1)].into_iter().flat_map(|(corner, inward)| {
            [0, 1].map(|axis| {
                let mut line = [IBig::ZERO, IBig::ZERO, corner[axis].numerator() * -inward];
                line[axis] = IBig::from(corner[axis].denominator().clone()) * inward;
                line
            })
        })
    }
}

impl FromStr for Region {
    type Err = Error;

    /// Reads `x0,y0,x1,y1`: any two opposite corners.
    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = parse::numbers(text).map_err(|error| error.at("region"))?;
        let [x0, y0, x1, y1] = <[RBig; 4]>::try_from(numbers).map_err(|numbers| {
            let count = numbers.len();
            Error::usage(format!("expected the 4 numbers x0,y0,x1,y1, not {count}")).at("region")
        })?;
        let [[left, right], [bottom, top]] = [[x0, x1], [y0, y1]].map(|mut ends| {
            ends.sort();
            ends
        });
        Ok(Self { low: [left, bottom], high: [right, top] })
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{}", self.low[0], self.low[1], self.high[0], self.high[1])
    }
}
