//! Exact arithmetic. It knows nothing of curves.

pub(crate) mod dyadic;
mod poly;
mod ring;
mod roots;

pub(crate) use dashu_int::IBig;
pub(crate) use poly::Poly;
pub(crate) use ring::Ring;
pub(crate) use roots::sign_changes;
