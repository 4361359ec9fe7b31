//! The language server: the only folder that knows protocol types.

use std::process::ExitCode;

/// Serves one client on stdin and stdout, until it says `exit` or closes stdin.
pub fn serve() -> ExitCode {
    eprintln!("error: this build has no language server");
    ExitCode::FAILURE
}
