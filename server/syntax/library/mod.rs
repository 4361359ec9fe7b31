//! YANG library data, as the list of names that it is.

mod listing;
mod reader;

pub use listing::{LIBRARY_MODULE, ListedModule, Listing};
pub use reader::{parse, read};
