//! The files of a commit, read through one `git cat-file` process for each repository.
//!
//! A repository is not trusted. `command` is the only place that starts a program.

mod command;
mod commit;
pub mod index;
pub mod layout;
mod process;
mod repository;

pub(super) use commit::Commit;
pub(super) use repository::{Repositories, Repository};
