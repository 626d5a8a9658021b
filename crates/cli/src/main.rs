//! The `bandex` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    bandex_cli::run(std::env::args_os()).into()
}
