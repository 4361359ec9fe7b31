//! The `yangls` binary.

fn main() -> std::process::ExitCode {
    yangls::run()
}
