//! The lane trait, its back ends, and the choice between them at run time.

mod lanes;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt;
use std::str::FromStr;

pub(crate) use lanes::{Lanes, MAX_WIDTH, Mask, each, set_bits};

use crate::Error;

const NAMES: [&str; 4] = ["scalar", "baseline", "avx2", "avx512"];

/// An instruction set that this processor has. All give bit-identical results.
///
/// The default is the fastest. Parse `auto`, `scalar`, `baseline`, `avx2` or `avx512` for another:
///
/// ```
/// let simd: cuspid::Simd = "baseline".parse()?;
/// assert_eq!(simd.to_string(), "baseline");
/// # Ok::<(), cuspid::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Simd(BackEnd);

#[derive(Clone, Copy, Debug)]
enum BackEnd {
    Scalar,
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

/// A loop that is written once, for any back end. `run` must be `#[inline(always)]`.
pub(crate) trait LaneWork {
    /// Whether most of its steps wait for the one before. AVX2 then takes two registers for a vector, so that
    /// one is worked on while the other waits.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
    const IS_ONE_CHAIN: bool = false;

    fn run<L: Lanes>(self, token: L::Token);
}

impl Simd {
    /// Returns every instruction set that this processor has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wider = {
            let level = fearless_simd::Level::new();
            [level.as_avx2().map(BackEnd::Avx2), level.as_avx512().map(BackEnd::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wider: [Option<BackEnd>; 0] = [];
        [BackEnd::Scalar, BackEnd::Baseline]
            .into_iter()
            .chain(wider.into_iter().flatten())
            .map(Self)
    }

    fn name(self) -> &'static str {
        match self.0 {
            BackEnd::Scalar => NAMES[0],
            BackEnd::Baseline => NAMES[1],
            #[cfg(target_arch = "x86_64")]
            BackEnd::Avx2(_) => NAMES[2],
            #[cfg(target_arch = "x86_64")]
            BackEnd::Avx512(_) => NAMES[3],
        }
    }

    /// Runs `work` with this back end's lanes, in a function compiled for its instructions.
    #[inline(never)]
    pub(crate) fn run<W: LaneWork>(self, work: W) {
        #[cfg(target_arch = "x86_64")]
        use fearless_simd::Simd as _;
        match self.0 {
            BackEnd::Scalar => work.run::<f64>(()),
            BackEnd::Baseline => work.run::<wide::f64x4>(()),
            #[cfg(target_arch = "x86_64")]
            BackEnd::Avx2(token) if const { W::IS_ONE_CHAIN } => token.vectorize(
                #[inline(always)]
                || work.run::<fearless_simd::f64x8<fearless_simd::Avx2>>(token),
            ),
            #[cfg(target_arch = "x86_64")]
            BackEnd::Avx2(token) => token.vectorize(
                #[inline(always)]
                || work.run::<fearless_simd::f64x4<fearless_simd::Avx2>>(token),
            ),
            #[cfg(target_arch = "x86_64")]
            BackEnd::Avx512(token) => token.vectorize(
                #[inline(always)]
                || work.run::<fearless_simd::f64x8<fearless_simd::Avx512>>(token),
            ),
        }
    }
}

/// Asks for the cache line of `values[index]`, which need not exist. The line goes to the level 2
/// cache, since in level 1 equally aligned columns would push each other out.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T], index: usize) {
    let address = values.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults, at any address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

impl Default for Simd {
    fn default() -> Self {
        Self::available().last().unwrap_or(Self(BackEnd::Baseline))
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Simd {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        if name == "auto" {
            return Ok(Self::default());
        }
        Self::available().find(|simd| simd.name() == name).ok_or_else(|| {
            if NAMES.contains(&name) {
                let best = Self::default();
                Error::usage(format!("this processor lacks {name}; its best is {best}"))
            } else {
                let choices = std::iter::once("auto").chain(NAMES);
                Error::unknown_name("instruction set", name, choices)
            }
        })
    }
}
