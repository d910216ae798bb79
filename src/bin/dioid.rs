//! The `dioid` command.

fn main() -> std::process::ExitCode {
    dioid::cli::run(std::env::args_os()).into()
}
