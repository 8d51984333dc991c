//! Exact arithmetic. It knows nothing of curves.

pub(crate) mod dyadic;
mod ring;

pub(crate) use dashu_int::IBig;
pub(crate) use ring::Ring;
