//! Instance data against a module set (RFC 7950 sections 6.4 and 7 to 10, RFC 7951 and RFC 7952).
//!
//! ```text
//! let modules = Modules::for_documents(workspace, path, &[&document], &chosen, at)?;
//! let schema = modules.schema(workspace);
//! let model = Model::new(&schema, &modules);     // the data nodes, compiled on demand
//! let mut data = Data::read(&model, &document, &options)?;    // names, values and structure
//! data.check_constraints();                      // when, must, references and what is mandatory
//! ```
//!
//! `Data` then has the faults, and a [`Tree`] of items for each payload of the document.

mod bind;
mod constraints;
mod context;
mod envelope;
mod fault;
mod mentioned;
mod model;
mod modules;
mod path;
mod placement;
mod read;
#[cfg(test)]
mod tests;
mod tree;
mod values;
pub mod write;
mod xpath;

pub use fault::{Code, Fault};
pub use model::{Model, Shape};
pub use modules::{ChosenSet, Modules};
pub use read::{Data, Options};
pub use tree::{Item, ItemId, Origin, Tree, Trust};
pub use values::{Alternative, spell_identity};
pub use xpath::Evaluator;
