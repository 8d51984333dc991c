//! `cuspid algebra`

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: &Arguments) -> crate::error::Result<super::Status> {
    todo!()
}
