//! The `cuspid` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(cuspid::run_command(std::env::args_os()))
}
