//! The `deductor` program.

fn main() -> std::process::ExitCode {
    deductor::main_with(std::env::args_os(), Vec::new())
}
