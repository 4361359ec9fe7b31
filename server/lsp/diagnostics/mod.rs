//! Gets diagnostics to the client: pulled if it can pull, else pushed, and never both.

mod closed;
mod open;
mod report;

pub use closed::ClosedFiles;
pub use open::{OpenDocuments, prepare};
pub use report::convert;
