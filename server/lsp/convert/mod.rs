//! From the plain data of the analysis to the types of the protocol.

mod edits;
mod locations;
mod markup;

pub use locations::Locator;
