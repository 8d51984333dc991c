//! x
pub(super) fn explain(
    _: &crate::algebra::RationalCurve,
) -> crate::error::Result<super::Explanation> {
    todo!()
}
