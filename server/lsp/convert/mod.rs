//! Between the plain data of the analysis and the types of the protocol.

mod edits;
mod markup;
mod positions;
mod uris;

pub use positions::{Encoding, Locator, Positions};
pub use uris::{LaxUris, Uris};
