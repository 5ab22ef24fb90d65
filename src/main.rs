//! The `cfgsimp` command.

fn main() -> std::process::ExitCode {
    cfgsimp::run_cli()
}
