//! x
pub(super) fn explain(
    _: &crate::algebra::ImplicitCurve,
    _: Option<&crate::algebra::Region>,
) -> crate::error::Result<super::Explanation> {
    todo!()
}
