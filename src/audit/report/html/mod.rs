//! One self-contained page.

pub(in crate::audit) const PICTURES_PER_RULE: usize = 2000;

pub(super) fn render(_: &super::Report) -> String {
    todo!()
}
