//! The `nq-tui` program.

fn main() -> std::process::ExitCode {
    nq_tui::run_program()
}
