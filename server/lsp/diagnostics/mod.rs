//! Gets diagnostics to the client: pulled if it can pull, else pushed, and never both.

mod closed;
mod open;
mod report;

use std::sync::Arc;

pub use closed::{ClosedFiles, pull_workspace};
pub use open::{Published, prepare, pull};
pub use report::convert;

use super::session::Session;

pub fn start(session: &Arc<Session>) {
    tokio::spawn(open::follow_imports(session.clone()));
    if !session.abilities.pulls_diagnostics {
        tokio::spawn(open::push_edited(session.clone()));
        tokio::spawn(closed::push(session.clone()));
    }
}
