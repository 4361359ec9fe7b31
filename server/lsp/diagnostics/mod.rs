//! Keeps the client's diagnostics fresh: it pulls them where it can and does, and the rest is pushed.

mod checker;
mod closed;
mod data;
mod delivery;
mod open;
mod report;
mod severity;

pub use closed::ClosedFiles;
pub use data::data_diagnostics;
pub use delivery::Delivery;
pub use open::OpenDocuments;
pub use report::convert;
