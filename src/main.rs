//! The `cuspid` command.

use std::process::ExitCode;

/// The system's allocator returns each batch's memory to the kernel, and faulting it in again costs
/// more than classifying the batch.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(cuspid::run_command(std::env::args_os()))
}
