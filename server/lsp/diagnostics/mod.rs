//! Keeps the client's diagnostics fresh: it pulls them where it can and does, and the rest is pushed.

mod checker;
mod closed;
mod delivery;
mod open;
mod report;

pub use closed::ClosedFiles;
pub use delivery::Delivery;
pub use open::OpenDocuments;
pub use report::convert;
