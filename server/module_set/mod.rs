//! A device or a release as one thing: the modules that it implements, those that it only imports,
//! its features and its deviations.
//!
//! A [`ModuleSet`] comes from files or from a YANG library, and answers alike either way. It holds
//! names, and no schema, so threads share it. A module is compiled when a question needs it.

mod absence;
mod choice;
mod condition;
mod consequences;
mod dimming;
mod encode;
mod features;
mod from_files;
mod remark;
mod set;
#[cfg(test)]
mod tests;
mod whole;

pub use absence::Absence;
pub use dimming::Absent;
pub use encode::{Augmentation, Encoding, Model};
pub use features::Selection;
pub use remark::Remark;
pub use set::ModuleSet;
