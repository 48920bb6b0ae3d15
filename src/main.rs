//! The `wazn` command.

#![forbid(unsafe_code)]

mod cli;

/// In profiles of compiling, the system's allocator takes 14% of the time, and this one 5%.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main(std::env::args_os()).into()
}
